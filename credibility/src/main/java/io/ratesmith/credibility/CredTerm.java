package io.ratesmith.credibility;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Summaries;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermKind;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Codes;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.RatedTerm;
import io.ratesmith.internal.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * {@code cred(x)}: a factor with many levels, after Ohlsson (2008). A level's relativity is z·experience + 1 - z, with
 * Bühlmann-Straub's z. Its experience is its actual over what the other terms expect of it.
 *
 * @param between the variance of the true relativities; negative or NaN where it counts as 0
 */
record CredTerm(Input.Levels input, double[] weights, double[] experience, double within, double between)
        implements RatedTerm {
    private static final String KIND = "cred";

    @Override
    public RatedTerm rate(Experience sums) {
        double[] means = new double[weights.length];
        double squares = 0;
        double df = 0;
        for (int level = 0; level < means.length; level++) {
            if (sums.weights()[level] > 0) {
                means[level] = sums.totals()[level] / sums.weights()[level];
                squares += Math.max(0, sums.squares()[level] - means[level] * sums.totals()[level]);
                df += sums.rows()[level] - 1;
            }
        }
        if (df == 0) {
            throw new InputException(
                    name() + ": no level has more than one row, so the variance within levels cannot be estimated",
                    "Fit on policies rather than on totals by level, or use s(" + input.expression() + ", bs=\"re\")");
        }
        Tier tier = new Tier(sums.weights(), means, new Codes(new int[means.length], 1), squares / df);
        return new CredTerm(input, sums.weights(), means, tier.within(), tier.between(Estimator.UNBIASED));
    }

    private double credibility(int level) {
        return level < 0 ? 0 : Tier.credibility(weights[level], within, between);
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
        return between > 0 ? (1 - credibility(level)) * between / relativity(level) : 0;
    }

    // The trace of the smoother, less the intercept's share in it.
    @Override
    public double degreesOfFreedom() {
        double[] z = IntStream.range(0, weights.length)
                .mapToDouble(this::credibility)
                .toArray();
        return between > 0 ? Vectors.sum(z) - Vectors.dot(z, z) / Vectors.sum(z) : 0;
    }

    @Override
    public Node summary() {
        return Node.builder()
                .put("name", name())
                .put("levels", weights.length)
                .put("within_variance", within)
                .put("between_variance", between > 0 ? between : 0)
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
    public List<String> warnings() {
        return Tier.doubt(between, name()).stream().toList();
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
    public List<String> coefficientNames() {
        return List.of();
    }

    @Override
    public int nonZeros() {
        return 0;
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        row.addOffset(Math.log(relativity(levelOf(inputs))));
    }

    @Override
    public List<Level> levels() {
        return IntStream.range(0, weights.length)
                .mapToObj(level -> new Level(input.labels().get(level), level))
                .toList();
    }

    @Override
    public int levelOf(double[] inputs) {
        return (int) inputs[0];
    }

    @Override
    public boolean isCategorical() {
        return true;
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("variable", input.expression().toString())
                .put("levels", Node.texts(input.labels()))
                .put("weights", weights)
                .put("experience", experience)
                .put("within_variance", within)
                .put("between_variance", between)
                .build();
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
            List<String> labels = data.portfolio().levels(variable).labels();
            return new CredTerm(
                    new Input.Levels(variable, labels, Input.Levels.OPEN),
                    new double[labels.size()],
                    new double[labels.size()],
                    0,
                    0);
        }

        @Override
        public Term load(Node saved) {
            List<String> labels = saved.get("levels").asTexts();
            return new CredTerm(
                    new Input.Levels(Expression.parse(saved.get("variable").asText()), labels, Input.Levels.OPEN),
                    saved.get("weights").asNumbers(labels.size()),
                    saved.get("experience").asNumbers(labels.size()),
                    saved.get("within_variance").asNumber(),
                    saved.get("between_variance").asNumberOrNaN());
        }
    }
}
