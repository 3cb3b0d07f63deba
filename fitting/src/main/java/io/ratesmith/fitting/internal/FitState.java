package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Tuning;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * All that a fitted model of the mean keeps.
 *
 * @param coefficients in the predictor's layout, for its centred columns
 * @param factor the Cholesky factor of X'WX + S, whose inverse times the dispersion is the covariance
 * @param levels what the levels of rated terms add to that information; empty without them, and from a file of format 1
 * @param likelihoodDispersion the dispersion of greatest likelihood; NaN without one, and from a file that lacks it
 * @param emptyRows the rows that had neither volume nor response
 * @param volumes for each term, the volume at each of its levels
 * @param errors whether the factor gives standard errors
 */
public record FitState(
        Provenance provenance,
        Family family,
        Predictor predictor,
        double[] coefficients,
        Cholesky factor,
        Optional<LevelInformation> levels,
        FitStatistics statistics,
        double likelihoodDispersion,
        long emptyRows,
        List<double[]> volumes,
        Errors errors,
        Tuning tuning,
        List<Diagnostic> warnings) {
    /** Whether a model has standard errors, or why it has none. */
    public enum Errors {
        KNOWN,
        /** A lasso chose among the coefficients, which makes their standard errors false. */
        LOST_TO_SELECTION,
        /** The coefficients come from another estimator than the likelihood. */
        NOT_ESTIMATED;

        private static Errors load(Node saved) {
            if (!saved.find("has_inference").map(Node::asFlag).orElse(true)) {
                return NOT_ESTIMATED;
            }
            return saved.get("selected").asFlag() ? LOST_TO_SELECTION : KNOWN;
        }
    }

    /** Reads what {@link #save} wrote. */
    public static FitState load(Node saved, Provenance provenance, Parts parts) {
        Predictor predictor = Predictor.load(saved, parts);
        List<Node> volumes = saved.get("volumes").asList();
        Cholesky factor = Cholesky.load(saved.get("information_factor"));
        if (factor.size() != predictor.size()) {
            throw new IllegalArgumentException("the information factor has the wrong size");
        }
        return new FitState(
                provenance,
                Family.named(saved.get("family").asText(), saved.get("link").asText(), parts),
                predictor,
                saved.get("coefficients").asNumbers(predictor.size()),
                factor,
                saved.find("level_information")
                        .map(levels -> LevelInformation.load(levels, new JointLayout(predictor))),
                FitStatistics.load(saved.get("statistics")),
                saved.find("likelihood_dispersion").map(Node::asNumber).orElse(Double.NaN),
                (long) saved.get("empty_rows").asNumber(),
                IntStream.range(0, predictor.terms().size())
                        .mapToObj(term -> volumes.get(term)
                                .asNumbers(predictor.terms().get(term).levels().size()))
                        .toList(),
                Errors.load(saved),
                Tuning.load(saved.get("additions")),
                Diagnostic.loadAll(saved));
    }

    Node save() {
        Node.Builder saved = Node.builder()
                .put("family", family.distributionName())
                .put("link", family.linkName())
                .put("statistics", statistics.save())
                .put("empty_rows", (double) emptyRows)
                .put("selected", errors == Errors.LOST_TO_SELECTION)
                .put("additions", tuning.save())
                .putAll(Diagnostic.state(warnings))
                .putAll(predictor.save())
                .put("volumes", volumes, Node::of)
                .put("coefficients", coefficients)
                .put("information_factor", factor.save());
        if (errors == Errors.NOT_ESTIMATED) {
            saved.put("has_inference", false);
        }
        if (Double.isFinite(likelihoodDispersion)) {
            saved.put("likelihood_dispersion", likelihoodDispersion);
        }
        levels.ifPresent(information -> saved.put("level_information", information.save()));
        return saved.build();
    }
}
