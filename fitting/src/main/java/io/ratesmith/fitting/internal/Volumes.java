package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How exposure, weights and trials act on the rows of a table.
 *
 * @param weight the w of Var = φV(μ)/w
 * @param isTotal whether the response is a total, which is w times the modelled average
 * @param offsetExposure the exposure, where its logarithm is an offset
 */
public record Volumes(Column weight, boolean isTotal, Optional<Column> offsetExposure) {
    /** The volumes that a specification names. */
    public static Volumes of(ModelSpec spec, Distribution distribution, Table table) {
        Optional<Expression> exposure = spec.column("exposure");
        boolean asRatio = distribution.exposureRule() == Distribution.ExposureRule.KEY_RATIO;
        Optional<Expression> total = exposure.filter(column -> asRatio).or(() -> spec.column("trials"));
        return new Volumes(
                Frame.volumeOf(total.or(() -> spec.column("weights")), table),
                total.isPresent(),
                exposure.filter(column -> !asRatio).map(column -> Frame.volumeOf(Optional.of(column), table)));
    }

    /** Just what a prediction needs: weights play no part in one. */
    static Volumes forScoring(ModelSpec spec, Distribution distribution, Table table, boolean perUnit) {
        if (perUnit || spec.option("weights").isPresent()) {
            return new Volumes(Frame.volumeOf(Optional.empty(), table), false, Optional.empty());
        }
        for (String name : spec.volumes().stream()
                .flatMap(volume -> volume.columns().stream())
                .toList()) {
            if (!table.has(name)) {
                throw new InputException(
                        Reason.MISSING_COLUMN,
                        Place.of(table.source().name(), table.source().name(), name),
                        "there is no column " + Words.quoted(name) + ", over which the model predicts totals",
                        "Add it. For the rate per unit alone, predict takes `per-unit`");
            }
        }
        return of(spec, distribution, table);
    }

    /** The factor from the modelled average to the response. */
    double scale(int row) {
        return isTotal ? weight.number(row) : 1;
    }

    /** The offsets of a design, with the log exposure added. */
    double[] offsets(Design design) {
        double[] offsets = design.offsets();
        offsetExposure.ifPresent(exposure -> {
            Column logs = exposure.map(Column.Kind.NUMBER, entry -> Math.log(exposure.entryNumber(entry)));
            Arrays.setAll(offsets, row -> offsets[row] + logs.number(row));
        });
        return offsets;
    }

    /** Whether a row has no exposure, weight or trials. */
    public boolean isEmpty(int row) {
        return weight.number(row) == 0
                || (offsetExposure.isPresent() && offsetExposure.get().number(row) == 0);
    }

    /** Codes that are equal for rows with the same response and weight. */
    public Codes distinct(Column response) {
        return Codes.joint(List.of(response.codes(), weight.codes()), weight.size());
    }

    /**
     * The modelled average of each row; NaN where the weight is 0 or a number is missing.
     *
     * @throws InputException where the family cannot produce it
     */
    public double[] averages(Column response, Codes distinct, Distribution distribution, Table table) {
        double[] values = Arrays.stream(distinct.firstRows())
                .mapToDouble(row -> weight.number(row) == 0 ? Double.NaN : response.number(row) / scale(row))
                .toArray();
        double[] averages = distinct.spread(values);
        Range support = distribution.support();
        if (Arrays.stream(values).anyMatch(value -> !support.contains(value) && !Double.isNaN(value))) {
            int[] outside = IntStream.range(0, averages.length)
                    .filter(row -> !support.contains(averages[row]) && !Double.isNaN(averages[row]))
                    .toArray();
            String per = isTotal && support.upper() == 1 ? " of " + weight.text(outside[0]) : "";
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(outside, response.name()),
                    response.text(outside[0]) + per + " is outside the range of the " + distribution.name()
                            + " family, whose " + (per.isEmpty() ? "values" : "shares") + " are " + support,
                    support.upper() == 1 && !isTotal
                            ? "Correct it, or if it counts successes, name the column of trials with `trials`"
                            : "Correct it, or choose another family, such as tweedie for losses that can be 0. Only a model of"
                                    + " the claims' size may leave such rows out, with `where`");
        }
        return averages;
    }
}
