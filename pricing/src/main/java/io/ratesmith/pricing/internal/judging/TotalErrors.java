package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.ErrorSpread;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The errors of the totals in parts of the rows, as counted and as weighted by a value, and their spread. */
public final class TotalErrors {
    private final Outcomes outcomes;
    private final Optional<double[]> values;

    public TotalErrors(Outcomes outcomes, Optional<String> value) {
        this.outcomes = outcomes;
        this.values = value.map(name -> {
            Column column = new Expression.Name(name).numbers(outcomes.rows());
            int[] missing = column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)));
            if (missing.length > 0) {
                throw new InputException(
                        Reason.MISSING_VALUE,
                        outcomes.rows().at(missing, name),
                        "the value is missing",
                        "Fill it in, or leave the row out with `where`");
            }
            return column.numbers();
        });
    }

    /** The factor on each row for the count, and for any value. */
    Map<String, double[]> quantities() {
        Map<String, double[]> quantities = new LinkedHashMap<>();
        quantities.put("count", Vectors.filled(outcomes.volume().length, 1));
        values.ifPresent(weights -> quantities.put("value", weights));
        return quantities;
    }

    public Errors total() {
        return in(Segments.whole(outcomes.volume().length)).get(0);
    }

    /** The errors of the model and of the flat rate in each segment. */
    public List<Errors> in(Segments segments) {
        double[] deviances = segments.sums(Outcomes.product(outcomes.residuals(), outcomes.residuals()));
        double[] logLikelihoods = segments.sums(outcomes.logLikelihood());
        double[] actual = segments.sums(outcomes.actual());
        double[] expected = segments.sums(outcomes.expected());
        double[] flat = segments.sums(outcomes.flat());
        IntFunction<OptionalDouble> valueError = valueErrors(segments, outcomes.expected());
        IntFunction<OptionalDouble> flatValueError = valueErrors(segments, outcomes.flat());
        return segments.lines((label, i) -> new Errors(
                label,
                deviances[i],
                logLikelihoods[i],
                actual[i],
                expected[i],
                expected[i] / actual[i] - 1,
                flat[i] / actual[i] - 1,
                valueError.apply(i),
                flatValueError.apply(i)));
    }

    private IntFunction<OptionalDouble> valueErrors(Segments segments, double[] predicted) {
        if (values.isEmpty()) {
            return segment -> OptionalDouble.empty();
        }
        double[] errors = errors(segments, predicted, values.get());
        return segment -> OptionalDouble.of(errors[segment]);
    }

    private double[] errors(Segments segments, double[] predicted, double[] factors) {
        double[] actual = segments.sums(Outcomes.product(outcomes.actual(), factors));
        double[] errors = segments.sums(Outcomes.product(predicted, factors));
        Arrays.setAll(errors, segment -> errors[segment] / actual[segment] - 1);
        return errors;
    }

    /** The spread of the model's errors over some parts, and after each that of the flat rate's. */
    List<ErrorSpread> spread(String over, Segments parts, Notices notices) {
        return Stream.concat(ofModel(over, parts, "model", notices).stream(), ofFlatRate(over, parts).stream())
                .sorted(Comparator.comparing(ErrorSpread::of))
                .toList();
    }

    /**
     * The spread of the model's errors, for the count and for any value.
     *
     * @param over what the parts are called
     */
    public List<ErrorSpread> ofModel(String over, Segments parts, String model, Notices notices) {
        long empty = parts.lines((label, i) -> i).size()
                - Arrays.stream(parts.sums(outcomes.actual()))
                        .filter(total -> total != 0)
                        .count();
        if (empty > 0) {
            notices.warn(
                    Reason.TOO_LITTLE_DATA,
                    Place.NOWHERE,
                    "The actual total is 0 in " + empty + " of the " + over
                            + ". Such a one has no relative error, and the spread leaves it out",
                    "Use fewer " + over);
        }
        List<ErrorSpread> lines = new ArrayList<>();
        quantities()
                .forEach((quantity, factors) -> lines.add(spread(
                        over, quantity, model, errors(parts, outcomes.expected(), factors), chance(parts, factors))));
        return lines;
    }

    /** The same of one rate for all rows. */
    public List<ErrorSpread> ofFlatRate(String over, Segments parts) {
        List<ErrorSpread> lines = new ArrayList<>();
        quantities()
                .forEach((quantity, factors) -> lines.add(
                        spread(over, quantity, "flat rate", errors(parts, outcomes.flat(), factors), Double.NaN)));
        return lines;
    }

    // To first order, E/A - 1 has the variance Var(A)/E².
    private double chance(Segments parts, double[] factors) {
        double[] expected = parts.sums(Outcomes.product(outcomes.expected(), factors));
        double[] variances = parts.sums(Outcomes.product(outcomes.variance(), Outcomes.product(factors, factors)));
        return Math.sqrt(parts.lines((label, i) -> variances[i] / (expected[i] * expected[i])).stream()
                .mapToDouble(Double::doubleValue)
                .average()
                .orElse(Double.NaN));
    }

    private static ErrorSpread spread(String over, String quantity, String source, double[] all, double chance) {
        double[] errors = Arrays.stream(all).filter(Double::isFinite).toArray();
        double mean = Vectors.sum(errors) / errors.length;
        double squares = Arrays.stream(errors)
                .map(error -> (error - mean) * (error - mean))
                .sum();
        return new ErrorSpread(
                over,
                quantity,
                source,
                errors.length,
                mean,
                errors.length < 2 ? Double.NaN : Math.sqrt(squares / (errors.length - 1)),
                chance,
                Arrays.stream(errors).map(Math::abs).average().orElse(Double.NaN),
                Arrays.stream(errors).min().orElse(Double.NaN),
                Arrays.stream(errors).max().orElse(Double.NaN));
    }
}
