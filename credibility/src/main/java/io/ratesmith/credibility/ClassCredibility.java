package io.ratesmith.credibility;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Ranks;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How far the fitted rate of each risk class can be trusted, after Garrido and Zhou (2009). With s² the variance of its
 * linear predictor, the rate is within the tolerance with the probability Φ(up/s) + Φ(down/s) - 1, where up and down
 * are the distances on the scale of the link. The rate of a class of unlike policies is their mean by exposure.
 */
public final class ClassCredibility {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final BrentSolver SOLVER = new BrentSolver(1e-12, 0, 0);

    private final LimitedFluctuation standard;
    private final double normalQuantile;
    private final double[] exposures;
    private final IntFunction<Node> levels;
    private final List<String> warnings;
    private final double[] rates;
    private final double[] variances;
    private final double[] probabilities;
    private final double[] multiples;

    ClassCredibility(
            LimitedFluctuation standard,
            List<MeanModel> models,
            ClassRates classes,
            double[] exposures,
            IntFunction<Node> levels) {
        this.standard = standard;
        this.normalQuantile = standard.normalQuantile();
        this.exposures = exposures;
        this.levels = levels;
        warnings = classes.warnings();
        rates = classes.rates();
        variances = new double[rates.length];
        probabilities = new double[rates.length];
        multiples = new double[rates.length];
        // A product of models is judged on the log scale.
        Optional<Link> link = models.size() == 1 ? Optional.of(models.get(0).link()) : Optional.empty();
        for (int i = 0; i < rates.length; i++) {
            double slope = link.isPresent() ? link.get().slope(link.get().predictor(rates[i])) : rates[i];
            variances[i] = classes.variances()[i] / (slope * slope);
        }
        DoubleUnaryOperator scale = link.filter(own -> !own.isMultiplicative())
                .<DoubleUnaryOperator>map(own -> own::predictor)
                .orElse(null);
        double[] logDistances = {Math.log1p(standard.tolerance()), -Math.log1p(-standard.tolerance())};
        double logPrecision = neededPrecision(logDistances);
        for (int i = 0; i < rates.length; i++) {
            double[] distances = scale == null ? logDistances : distances(scale, rates[i]);
            probabilities[i] =
                    Double.isNaN(variances[i]) ? Double.NaN : probability(distances, 1 / Math.sqrt(variances[i]));
            multiples[i] = variances[i]
                    * Math.pow(
                            scale == null || Double.isNaN(variances[i]) ? logPrecision : neededPrecision(distances), 2);
        }
    }

    // A bound that the link cannot reach, such as a probability above 1, is never crossed.
    private double[] distances(DoubleUnaryOperator link, double rate) {
        return DoubleStream.of(1 + standard.tolerance(), 1 - standard.tolerance())
                .map(factor -> Math.abs(link.applyAsDouble(factor * rate) - link.applyAsDouble(rate)))
                .map(distance -> Double.isFinite(distance) ? distance : 1e150)
                .toArray();
    }

    private static double probability(double[] distances, double precision) {
        return 1
                - NORMAL.survivalProbability(distances[0] * precision)
                - NORMAL.survivalProbability(distances[1] * precision);
    }

    // The 1/s at which the probability is just reached. It lies between those for the two distances alone.
    private double neededPrecision(double[] distances) {
        double high = 1.001 * normalQuantile / Math.min(distances[0], distances[1]);
        return Double.isFinite(high)
                ? SOLVER.findRoot(precision -> probability(distances, precision) - standard.probability(), 0, high)
                : Double.POSITIVE_INFINITY;
    }

    /**
     * For each class: {@code variance}, {@code probability}, {@code full} as 1 or 0, {@code rank} from the most credible,
     * and {@code volume_multiple}, the factor on all the data that just makes it fully credible.
     */
    public Predictions figures() {
        double[] ranks = new double[rates.length];
        int[] order = Ranks.order(multiples);
        for (int place = 0; place < order.length; place++) {
            ranks[order[place]] = place + 1;
        }
        return Predictions.of("variance", variances, warnings)
                .with("probability", probabilities)
                .with(
                        "full",
                        IntStream.range(0, rates.length)
                                .mapToDouble(i -> isFull(i) ? 1 : 0)
                                .toArray())
                .with("rank", ranks)
                .with("volume_multiple", multiples);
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
        return probabilities[index] >= standard.probability();
    }

    /** The standard, and how much of the portfolio meets it. */
    @Internal
    public Node overview() {
        return Node.builder()
                .put("tolerance", standard.tolerance())
                .put("probability", standard.probability())
                .put("full_classes", (double)
                        IntStream.range(0, rates.length).filter(this::isFull).count())
                .put("full_exposure_share", fullShare())
                .build();
    }

    /** The overview and a record per class, most credible first, as {@code credibility classes --json} prints them. */
    public Node summary() {
        int[] order = Ranks.order(multiples);
        List<Node> classes = IntStream.range(0, order.length)
                .mapToObj(place -> Node.builder()
                        .put("levels", levels.apply(order[place]))
                        .put("exposure", exposures[order[place]])
                        .put("rate", rates[order[place]])
                        .put("variance", variances[order[place]])
                        .put("probability", probabilities[order[place]])
                        .put("full", isFull(order[place]))
                        .put("rank", place + 1)
                        .put("volume_multiple", multiples[order[place]])
                        .build())
                .toList();
        return Node.builder()
                .putAll(overview())
                .put("classes", Node.list(classes))
                .put("warnings", Node.texts(warnings))
                .build();
    }
}
