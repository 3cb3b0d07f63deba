package io.ratesmith.pricing.internal.judging;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.ActualAndExpected;
import io.ratesmith.pricing.results.ErrorSpread;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.pricing.results.ValidationResult.Calibration;
import io.ratesmith.pricing.results.ValidationResult.Curves;
import io.ratesmith.pricing.results.ValidationResult.Forecast;
import io.ratesmith.pricing.results.ValidationResult.NormalPlot;
import io.ratesmith.table.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The measures of a validation, on rows that all have exposure and a prediction. */
public final class Assessment {
    public static final int MOST_NUMBERS = 25;

    // Leaves 2.5% above it.
    static final double NORMAL_QUANTILE = 1.959963984540054;

    private static final int LIFT_BANDS = 10;
    private static final int CALIBRATION_BANDS = 20;
    private static final int MOST_PLOTTED_RESIDUALS = 200;
    private static final int RESIDUAL_GROUPS = 100;

    private final Outcomes outcomes;
    private final TotalErrors errors;

    public Assessment(Outcomes outcomes, Optional<String> value) {
        this.outcomes = outcomes;
        this.errors = new TotalErrors(outcomes, value);
    }

    /**
     * All the measures.
     *
     * @param forecast the prediction intervals, if there are any
     * @param folds the folds, if the predictions come from folds
     * @param promises the quantiles of a tariff on these rows, if it has any
     */
    public ValidationResult result(
            List<String> by,
            Optional<Blocks> blocks,
            List<Forecast> forecast,
            Optional<Segments> folds,
            List<Promise> promises,
            Notices notices) {
        if (!outcomes.hasActuals()) {
            return forecastAlone(forecast, notices);
        }
        List<Segments> variables = by.stream()
                .map(variable -> Blocks.of(variable).split(outcomes.rows(), outcomes.volume()))
                .toList();
        Optional<Segments> parts = blocks.map(way -> way.split(outcomes.rows(), outcomes.volume()));
        List<ErrorSpread> spread = new ArrayList<>();
        parts.ifPresent(split -> spread.addAll(errors.spread("blocks", split, notices)));
        folds.ifPresent(split -> spread.addAll(errors.spread("folds", split, notices)));
        Ranks rates = Ranks.of(outcomes.rate());
        Ranking lorenz = new Ranking(rates, outcomes.volume(), outcomes.actual());
        Optional<Ranking> roc = roc(outcomes);
        List<ActualAndExpected> groups = byRate(rates, RESIDUAL_GROUPS);
        Curves curves = new Curves(
                lorenz.curve(false),
                roc.map(ranking -> ranking.curve(true)),
                roc.map(Ranking::thresholds),
                byRate(rates, CALIBRATION_BANDS),
                groups,
                normalPlot(groups));
        return new ValidationResult(
                outcomes.rows().rowCount(),
                Vectors.sum(outcomes.volume()),
                errors.total(),
                lorenz.gini(),
                area(roc),
                roc.map(Ranking::youden),
                Optional.of(calibration()),
                outcomes.grades().scores(outcomes.volume()),
                byRate(rates, LIFT_BANDS),
                variables.stream()
                        .map(segments -> segments.table(outcomes.figures(segments)))
                        .toList(),
                Optional.of(curves),
                parts.map(errors::in).orElse(List.of()),
                forecast,
                folds.map(errors::in).orElse(List.of()),
                List.copyOf(spread),
                List.of(),
                Promise.coverage(
                        promises, List.of(Segments.whole(outcomes.rows().rowCount()))),
                Promise.coverage(
                        promises,
                        Stream.concat(variables.stream(), parts.stream()).toList()),
                notices.diagnostics());
    }

    private ValidationResult forecastAlone(List<Forecast> forecast, Notices notices) {
        notices.warn(
                Reason.MISSING_COLUMN,
                Place.NOWHERE,
                "The table has no results to set the predictions against, so there is only the forecast",
                "A tariff's claims join with `claims`");
        return new ValidationResult(
                outcomes.rows().rowCount(),
                Vectors.sum(outcomes.volume()),
                errors.total(),
                Double.NaN,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                List.of(),
                Optional.empty(),
                List.of(),
                forecast,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                notices.diagnostics());
    }

    /** The area under the ROC curve of a binomial model. */
    public static OptionalDouble auc(Outcomes outcomes) {
        return area(roc(outcomes));
    }

    private static OptionalDouble area(Optional<Ranking> roc) {
        return roc.isPresent() ? OptionalDouble.of(1 - roc.get().area()) : OptionalDouble.empty();
    }

    private static Optional<Ranking> roc(Outcomes outcomes) {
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

    /** 95% prediction intervals of the totals, from the randomness of the rows and the error of the estimates. */
    public List<Forecast> forecast(MeanModel model, Scoring scoring) {
        FitStatistics fit = model.statistics();
        double[] weights = Frame.volumeOf(model.provenance().spec().column("weights"), outcomes.rows())
                .numbers();
        double[] flatVariances = Outcomes.variances(
                model, fit.dispersion(), outcomes.flat(), Outcomes.averagedOver(model, outcomes.rows()));
        double flatRateVariance = Vectors.sum(flatVariances) / Vectors.sum(outcomes.volume()) / fit.volume();
        List<Forecast> records = new ArrayList<>();
        errors.quantities().forEach((name, factors) -> {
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
