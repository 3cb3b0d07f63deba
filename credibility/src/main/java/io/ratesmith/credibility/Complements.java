package io.ratesmith.credibility;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.fitting.RiskClasses;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads and checks the complement of credibility of each risk class. */
final class Complements {
    private static final String COLLECTIVE = "collective";

    // Beyond this factor from the model's mean rate, a complement is more likely in other units than another opinion.
    private static final double FAR_FROM_THE_RATES = 1.5;

    private final Table policies;
    private final RiskClasses classes;
    private final double[] exposures;
    private final Range possible;

    Complements(List<ClassPrecision.Product> products, Table policies, RiskClasses classes, double[] exposures) {
        this.policies = policies;
        this.classes = classes;
        this.exposures = exposures.clone();
        List<MeanModel> models =
                products.stream().flatMap(product -> product.models().stream()).toList();
        Range means = models.size() == 1 ? models.get(0).distribution().means() : Range.POSITIVE;
        possible =
                new Range(means.lower(), Double.isFinite(means.lower()), means.upper(), Double.isFinite(means.upper()));
    }

    /** The complement of each class, given as a number, a column or the word collective. */
    double[] ofClasses(String complement, double[] rates, Notices notices) {
        double collective = meanOverRated(rates, rates);
        if (complement.equals(COLLECTIVE)) {
            return Vectors.filled(rates.length, collective);
        }
        double number = Numerals.parse(complement);
        if (!Double.isNaN(number) && !possible.contains(number)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "`complement` is " + complement + ", which this model cannot have as a rate",
                    "Give a rate " + possible);
        }
        double[] values = Double.isNaN(number) ? means(column(complement)) : Vectors.filled(rates.length, number);
        double mean = meanOverRated(values, rates);
        if (mean / collective > FAR_FROM_THE_RATES || mean / collective < 1 / FAR_FROM_THE_RATES) {
            notices.warn(
                    Reason.DOUBTFUL_PREMIUM,
                    Place.NOWHERE,
                    "The complement averages " + Numerals.rounded(mean, 4) + ", and the fitted rates "
                            + Numerals.rounded(collective, 4),
                    "Check that `complement` is a rate per unit of exposure, without loadings");
        }
        return values;
    }

    private double meanOverRated(double[] values, double[] rates) {
        int[] rated = IntStream.range(0, rates.length)
                .filter(index -> !Double.isNaN(rates[index]))
                .toArray();
        double[] weights = Vectors.select(classes.sums(exposures), rated);
        if (Vectors.isZero(weights)) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(policies.source().name()),
                    "no class has both a rate and an exposure above 0",
                    "Give policies that have exposure");
        }
        return Vectors.dot(weights, Vectors.select(values, rated)) / Vectors.sum(weights);
    }

    private double[] column(String name) {
        double[] values =
                Expression.ofColumnOrText(name, policies::has).numbers(policies).numbers();
        double[] ofOwnClass = classes.codes().spread(classes.sums(exposures));
        // A policy without exposure counts only in a class that has none.
        Arrays.setAll(values, row -> exposures[row] == 0 && ofOwnClass[row] > 0 ? 0 : values[row]);
        int[] missing = IntStream.range(0, values.length)
                .filter(row -> Double.isNaN(values[row]))
                .toArray();
        if (missing.length > 0) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    policies.at(missing, name),
                    "the complement is missing in " + Words.count(missing.length, "row"),
                    "Fill it in, or leave the row out with `where`");
        }
        int[] impossible = IntStream.range(0, values.length)
                .filter(row -> !possible.contains(values[row]))
                .toArray();
        if (impossible.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    policies.at(impossible, name),
                    "the complement is " + Numerals.exact(values[impossible[0]])
                            + ", which this model cannot have as a rate",
                    "Give a rate " + possible);
        }
        return values;
    }

    // By exposure, or plain in a class without any.
    private double[] means(double[] values) {
        double[] ofOwnClass = classes.codes().spread(classes.sums(exposures));
        double[] weights = new double[values.length];
        Arrays.setAll(weights, row -> ofOwnClass[row] > 0 ? exposures[row] : 1);
        double[] totals = classes.sums(weights);
        double[] sums = classes.sums(IntStream.range(0, values.length)
                .mapToDouble(row -> weights[row] * values[row])
                .toArray());
        Arrays.setAll(sums, index -> sums[index] / totals[index]);
        return sums;
    }
}
