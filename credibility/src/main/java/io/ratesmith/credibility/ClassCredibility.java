package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.fitting.RiskClasses;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Ranks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How far the fitted rate of each risk class can be trusted, after Garrido and Zhou (2009). With s² the variance of its
 * linear predictor, the rate is within the tolerance with the probability Φ(up/s) + Φ(down/s) - 1, where up and down
 * are the distances on the scale of the link. The rate of a class of unlike policies is their mean by exposure.
 */
public final class ClassCredibility {
    private final LimitedFluctuation standard;
    private final RiskClasses classes;
    private final ClassPrecision precision;
    private final Complements complements;

    ClassCredibility(
            LimitedFluctuation standard, RiskClasses classes, ClassPrecision precision, Complements complements) {
        this.standard = standard;
        this.classes = classes;
        this.precision = precision;
        this.complements = complements;
    }

    /**
     * The figures of {@link RiskClass} as columns, with the classes in the order in which they first occur: {@code
     * variance}, {@code probability}, {@code full} as 1 or 0, {@code rank}, {@code volume_multiple}, {@code
     * variance_threshold}, {@code extra_exposure} and {@code credibility}.
     */
    public Predictions figures() {
        return precision.figures();
    }

    /** The share of the exposure that lies in fully credible classes. */
    public double fullShare() {
        return precision.fullShare();
    }

    /**
     * The largest s² of a fully credible class. It is one number under the log link, and for a product or sum of models.
     * Under another link it depends on the rate, so this is empty and each class has its own.
     */
    public OptionalDouble varianceThreshold() {
        double threshold = precision.commonThreshold();
        return Double.isNaN(threshold) ? OptionalDouble.empty() : OptionalDouble.of(threshold);
    }

    /** The classes, most credible first. */
    public List<RiskClass> classes() {
        Predictions figures = figures();
        double[] exposures = precision.exposures();
        double[] rates = precision.rates();
        double[] variances = figures.column("variance");
        double[] thresholds = figures.column("variance_threshold");
        double[] probabilities = figures.column("probability");
        double[] full = figures.column("full");
        double[] multiples = figures.column("volume_multiple");
        double[] extraExposures = figures.column("extra_exposure");
        double[] credibilities = figures.column("credibility");
        List<RiskClass> ranked = new ArrayList<>();
        for (int index : Ranks.order(figures.column("rank"))) {
            Map<String, String> levels = new LinkedHashMap<>();
            classes.levels().columns().forEach(column -> levels.put(column.name(), column.text(index)));
            ranked.add(new RiskClass(
                    levels,
                    exposures[index],
                    rates[index],
                    variances[index],
                    thresholds[index],
                    probabilities[index],
                    full[index] == 1,
                    ranked.size() + 1,
                    multiples[index],
                    extraExposures[index],
                    credibilities[index]));
        }
        return List.copyOf(ranked);
    }

    /**
     * Each class's rate, weighted by its {@linkplain RiskClass#credibility credibility} against a complement.
     *
     * @param complement a rate per unit of exposure: a number; a column or an expression, whose mean by exposure in each
     *     class is taken; or {@code collective}, the mean rate of all classes
     * @throws io.ratesmith.InputException if the complement is missing or impossible, or no class's variance is known
     */
    public PartialCredibility partial(String complement) {
        Predictions figures = figures();
        Notices notices = Notices.of(false);
        figures.diagnostics().forEach(notices::warn);
        double[] ofClass = complements.ofClasses(complement, precision.rates(), notices);
        double[] ranked = Vectors.select(ofClass, Ranks.order(figures.column("rank")));
        return new PartialCredibility(heading(), complement, classes(), ranked, notices);
    }

    /** The standard and a record per class, most credible first, as {@code credibility classes --json} prints them. */
    public Node summary() {
        return Node.builder()
                .putAll(heading())
                .put("classes", classes(), RiskClass::save)
                .putAll(Diagnostic.summary(figures().diagnostics()))
                .build();
    }

    private Node heading() {
        return Node.builder()
                .put("tolerance", standard.tolerance())
                .put("probability", standard.probability())
                .put("variance_threshold", precision.commonThreshold())
                .put("full_classes", (double) precision.fullCount())
                .put("full_exposure_share", fullShare())
                .build();
    }

    /**
     * One risk class. A figure is NaN where the model has no rate or no standard errors.
     *
     * @param levels its level of each rating variable
     * @param rate per unit of exposure
     * @param variance s², of its linear predictor; for a product or sum of models, of its log rate
     * @param varianceThreshold the largest s² at which it is fully credible
     * @param probability of its rate being within the tolerance of the truth
     * @param full whether that reaches the standard
     * @param rank 1 for the most credible class
     * @param volumeMultiple s² over the threshold: the factor on all the data that just makes it fully credible
     * @param extraExposure the exposure that would do so if this class alone grew; 0 if it is fully credible
     * @param credibility Z = min(1, √(threshold/s²)), the weight at which its rate's error just meets the standard
     */
    public record RiskClass(
            Map<String, String> levels,
            double exposure,
            double rate,
            double variance,
            double varianceThreshold,
            double probability,
            boolean full,
            int rank,
            double volumeMultiple,
            double extraExposure,
            double credibility) {
        /** Keeps a copy of the levels, in their order. */
        public RiskClass {
            levels = Collections.unmodifiableMap(new LinkedHashMap<>(levels));
        }

        Node save() {
            Node.Builder described = Node.builder();
            levels.forEach(described::put);
            return Node.builder()
                    .put("levels", described.build())
                    .put("exposure", exposure)
                    .put("rate", rate)
                    .put("variance", variance)
                    .put("variance_threshold", varianceThreshold)
                    .put("probability", probability)
                    .put("full", full)
                    .put("rank", rank)
                    .put("volume_multiple", volumeMultiple)
                    .put("extra_exposure", extraExposure)
                    .put("credibility", credibility)
                    .build();
        }
    }
}
