package io.ratesmith.model;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a fit chose beside its coefficients: the smoothness of its penalised terms, and the strength of the user's
 * penalty. A figure that does not exist is NaN.
 *
 * @param criterion what chose the smoothness, such as {@code reml}; empty if nothing had any to choose
 * @param smooths one for each curve, surface or random effect
 * @param traces the criterion along each smoothing parameter that was chosen
 * @param lambda the chosen strength of the user's penalty
 * @param path the fits among which it was chosen
 * @param bands a {@code band()} term for each factor whose levels the penalty merged
 */
public record Tuning(
        Optional<String> criterion,
        List<Smooth> smooths,
        List<Trace> traces,
        double lambda,
        List<PathPoint> path,
        List<String> bands) {
    /** Of a fit that chose nothing. */
    public static final Tuning NONE =
            new Tuning(Optional.empty(), List.of(), List.of(), Double.NaN, List.of(), List.of());

    /** Copies the lists. */
    public Tuning {
        smooths = List.copyOf(smooths);
        traces = List.copyOf(traces);
        path = List.copyOf(path);
        bands = List.copyOf(bands);
    }

    /**
     * One penalised term, or one level of its {@code by}.
     *
     * @param edf its effective degrees of freedom
     * @param lambdas its smoothing parameters
     * @param test whether it has any effect
     * @param stdDeviation of the levels of a random effect
     * @param kIndex below 1 where the residuals keep a pattern along it
     * @param kPValue the p-value of that
     * @param concurvity the share of it that the other terms can reproduce
     */
    public record Smooth(
            String name,
            double edf,
            List<Double> lambdas,
            Significance test,
            double stdDeviation,
            double kIndex,
            double kPValue,
            double concurvity) {
        /** The figures under their JSON keys. */
        @Internal
        public Node save() {
            Node.Builder saved = Node.builder()
                    .put("name", name)
                    .put("edf", edf)
                    .put("lambda", lambdas.size() == 1 ? Node.of(lambdas.get(0)) : numbers(lambdas))
                    .put("df", test.df())
                    .put("statistic", test.statistic())
                    .put("p_value", test.pValue());
            return Double.isNaN(stdDeviation)
                    ? saved.put("k_index", kIndex)
                            .put("k_p_value", kPValue)
                            .put("concurvity", concurvity)
                            .build()
                    : saved.put("std_deviation", stdDeviation).build();
        }

        private static Smooth load(Node saved) {
            Node lambda = saved.get("lambda");
            return new Smooth(
                    saved.get("name").asText(),
                    number(saved, "edf"),
                    lambda.shape() == Node.Shape.LIST ? numbers(saved, "lambda") : List.of(lambda.asNumberOrNaN()),
                    new Significance(number(saved, "statistic"), number(saved, "df"), number(saved, "p_value")),
                    number(saved, "std_deviation"),
                    number(saved, "k_index"),
                    number(saved, "k_p_value"),
                    number(saved, "concurvity"));
        }
    }

    /**
     * A criterion along one smoothing parameter, for drawing.
     *
     * @param chosen the λ of the fit
     * @param lambdas rising
     * @param deviances with {@code roughness}, the coordinates of the L-curve; empty under another criterion
     * @param candidates the fits among which folds chose, by rising λ; empty under another criterion
     */
    public record Trace(
            String name,
            String criterion,
            double chosen,
            List<Double> lambdas,
            List<Double> values,
            List<Double> deviances,
            List<Double> roughness,
            List<Candidate> candidates) {
        /** The trace of the held-out deviance of some fits. */
        @Internal
        public static Trace ofCandidates(String name, String criterion, double chosen, List<Candidate> candidates) {
            return new Trace(
                    name,
                    criterion,
                    chosen,
                    candidates.stream().map(Candidate::lambda).toList(),
                    candidates.stream().map(Candidate::heldOutDeviance).toList(),
                    List.of(),
                    List.of(),
                    List.copyOf(candidates));
        }

        private Node save() {
            Node.Builder saved = Node.builder()
                    .put("name", name)
                    .put("criterion", criterion)
                    .put("chosen", chosen)
                    .put("lambda", numbers(lambdas))
                    .put("value", numbers(values));
            if (!deviances.isEmpty()) {
                saved.put("deviance", numbers(deviances)).put("roughness", numbers(roughness));
            }
            return saved.build();
        }

        private static Trace load(Node saved, List<Node> candidates) {
            return new Trace(
                    saved.get("name").asText(),
                    saved.get("criterion").asText(),
                    number(saved, "chosen"),
                    numbers(saved, "lambda"),
                    numbers(saved, "value"),
                    numbers(saved, "deviance"),
                    numbers(saved, "roughness"),
                    candidates.stream()
                            .filter(line -> line.get("name")
                                    .asText()
                                    .equals(saved.get("name").asText()))
                            .map(Candidate::load)
                            .toList());
        }
    }

    /**
     * The fit at one λ of a curve, with the other curves at their chosen ones.
     *
     * @param edf of that curve, on all rows
     * @param deviance of the fit on all rows
     * @param heldOutDeviance of all rows, each under the fit without its fold
     */
    public record Candidate(double lambda, double edf, double deviance, double heldOutDeviance) {
        private Node save(Trace trace) {
            return Node.builder()
                    .put("name", trace.name)
                    .put("lambda", lambda)
                    .put("edf", edf)
                    .put("deviance", deviance)
                    .put("held_out_deviance", heldOutDeviance)
                    .put("above_best", heldOutDeviance - Collections.min(trace.values))
                    .put("chosen", lambda == trace.chosen)
                    .build();
        }

        private static Candidate load(Node saved) {
            return new Candidate(
                    number(saved, "lambda"),
                    number(saved, "edf"),
                    number(saved, "deviance"),
                    number(saved, "held_out_deviance"));
        }
    }

    /**
     * The fit at one strength of the user's penalty.
     *
     * @param objective D/(2n) + λP(β)
     * @param df the penalised coefficients that are free
     */
    public record PathPoint(double lambda, double deviance, double objective, double df, double heldOutDeviance) {
        private Node save() {
            return Node.builder()
                    .put("lambda", lambda)
                    .put("deviance", deviance)
                    .put("objective", objective)
                    .put("df", df)
                    .put("held_out_deviance", heldOutDeviance)
                    .build();
        }

        private static PathPoint load(Node saved) {
            return new PathPoint(
                    number(saved, "lambda"),
                    number(saved, "deviance"),
                    number(saved, "objective"),
                    number(saved, "df"),
                    number(saved, "held_out_deviance"));
        }
    }

    /** The keys that it adds to a summary. */
    @Internal
    public Node save() {
        Node.Builder saved = Node.builder();
        criterion.ifPresent(name -> saved.put("smoothing", name)
                .put("smooths", smooths, Smooth::save)
                .put("traces", traces, Trace::save));
        List<Node> candidates = traces.stream()
                .flatMap(trace -> trace.candidates.stream().map(candidate -> candidate.save(trace)))
                .toList();
        if (!candidates.isEmpty()) {
            saved.put("cross_validation", Node.list(candidates));
        }
        if (!path.isEmpty()) {
            saved.put("lambda", lambda).put("path", path, PathPoint::save);
        }
        if (!bands.isEmpty()) {
            saved.put("bands", Node.texts(bands));
        }
        return saved.build();
    }

    /** Reads what {@link #save} wrote. */
    @Internal
    public static Tuning load(Node saved) {
        return new Tuning(
                saved.find("smoothing").map(Node::asText),
                list(saved, "smooths", Smooth::load),
                list(saved, "traces", trace -> Trace.load(trace, list(saved, "cross_validation", line -> line))),
                number(saved, "lambda"),
                list(saved, "path", PathPoint::load),
                list(saved, "bands", Node::asText));
    }

    private static double number(Node saved, String key) {
        return saved.find(key).map(Node::asNumberOrNaN).orElse(Double.NaN);
    }

    private static List<Double> numbers(Node saved, String key) {
        return list(saved, key, Node::asNumberOrNaN);
    }

    private static Node numbers(List<Double> values) {
        return Node.of(values.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static <T> List<T> list(Node saved, String key, Function<Node, T> load) {
        return saved.find(key).map(Node::asList).orElse(List.of()).stream()
                .map(load)
                .toList();
    }
}
