package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Summaries;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermKind;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * {@code cred(x)}: a factor with many levels, after Ohlsson (2008). A level's relativity is z·experience + 1 - z, with
 * Bühlmann-Straub's z. Its experience is its actual over what the other terms expect of it.
 *
 * @param byLikelihood whether τ² is estimated by restricted likelihood, and not by moments
 * @param variances those of the last rating
 */
record CredTerm(Input.Levels input, boolean byLikelihood, double[] weights, double[] experience, Variances variances)
        implements RatedTerm {
    static final String KIND = "cred";
    static final String ESTIMATOR = "estimator";
    static final String REML = "reml";
    private static final String MOMENTS = "unbiased";

    // Moments lean on the largest levels, and miss τ² where other terms absorb those. The mean credibility is then
    // below this.
    private static final double LITTLE_CREDIBILITY = 0.1;

    /**
     * What decides the credibilities.
     *
     * @param within σ², the variance of a ratio of weight 1
     * @param between τ², the variance of the true relativities; negative or NaN where it counts as 0
     * @param likely a larger τ² that the likelihood clearly prefers to that of the moments; otherwise 0
     * @param edf the degrees of freedom, where the likelihood gave them
     */
    record Variances(double within, double between, double likely, Optional<Double> edf) {}

    @Override
    public RatedTerm rate(Experience sums) {
        double[] means = new double[weights.length];
        for (int level = 0; level < means.length; level++) {
            means[level] = sums.weights()[level] > 0 ? sums.totals()[level] / sums.weights()[level] : 0;
        }
        return new CredTerm(input, byLikelihood, sums.weights(), means, variances(sums, means));
    }

    private Variances variances(Experience sums, double[] means) {
        double within = byLikelihood ? modelWithin(sums, means) : pooledWithin(sums, means);
        double between = new Tier(sums.weights(), means, new Codes(new int[means.length], 1), within)
                .between(Estimator.UNBIASED);
        // There is no likelihood for a single level, or without noise within the levels. Moments then have the answer.
        if (byLikelihood && within > 0 && !Double.isNaN(between)) {
            RestrictedLikelihood likelihood = likelihood(sums, means);
            double best = likelihood.best();
            return new Variances(within, best, 0, Optional.of(likelihood.degreesOfFreedom(best)));
        }

        boolean checked = !Double.isNaN(between) && sums.freeShares().isPresent() && modelWithin(sums, means) > 0;
        return new Variances(
                within, between, checked ? likelihood(sums, means).bestIfClearlyAbove(between) : 0, Optional.empty());
    }

    private RestrictedLikelihood likelihood(Experience sums, double[] means) {
        return new RestrictedLikelihood(
                Vectors.times(sums.weights(), 1 / modelWithin(sums, means)),
                Vectors.plus(means, -1, Vectors.filled(means.length, 1)),
                sums.freeShares().orElseThrow());
    }

    private double modelWithin(Experience sums, double[] means) {
        return sums.knownWithin().orElseGet(() -> pooledWithin(sums, means));
    }

    private double pooledWithin(Experience sums, double[] means) {
        double squares = 0;
        double df = 0;
        for (int level = 0; level < means.length; level++) {
            if (sums.weights()[level] > 0) {
                squares += Math.max(0, sums.squares()[level] - means[level] * sums.totals()[level]);
                df += sums.rows()[level] - 1;
            }
        }
        if (df == 0) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    Place.of(name()),
                    "no level has more than one row, so the variance within levels cannot be estimated",
                    "Fit on policies rather than on totals by level, or use "
                            + (sums.knownWithin().isPresent()
                                    ? withReml()
                                    : "s(" + input.expression() + ", bs=\"re\")"));
        }
        return squares / df;
    }

    private String withReml() {
        return KIND + "(" + input.expression() + ", " + ESTIMATOR + "=\"" + REML + "\")";
    }

    @Override
    public boolean needsFreeShares() {
        return byLikelihood;
    }

    @Override
    public boolean isInDoubt() {
        return !byLikelihood && degreesOfFreedom() < LITTLE_CREDIBILITY * weights.length;
    }

    @Override
    public double betweenVariance() {
        return variances.between > 0 ? variances.between : 0;
    }

    @Override
    public double credibility(int level) {
        return level < 0 ? 0 : Tier.credibility(weights[level], variances.within, variances.between);
    }

    // The floor matters only where full credibility meets a level without claims.
    private double relativity(int level) {
        return level < 0 ? 1 : Math.max(1e-12, 1 + credibility(level) * (experience[level] - 1));
    }

    @Override
    public double[] effects() {
        return IntStream.range(0, weights.length)
                .mapToDouble(level -> Math.log(relativity(level)))
                .toArray();
    }

    // The mean squared error (1 - z)τ², on the log scale as in the Poisson-gamma model.
    @Override
    public double variance(int level) {
        return (1 - credibility(level)) * betweenVariance() / relativity(level);
    }

    @Override
    public double degreesOfFreedom() {
        if (variances.edf.isPresent()) {
            return variances.edf.get();
        }
        // The trace of the smoother, less the intercept's share in it.
        double[] z = IntStream.range(0, weights.length)
                .mapToDouble(this::credibility)
                .toArray();
        return betweenVariance() > 0 ? Vectors.sum(z) - Vectors.dot(z, z) / Vectors.sum(z) : 0;
    }

    @Override
    public Node summary() {
        return Node.builder()
                .put("name", name())
                .put("levels", weights.length)
                .put(ESTIMATOR, byLikelihood ? REML : MOMENTS)
                .put("within_variance", variances.within)
                .put("between_variance", betweenVariance())
                .put("edf", degreesOfFreedom())
                .build();
    }

    @Override
    public Map<String, Double> details(int level) {
        Map<String, Double> details = new LinkedHashMap<>();
        details.put("weight", weights[level]);
        details.put("experience", weights[level] > 0 ? experience[level] : Double.NaN);
        details.put("credibility", credibility(level));
        return details;
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return Tier.doubt(variances.between, variances.likely, name(), "Use " + withReml()).stream()
                .toList();
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return KIND + "(" + input.expression().label() + ")";
    }

    @Override
    public List<Input> inputs() {
        return List.of(input);
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        row.addOffset(Math.log(relativity(levelOf(inputs))));
    }

    @Override
    public List<Level> levels() {
        return input.levels();
    }

    @Override
    public int levelOf(double[] inputs) {
        return (int) inputs[0];
    }

    @Override
    public Node save() {
        Node.Builder saved = Node.builder()
                .put("variable", input.expression().toString())
                .put("levels", Node.texts(input.labels()))
                .put("weights", weights)
                .put("experience", experience)
                .put("within_variance", variances.within)
                .put("between_variance", variances.between);
        if (byLikelihood) {
            saved.put(ESTIMATOR, REML);
        }
        variances.edf.ifPresent(edf -> saved.put("edf", edf));
        return saved.build();
    }

    /** Provides {@code cred(x)}. */
    @Internal
    public static final class Kind implements TermKind {
        @Override
        public String name() {
            return KIND;
        }

        @Override
        public String description() {
            return "a factor with many levels, credibility-weighted";
        }

        @Override
        public Term prepare(Arguments arguments, Summaries data) {
            Expression variable = arguments.next("a column");
            String estimator = arguments.text(ESTIMATOR).orElse(MOMENTS);
            List<String> estimators = List.of(MOMENTS, REML);
            if (!estimators.contains(estimator)) {
                throw arguments.fault(
                        "there is no estimator " + Words.quoted(estimator), Words.choices(estimator, estimators));
            }
            List<String> labels = data.portfolio().levels(variable).labels();
            return new CredTerm(
                    new Input.Levels(variable, labels, Input.Levels.OPEN),
                    estimator.equals(REML),
                    new double[labels.size()],
                    new double[labels.size()],
                    new Variances(0, 0, 0, Optional.empty()));
        }

        @Override
        public Term load(Node saved) {
            List<String> labels = saved.get("levels").asTexts();
            return new CredTerm(
                    new Input.Levels(Expression.parse(saved.get("variable").asText()), labels, Input.Levels.OPEN),
                    saved.find(ESTIMATOR).map(Node::asText).orElse(MOMENTS).equals(REML),
                    saved.get("weights").asNumbers(labels.size()),
                    saved.get("experience").asNumbers(labels.size()),
                    new Variances(
                            saved.get("within_variance").asNumber(),
                            saved.get("between_variance").asNumberOrNaN(),
                            0,
                            saved.find("edf").map(Node::asNumber)));
        }
    }
}
