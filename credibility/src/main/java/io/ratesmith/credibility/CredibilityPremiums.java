package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;

/**
 * A premium for each group, between its own experience and the collective's. A figure that a method lacks is NaN.
 *
 * @param collective the premium of a group without experience
 * @param withinVariance σ²: the variance of a ratio of weight 1 around its group's true mean
 * @param betweenVariance τ²: the variance of the true means; in a hierarchy, of the innermost groups within their parent
 * @param groups the innermost groups, in the order in which they first occur
 * @param details further figures of the method
 * @param warnings what the user should know
 * @param diagnostics the same with their reasons and places
 */
public record CredibilityPremiums(
        double collective,
        double withinVariance,
        double betweenVariance,
        List<Group> groups,
        Node details,
        List<String> warnings,
        List<Diagnostic> diagnostics) {
    /** Premiums whose warnings give no reasons. */
    public CredibilityPremiums(
            double collective,
            double withinVariance,
            double betweenVariance,
            List<Group> groups,
            Node details,
            List<String> warnings) {
        this(
                collective,
                withinVariance,
                betweenVariance,
                groups,
                details,
                warnings,
                warnings.stream().map(Diagnostic::ofText).toList());
    }

    /** The results, as {@code credibility --json} prints them. */
    public Node summary() {
        return Node.builder()
                .put("collective", collective)
                .put("within_variance", withinVariance)
                .put("between_variance", betweenVariance)
                .putAll(details)
                .put("groups", groups, Group::save)
                .putAll(Diagnostic.summary(diagnostics))
                .build();
    }

    /**
     * One group.
     *
     * @param path its level in each group column, outermost first
     * @param weight its total weight
     * @param mean its own weighted mean; NaN without weight
     * @param credibility the share z of its own experience in its premium
     * @param premium the result
     * @param details further figures of the method
     */
    public record Group(
            List<String> path, double weight, double mean, double credibility, double premium, Node details) {
        /** The innermost level. */
        public String name() {
            return path.isEmpty() ? "all" : path.get(path.size() - 1);
        }

        Node save() {
            Node.Builder saved = Node.builder().put("name", name());
            if (path.size() > 1) {
                saved.put("parents", Node.texts(path.subList(0, path.size() - 1)));
            }
            return saved.put("weight", weight)
                    .put("mean", mean)
                    .put("credibility", credibility)
                    .put("premium", premium)
                    .putAll(details)
                    .build();
        }
    }
}
