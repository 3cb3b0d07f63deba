package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.ActualAndExpected;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.pricing.results.ValidationResult.Calibration;
import io.ratesmith.pricing.results.ValidationResult.Curves;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.pricing.results.ValidationResult.Forecast;
import io.ratesmith.pricing.results.ValidationResult.NormalPlot;
import io.ratesmith.table.Column;
import io.ratesmith.table.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The measures of a validation, on rows that all have exposure and a prediction. */
public final class Assessment {
    public static final int MOST_NUMBERS = 25;

    // Leaves 2.5% above it.
    private static final double NORMAL_QUANTILE = 1.959963984540054;

    private static final int LIFT_BANDS = 10;
    private static final int CALIBRATION_BANDS = 20;
    private static final int MOST_PLOTTED_RESIDUALS = 200;
    private static final int RESIDUAL_GROUPS = 100;

    private final Outcomes outcomes;
    private final Optional<double[]> values;

    public Assessment(Outcomes outcomes, Optional<String> value) {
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

    /**
     * All the measures.
     *
     * @param forecast the prediction intervals, if there are any
     * @param folds the errors in the folds, if the predictions come from folds
     */
    public ValidationResult result(
            List<String> by, Optional<String> blocks, List<Forecast> forecast, List<Errors> folds, Notices notices) {
        int rows = outcomes.rows().rowCount();
        double exposure = Vectors.sum(outcomes.volume());
        Errors total = errors(Segments.whole(rows)).get(0);
        if (!outcomes.hasActuals()) {
            notices.warn(
                    Reason.MISSING_COLUMN,
                    Place.NOWHERE,
                    "The table has no results to set the predictions against, so there is only the forecast",
                    "A tariff's claims join with `claims`");
            return new ValidationResult(
                    rows,
                    exposure,
                    total,
                    Double.NaN,
                    OptionalDouble.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    List.of(),
                    List.of(),
                    Optional.empty(),
                    List.of(),
                    forecast,
                    folds,
                    List.of(),
                    notices.diagnostics());
        }
        Ranks rates = Ranks.of(outcomes.rate());
        Ranking lorenz = new Ranking(rates, outcomes.volume(), outcomes.actual());
        Optional<Ranking> roc = roc();
        List<ActualAndExpected> groups = byRate(rates, RESIDUAL_GROUPS);
        Curves curves = new Curves(
                lorenz.curve(false),
                roc.map(ranking -> ranking.curve(true)),
                byRate(rates, CALIBRATION_BANDS),
                groups,
                normalPlot(groups));
        return new ValidationResult(
                rows,
                exposure,
                total,
                lorenz.gini(),
                roc.isPresent() ? OptionalDouble.of(1 - roc.get().area()) : OptionalDouble.empty(),
                roc.map(Ranking::youden),
                Optional.of(calibration()),
                byRate(rates, LIFT_BANDS),
                by.stream()
                        .map(this::segments)
                        .map(segments -> segments.table(outcomes.figures(segments)))
                        .toList(),
                Optional.of(curves),
                blocks.map(column -> errors(segments(column))).orElse(List.of()),
                forecast,
                folds,
                List.of(),
                notices.diagnostics());
    }

    private Segments segments(String variable) {
        return Segments.of(Segments.variable(outcomes.rows(), variable), outcomes.volume(), MOST_NUMBERS);
    }

    private Optional<Ranking> roc() {
        double[] trials = outcomes.trials();
        if (Double.isNaN(trials[0])) {
            return Optional.empty();
        }
        double[] probabilities = new double[trials.length];
        Arrays.setAll(probabilities, row -> outcomes.expected()[row] / trials[row]);
        return Optional.of(
                new Ranking(Ranks.of(probabilities), Vectors.plus(trials, -1, outcomes.actual()), outcomes.actual()));
    }

    public static double gini(Outcomes outcomes) {
        return gini(outcomes.rate(), outcomes.volume(), outcomes.actual());
    }

    public static double gini(double[] rates, double[] exposures, double[] losses) {
        return new Ranking(Ranks.of(rates), exposures, losses).gini();
    }

    private List<ActualAndExpected> byRate(Ranks rates, int bands) {
        Segments segments = Segments.ranked(rates, outcomes.volume(), bands);
        return segments.lines(outcomes.figures(segments));
    }

    private Calibration calibration() {
        double exposure = Vectors.sum(outcomes.volume());
        double mean = Vectors.sum(outcomes.expected()) / exposure;
        double[] centred = IntStream.range(0, outcomes.volume().length)
                .mapToDouble(row -> outcomes.expected()[row] / outcomes.volume()[row] - mean)
                .toArray();
        double spread = Vectors.dot(centred, Outcomes.product(centred, outcomes.volume()));
        double slope =
                spread > 1e-20 * exposure * mean * mean ? Vectors.dot(centred, outcomes.actual()) / spread : Double.NaN;
        return new Calibration(slope, Vectors.sum(outcomes.actual()) / exposure - slope * mean);
    }

    // Residuals of counts are far from normal one by one, so a response with many ties is judged in groups.
    private NormalPlot normalPlot(List<ActualAndExpected> groups) {
        boolean continuous =
                Arrays.stream(outcomes.actual()).filter(value -> value == 0).count() == 0
                        && Double.isNaN(outcomes.trials()[0])
                        && !Double.isNaN(outcomes.deviance());
        double[] sorted = continuous
                ? Vectors.times(outcomes.residuals(), Math.sqrt(outcomes.residuals().length / outcomes.deviance()))
                : groups.stream()
                        .mapToDouble(ActualAndExpected::z)
                        .filter(Double::isFinite)
                        .toArray();
        Arrays.sort(sorted);
        int count = Math.min(sorted.length, MOST_PLOTTED_RESIDUALS);
        int[] ranks = IntStream.range(0, count)
                .map(i -> (int) ((i + 0.5) * sorted.length / count))
                .toArray();
        NormalDistribution normal = NormalDistribution.of(0, 1);
        return new NormalPlot(
                !continuous,
                Arrays.stream(ranks)
                        .mapToObj(rank -> normal.inverseCumulativeProbability((rank + 0.5) / sorted.length))
                        .toList(),
                Arrays.stream(ranks).mapToObj(rank -> sorted[rank]).toList());
    }

    /** The errors of the model and of the flat rate in each segment. */
    public List<Errors> errors(Segments segments) {
        double[] deviances = segments.sums(Outcomes.product(outcomes.residuals(), outcomes.residuals()));
        double[] actual = segments.sums(outcomes.actual());
        double[] expected = segments.sums(outcomes.expected());
        double[] flat = segments.sums(outcomes.flat());
        IntFunction<OptionalDouble> valueError = valueErrors(segments, outcomes.expected());
        IntFunction<OptionalDouble> flatValueError = valueErrors(segments, outcomes.flat());
        return segments.lines((label, i) -> new Errors(
                label,
                deviances[i],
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
        double[] actual = segments.sums(Outcomes.product(outcomes.actual(), values.get()));
        double[] expected = segments.sums(Outcomes.product(predicted, values.get()));
        return segment -> OptionalDouble.of(expected[segment] / actual[segment] - 1);
    }

    /** 95% prediction intervals of the totals, from the randomness of the rows and the error of the estimates. */
    public List<Forecast> forecast(MeanModel model, Scoring scoring) {
        Map<String, double[]> quantities =
                new LinkedHashMap<>(Map.of("count", Vectors.filled(outcomes.volume().length, 1)));
        values.ifPresent(weights -> quantities.put("value", weights));
        FitStatistics fit = model.statistics();
        double[] weights = Frame.volumeOf(model.provenance().spec().column("weights"), outcomes.rows())
                .numbers();
        double[] flatVariances = Outcomes.variances(
                model, fit.dispersion(), outcomes.flat(), Outcomes.averagedOver(model, outcomes.rows()));
        double flatRateVariance = Vectors.sum(flatVariances) / Vectors.sum(outcomes.volume()) / fit.volume();
        List<Forecast> records = new ArrayList<>();
        quantities.forEach((name, factors) -> {
            double[] squares = Outcomes.product(factors, factors);
            double actual = Vectors.dot(factors, outcomes.actual());
            records.add(interval(
                    name,
                    "model",
                    actual,
                    Vectors.dot(factors, outcomes.expected()),
                    Vectors.dot(squares, outcomes.variance())
                            + model.varianceOfSum(outcomes.rows(), Outcomes.product(factors, weights), scoring)));
            records.add(interval(
                    name,
                    "flat rate",
                    actual,
                    Vectors.dot(factors, outcomes.flat()),
                    Vectors.dot(squares, flatVariances)
                            + flatRateVariance * Math.pow(Vectors.dot(factors, outcomes.volume()), 2)));
        });
        return List.copyOf(records);
    }

    private static Forecast interval(String quantity, String source, double actual, double expected, double variance) {
        double margin = NORMAL_QUANTILE * Math.sqrt(variance);
        return new Forecast(quantity, source, expected, expected - margin, expected + margin, actual);
    }
}
