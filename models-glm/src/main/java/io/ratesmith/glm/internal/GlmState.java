package io.ratesmith.glm.internal;

import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.Cholesky;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.Provenance;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * All that a fitted GLM keeps.
 *
 * @param coefficients in the predictor's layout, for its centred columns
 * @param factor the Cholesky factor of X'WX + S, whose inverse times the dispersion is the covariance
 * @param levels what the levels of rated terms add to that information; empty without them, and from a file of format 1
 * @param emptyRows the rows that had neither volume nor response
 * @param volumes for each term, the volume at each of its levels
 * @param selected whether a lasso chose among the coefficients, which makes their standard errors false
 * @param additions more fields for the summary
 */
public record GlmState(
        Provenance provenance,
        Family family,
        Predictor predictor,
        double[] coefficients,
        Cholesky factor,
        Optional<LevelInformation> levels,
        FitStatistics statistics,
        long emptyRows,
        List<double[]> volumes,
        boolean selected,
        Node additions,
        List<String> warnings) {
    /** Reads what {@link #save} wrote. */
    public static GlmState load(Node saved, Provenance provenance, Parts parts) {
        Predictor predictor = Predictor.load(saved, parts);
        List<Node> volumes = saved.get("volumes").asList();
        Cholesky factor = Cholesky.load(saved.get("information_factor"));
        if (factor.size() != predictor.size()) {
            throw new IllegalArgumentException("the information factor has the wrong size");
        }
        return new GlmState(
                provenance,
                Family.named(saved.get("family").asText(), saved.get("link").asText(), parts),
                predictor,
                saved.get("coefficients").asNumbers(predictor.size()),
                factor,
                saved.find("level_information")
                        .map(levels -> LevelInformation.load(levels, new JointLayout(predictor))),
                FitStatistics.load(saved.get("statistics")),
                (long) saved.get("empty_rows").asNumber(),
                IntStream.range(0, predictor.terms().size())
                        .mapToObj(term -> volumes.get(term)
                                .asNumbers(predictor.terms().get(term).levels().size()))
                        .toList(),
                saved.get("selected").asFlag(),
                saved.get("additions"),
                saved.get("warnings").asTexts());
    }

    Node save() {
        Node.Builder saved = Node.builder()
                .put("family", family.distributionName())
                .put("link", family.linkName())
                .put("statistics", statistics.save())
                .put("empty_rows", (double) emptyRows)
                .put("selected", selected)
                .put("additions", additions)
                .put("warnings", Node.texts(warnings))
                .putAll(predictor.save())
                .put("volumes", volumes, Node::of)
                .put("coefficients", coefficients)
                .put("information_factor", factor.save());
        levels.ifPresent(information -> saved.put("level_information", information.save()));
        return saved.build();
    }
}
