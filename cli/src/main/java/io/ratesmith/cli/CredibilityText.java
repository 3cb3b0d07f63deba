package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The credibility of a model's classes and coefficients, laid out to fit a screen. */
final class CredibilityText {
    // A wider matrix, or more of them, is no longer read by eye.
    private static final int WIDEST_MATRIX = 12;
    private static final int MOST_GROUPS = 30;
    private static final int MATRIX_DECIMALS = 4;

    private CredibilityText() {}

    /** A threshold that all classes share is said once. Beside a complement, the columns on full credibility make room. */
    static String classes(Node result) {
        List<String> hidden = new ArrayList<>();
        if (result.find("variance_threshold").isPresent()) {
            hidden.add("variance_threshold");
        }
        if (result.find("complement").isPresent()) {
            hidden.addAll(List.of("probability", "full", "rank", "volume_multiple", "extra_exposure"));
        }
        return TextLayout.of(changed(result, "classes", line -> without(line, Set.copyOf(hidden))));
    }

    /** The collective and the groups, and then each group's coefficients with the rows of its matrix. */
    static String coefficients(Node result) {
        Node overview = changed(result, "collective", line -> without(line, Set.of("between_covariance")));
        StringBuilder text = new StringBuilder(
                TextLayout.of(changed(overview, "groups", group -> without(group, Set.of("coefficients")))));
        List<Node> groups = result.get("groups").asList();
        boolean showsMatrices = result.get("collective").asList().size() <= WIDEST_MATRIX;
        for (Node group : groups.subList(0, Math.min(MOST_GROUPS, groups.size()))) {
            List<Node> lines = group.get("coefficients").asList().stream()
                    .map(line -> showsMatrices ? withMatrixRow(line) : without(line, Set.of("credibility")))
                    .toList();
            text.append("\ngroup ")
                    .append(Words.printable(group.get("name").asText()))
                    .append('\n')
                    .append(TextLayout.table(lines));
        }
        if (!showsMatrices || groups.size() > MOST_GROUPS) {
            text.append("\n  (--json has the coefficients and the matrix of every group)\n");
        }
        return text.toString();
    }

    private static Node withMatrixRow(Node line) {
        Node.Builder wide = Node.builder().putAll(without(line, Set.of("credibility")));
        double[] row = line.get("credibility").asNumbers();
        for (int column = 0; column < row.length; column++) {
            BigDecimal rounded = BigDecimal.valueOf(row[column]).setScale(MATRIX_DECIMALS, RoundingMode.HALF_UP);
            wide.put("Z" + (column + 1), rounded.doubleValue());
        }
        return wide.build();
    }

    private static Node changed(Node result, String key, UnaryOperator<Node> change) {
        return Node.builder()
                .putAll(result)
                .put(key, result.get(key).asList(), change)
                .build();
    }

    private static Node without(Node record, Set<String> keys) {
        Node.Builder rest = Node.builder();
        record.asFields().forEach((key, value) -> {
            if (!keys.contains(key)) {
                rest.put(key, value);
            }
        });
        return rest.build();
    }
}
