package io.ratesmith.fitting;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Ranks;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How far the fitted rate of each risk class can be trusted, after Garrido and Zhou (2009). With s² the variance of its
 * linear predictor, the rate is within the tolerance with the probability Φ(up/s) + Φ(down/s) - 1, where up and down
 * are the distances on the scale of the link. The rate of a class of unlike policies is their mean by exposure.
 */
@Internal
public final class ClassPrecision {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final BrentSolver SOLVER = new BrentSolver(1e-12, 0, 0);

    private final double tolerance;
    private final double probability;
    private final double normalQuantile;
    private final double[] exposures;

    private final List<Diagnostic> warnings;
    private final double[] rates;
    private final double[] variances;
    private final double[] probabilities;
    private final double[] multiples;
    private final double commonThreshold;
    private final double[] thresholds;
    private final double[] extraExposures;

    /**
     * A product of independent models, for some of the policies.
     *
     * @param models a model of the claims' number before that of their size
     * @param rows those that it applies to
     * @param factor what multiplies it
     */
    public record Product(List<MeanModel> models, int[] rows, double factor) {
        /** One that applies to every policy as it is. */
        public static Product ofAll(List<MeanModel> models, Table policies) {
            return new Product(models, IntStream.range(0, policies.rowCount()).toArray(), 1);
        }
    }

    /**
     * Judges some classes under a sum of independent products.
     *
     * @param exposureOfPolicy the weight of each policy in its class
     */
    public ClassPrecision(
            List<Product> products,
            Table policies,
            RiskClasses riskClasses,
            double[] exposureOfPolicy,
            Scoring scoring,
            double tolerance,
            double probability) {
        this.tolerance = tolerance;
        this.probability = probability;
        this.normalQuantile = normalQuantile(probability);
        this.exposures = riskClasses.sums(exposureOfPolicy);
        ClassRates classes = ClassRates.ofSum(products, policies, riskClasses.codes(), exposureOfPolicy, scoring);
        List<MeanModel> models =
                products.stream().flatMap(product -> product.models.stream()).toList();
        warnings = classes.warnings();
        rates = classes.rates();
        variances = new double[rates.length];
        thresholds = new double[rates.length];
        probabilities = new double[rates.length];
        multiples = new double[rates.length];
        extraExposures = new double[rates.length];
        // A product of models is judged on the log scale.
        Optional<Link> link = models.size() == 1 ? Optional.of(models.get(0).link()) : Optional.empty();
        Optional<Link> otherScale = link.filter(own -> !own.isMultiplicative());
        double factor = link.isPresent() ? products.get(0).factor() : 1;
        double[] logDistances = {Math.log1p(tolerance), -Math.log1p(-tolerance)};
        commonThreshold = otherScale.isPresent() ? Double.NaN : threshold(logDistances);
        double[] ofRates = classes.variances();
        for (int i = 0; i < rates.length; i++) {
            double mean = rates[i] / factor;
            double slope =
                    link.isPresent() ? factor * link.get().slope(link.get().predictor(mean)) : rates[i];
            double[] distances = otherScale.isPresent() ? distances(otherScale.get()::predictor, mean) : logDistances;
            variances[i] = ofRates[i] / (slope * slope);
            thresholds[i] = otherScale.isEmpty() || Double.isNaN(mean) ? commonThreshold : threshold(distances);
            probabilities[i] =
                    Double.isNaN(variances[i]) ? Double.NaN : probability(distances, 1 / Math.sqrt(variances[i]));
            multiples[i] = variances[i] / thresholds[i];
            extraExposures[i] =
                    isFull(i) ? 0 : ErrorSource.exposureToReach(classes.sources(), i, thresholds[i] * slope * slope);
        }
    }

    /** Refuses a tolerance or a probability that is not between 0 and 1. */
    public static void requireStandard(double tolerance, double probability) {
        if (!Range.open(0, 1).contains(tolerance) || !Range.open(0, 1).contains(probability)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the tolerance is " + Numerals.exact(tolerance) + " and the probability "
                            + Numerals.exact(probability),
                    "Give both above 0 and below 1; 5% is 0.05");
        }
    }

    /** The z for which a standard normal variable lies between -z and z with a probability. */
    public static double normalQuantile(double probability) {
        return NORMAL.inverseSurvivalProbability((1 - probability) / 2);
    }

    // A bound that the link cannot reach, such as a probability above 1, is never crossed.
    private double[] distances(DoubleUnaryOperator link, double rate) {
        return DoubleStream.of(1 + tolerance, 1 - tolerance)
                .map(factor -> Math.abs(link.applyAsDouble(factor * rate) - link.applyAsDouble(rate)))
                .map(distance -> Double.isFinite(distance) ? distance : 1e150)
                .toArray();
    }

    private static double probability(double[] distances, double precision) {
        return 1
                - NORMAL.survivalProbability(distances[0] * precision)
                - NORMAL.survivalProbability(distances[1] * precision);
    }

    // The s² at which the probability is just reached. The nearer distance alone bounds 1/s from above.
    private double threshold(double[] distances) {
        double high = 1.001 * normalQuantile / Math.min(distances[0], distances[1]);
        if (!Double.isFinite(high)) {
            return 0;
        }
        double precision = SOLVER.findRoot(tried -> probability(distances, tried) - probability, 0, high);
        return 1 / (precision * precision);
    }

    /** The largest s² of a fully credible class; NaN under a link at which that depends on the class's rate. */
    public double commonThreshold() {
        return commonThreshold;
    }

    /**
     * For each class: {@code variance}, {@code probability}, {@code full} as 1 or 0, {@code rank} from the most credible,
     * {@code volume_multiple}, {@code variance_threshold}, {@code extra_exposure} and {@code credibility}.
     */
    public Predictions figures() {
        double[] ranks = new double[rates.length];
        int[] order = Ranks.order(multiples);
        for (int place = 0; place < order.length; place++) {
            ranks[order[place]] = place + 1;
        }
        Notices notices = Notices.of(false);
        warnings.forEach(notices::warn);
        return Predictions.of("variance", variances, notices)
                .with("probability", probabilities)
                .with(
                        "full",
                        IntStream.range(0, rates.length)
                                .mapToDouble(i -> isFull(i) ? 1 : 0)
                                .toArray())
                .with("rank", ranks)
                .with("volume_multiple", multiples)
                .with("variance_threshold", thresholds)
                .with("extra_exposure", extraExposures)
                .with(
                        "credibility",
                        IntStream.range(0, rates.length)
                                .mapToDouble(i -> isFull(i) ? 1 : Math.min(1, 1 / Math.sqrt(multiples[i])))
                                .toArray());
    }

    /** The share of the exposure that lies in fully credible classes. */
    public double fullShare() {
        return IntStream.range(0, rates.length)
                        .filter(this::isFull)
                        .mapToDouble(i -> exposures[i])
                        .sum()
                / Vectors.sum(exposures);
    }

    private boolean isFull(int index) {
        return probabilities[index] >= probability;
    }

    /** The number of fully credible classes. */
    public long fullCount() {
        return IntStream.range(0, rates.length).filter(this::isFull).count();
    }

    /** The rate of each class. */
    public double[] rates() {
        return rates.clone();
    }

    /** The exposure of each class. */
    public double[] exposures() {
        return exposures.clone();
    }
}
