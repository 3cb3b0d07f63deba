package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.ActualAndExpected;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What happened and what a model or tariff expected, for each row of a table. Both are totals.
 *
 * @param actual NaN if it is not known
 * @param volume exposure, else weights, trials or 1
 * @param rate the prediction per unit of volume
 * @param charged the same with a tariff's loadings
 * @param variance of the actual total under the model; NaN for a tariff
 * @param residuals deviance residuals; NaN for a tariff
 * @param trials of a binomial model; NaN otherwise
 * @param flat the total that one flat rate expects
 * @param logLikelihood of the result under the row's own distribution; NaN for a tariff
 * @param grades what an ordinal model said. Its totals are those of the grade as a number
 */
public record Outcomes(
        Table rows,
        double[] actual,
        double[] expected,
        double[] volume,
        double[] rate,
        double[] charged,
        double[] variance,
        double[] residuals,
        double[] trials,
        double[] flat,
        double[] logLikelihood,
        GradeForecasts grades) {
    public static Outcomes of(Scorer scorer, Table table, Scoring scoring, Notices notices) {
        if (scorer instanceof OrdinalModel model) {
            return of(model, table, scoring, notices);
        }
        return scorer instanceof Tariff tariff
                ? of(tariff, table, scoring, notices)
                : of(((FittedModel) scorer).as(MeanModel.class), table, scoring, notices);
    }

    private static Outcomes of(MeanModel model, Table table, Scoring scoring, Notices notices) {
        ModelSpec spec = model.provenance().spec();
        Predictions predictions = model.predict(table, scoring);
        predictions.diagnostics().forEach(notices::warn);
        double[] weights = Frame.volumeOf(spec.column("weights"), table).numbers();
        double[] expected = product(predictions.values(), weights);
        double[] volume = Frame.volumeOf(spec.volume(), table).numbers();
        double[] rate = model.predict(table, scoring.with(Setting.PER_UNIT)).values();
        double[] counts = averagedOver(model, table);
        double[] actual = actual(spec, table);
        // The residuals come first, since they refuse a result that the family cannot produce.
        double[] residuals =
                isKnown(spec, table) ? model.residuals(table, MeanModel.Residual.DEVIANCE, false, scoring) : actual;
        RowDistributions distributions = new RowDistributions(model, table, scoring);
        return new Outcomes(
                table,
                actual,
                expected,
                volume,
                rate,
                rate,
                distributions.variances(expected),
                residuals,
                model.distribution().support().upper() == 1 ? counts : Vectors.filled(counts.length, Double.NaN),
                Vectors.times(volume, model.statistics().flatRate()),
                distributions.logLikelihoods(actual, expected),
                GradeForecasts.NONE);
    }

    private static Outcomes of(OrdinalModel model, Table table, Scoring scoring, Notices notices) {
        ModelSpec spec = model.provenance().spec();
        model.predict(table, scoring).diagnostics().forEach(notices::warn);
        double[] weights = Frame.volumeOf(spec.volume(), table).numbers();
        double[] none = Vectors.filled(weights.length, Double.NaN);
        double[] observed =
                isKnown(spec, table) ? spec.formula().response().numbers(table).numbers() : none;
        GradeForecasts grades =
                new GradeForecasts(model.grades(), List.of(model.probabilities(table, scoring)), observed);
        double[] means = grades.expectation(grade -> grade);
        double[] variances = Vectors.plus(grades.expectation(grade -> grade * grade), -1, product(means, means));
        double[] expected = product(means, weights);
        int[] unseen = IntStream.range(0, observed.length)
                .filter(row -> !Double.isNaN(observed[row]) && !model.grades().contains(observed[row] + 0.0))
                .toArray();
        if (unseen.length > 0) {
            notices.setAside(
                    Reason.UNSEEN_LEVEL,
                    table.at(unseen, spec.formula().response().label()),
                    "the fit saw no grade " + Numerals.exact(observed[unseen[0]]) + ", so it gives "
                            + Words.count(unseen.length, "row") + " no chance",
                    "They are left out, which flatters the model");
            Arrays.stream(unseen).forEach(row -> expected[row] = Double.NaN);
        }
        return new Outcomes(
                table,
                product(observed, weights),
                expected,
                weights,
                means,
                means,
                product(variances, weights),
                none,
                none,
                Vectors.times(weights, model.statistics().flatRate()),
                product(grades.logProbabilities(), weights),
                grades);
    }

    private static Outcomes of(Tariff tariff, Table table, Scoring scoring, Notices notices) {
        Predictions premiums = tariff.predict(table, scoring);
        premiums.diagnostics().forEach(notices::warn);
        Table rated = tariff.withRatedColumns(table, Notices.of(false));
        double[] volume = Frame.volumeOf(tariff.exposure(), table).numbers();
        double[] rate = new double[volume.length];
        double[] actual = new double[volume.length];
        double[] expected = new double[volume.length];
        double[] flat = new double[volume.length];
        for (RatedPeril peril : tariff.ratedPerils()) {
            double[] own = Vectors.times(premiums.column(peril.column()), 1 / peril.factor());
            Table covered = peril.covered(peril.withOwnClaims(
                    peril.cover().filter(cover -> !table.has(cover)).isPresent() ? rated : table));
            double flatRate = peril.models().values().stream()
                    .mapToDouble(model -> model.statistics().flatRate())
                    .reduce(1, (a, b) -> a * b);
            rate = Vectors.plus(rate, 1, own);
            actual = Vectors.plus(
                    actual,
                    1,
                    peril.spread(actual(peril.lossModel().provenance().spec(), covered), rated));
            expected = Vectors.plus(expected, 1, product(own, peril.equivalentYears(rated, scoring)));
            flat = Vectors.plus(
                    flat, flatRate, product(volume, peril.spread(Vectors.filled(covered.rowCount(), 1), rated)));
        }
        double[] none = Vectors.filled(rate.length, Double.NaN);
        boolean isKnown = tariff.ratedPerils().stream()
                .allMatch(peril -> isKnown(peril.lossModel().provenance().spec(), peril.withOwnClaims(table)));
        return new Outcomes(
                table,
                isKnown ? actual : none,
                expected,
                volume,
                rate,
                premiums.column(Tariff.PREMIUM),
                none,
                none,
                none,
                flat,
                none,
                GradeForecasts.NONE);
    }

    /** The w of Var = φV(μ)/w. An exposure that enters as an offset is not part of it. */
    static double[] averagedOver(MeanModel model, Table table) {
        return Frame.volumeOf(Likelihoods.averagedOver(model.provenance().spec(), model.distribution()), table)
                .numbers();
    }

    static double[] variances(MeanModel model, double dispersion, double[] totals, double[] counts) {
        return IntStream.range(0, totals.length)
                .mapToDouble(row -> dispersion
                        * counts[row]
                        * Math.max(0, model.distribution().variance(totals[row] / counts[row])))
                .toArray();
    }

    /** Whether a table has the columns of a response. */
    public static boolean isKnown(ModelSpec spec, Table table) {
        return spec.formula().response().columns().stream().allMatch(table::has);
    }

    /** The total of each row; NaN where it is not known. */
    public static double[] actual(ModelSpec spec, Table table) {
        return isKnown(spec, table)
                ? product(
                        spec.formula().response().numbers(table).numbers(),
                        Frame.volumeOf(spec.column("weights"), table).numbers())
                : Vectors.filled(table.rowCount(), Double.NaN);
    }

    public static double[] product(double[] first, double[] second) {
        double[] product = new double[first.length];
        Arrays.setAll(product, row -> first[row] * second[row]);
        return product;
    }

    public boolean hasActuals() {
        return Arrays.stream(actual).anyMatch(value -> !Double.isNaN(value));
    }

    /** The rows that can be judged. Those without volume but with a result, or without a result, are reported. */
    public int[] usable(Notices notices) {
        boolean known = hasActuals();
        IntPredicate complete =
                row -> volume[row] > 0 && !Double.isNaN(expected[row]) && !(known && Double.isNaN(actual[row]));
        int[] lost = IntStream.range(0, volume.length)
                .filter(row -> !complete.test(row) && (volume[row] != 0 || actual[row] > 0))
                .toArray();
        if (lost.length > 0) {
            notices.setAside(
                    Reason.MISSING_VALUE,
                    rows.at(lost, ""),
                    "the exposure, the result or the prediction is missing in " + Words.count(lost.length, "row"),
                    "They are left out");
        }
        int[] usable = IntStream.range(0, volume.length).filter(complete).toArray();
        if (usable.length == 0) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(rows.source().name()),
                    "no row has both exposure and a prediction",
                    "Check the data");
        }
        return usable;
    }

    public Outcomes select(int[] some) {
        return some.length == volume.length && IntStream.range(0, some.length).allMatch(i -> some[i] == i)
                ? this
                : combine(rows.select(some), grades.grades(), column -> Vectors.select(column.apply(this), some));
    }

    /** Outcomes on other rows, whose every column comes from a function of that column. */
    static Outcomes combine(Table rows, List<Double> grades, Function<Function<Outcomes, double[]>, double[]> from) {
        GradeForecasts forecasts = grades.isEmpty()
                ? GradeForecasts.NONE
                : new GradeForecasts(
                        grades,
                        grades.stream()
                                .map(grade -> from.apply(part -> part.grades.probabilityOf(grade)))
                                .toList(),
                        from.apply(part -> part.grades.observed()));
        return new Outcomes(
                rows,
                from.apply(Outcomes::actual),
                from.apply(Outcomes::expected),
                from.apply(Outcomes::volume),
                from.apply(Outcomes::rate),
                from.apply(Outcomes::charged),
                from.apply(Outcomes::variance),
                from.apply(Outcomes::residuals),
                from.apply(Outcomes::trials),
                from.apply(Outcomes::flat),
                from.apply(Outcomes::logLikelihood),
                forecasts);
    }

    public double deviance() {
        return Vectors.dot(residuals, residuals);
    }

    /** Each segment's exposure, actual and expected, as totals and as rates, with the actual's standard score. */
    public Segments.Line<ActualAndExpected> figures(Segments segments) {
        double[] volumes = segments.sums(volume);
        double[] actuals = segments.sums(actual);
        double[] expecteds = segments.sums(expected);
        double[] variances = segments.sums(variance);
        return (label, i) -> new ActualAndExpected(
                label,
                volumes[i],
                actuals[i],
                expecteds[i],
                actuals[i] / volumes[i],
                expecteds[i] / volumes[i],
                actuals[i] / expecteds[i],
                (actuals[i] - expecteds[i]) / Math.sqrt(variances[i]));
    }
}
