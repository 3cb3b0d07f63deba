package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.RecordCells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The part of a tariff analysis that fits on a screen. The files and the JSON hold the rest. */
final class TariffText {
    private static final int MOST_LEVELS_SHOWN = 25;
    private static final int CLASSES_SHOWN = 25;
    private static final int LEVELS_OF_A_LONG_TERM = 10;

    private TariffText() {}

    static String of(Node summary) {
        Map<String, List<Node>> byModel = groupBy(summary.get("rates").asList(), "model");
        // The pure premium's table comes first, if there is one, and then says it all.
        List<String> shown =
                byModel.containsKey("pure_premium") ? List.of("pure_premium") : List.copyOf(byModel.keySet());
        StringBuilder text = new StringBuilder();
        Optional<Node> holdout = summary.find("holdout");
        holdout.ifPresent(result -> text.append("on the rows that were held out\n")
                .append(TextLayout.of(
                        result.pick("rows", "exposure", "actual", "expected", "count_error", "gini", "calibration")))
                .append('\n'));
        String inSample = holdout.isPresent() ? ", in sample" : "";
        text.append("reconciliation\n")
                .append(TextLayout.table(RecordCells.of(Results.load(
                        Reconciliation.class,
                        Node.builder()
                                .put("lines", summary.get("reconciliation"))
                                .build()))))
                .append('\n');
        for (String model : shown) {
            boolean hasErrors = byModel.getOrDefault(model, List.of()).stream()
                    .anyMatch(rate -> rate.find("std_error")
                            .filter(error -> error.asNumber() > 0)
                            .isPresent());
            text.append(model.replace('_', ' ')).append((hasErrors ? ", with 95% intervals" : "") + inSample + "\n");
            text.append(TextLayout.table(lines(byModel.getOrDefault(model, List.of()))))
                    .append('\n');
        }
        if (!Set.of("net", "expected-value")
                .contains(summary.get("premium").get("principle").asText())) {
            List<Node> classes = summary.get("classes").asList();
            text.append("the largest risk classes, beside a flat loading with the same total\n");
            text.append(TextLayout.table(classes.stream()
                            .limit(CLASSES_SHOWN)
                            .map(one -> one.pick(
                                    "levels",
                                    "exposure",
                                    "pure_premium",
                                    "quantile",
                                    "premium",
                                    "flat_premium",
                                    "over_flat",
                                    "probability"))
                            .toList()))
                    .append('\n');
        }
        List<Node> models = new ArrayList<>();
        summary.get("models")
                .asFields()
                .forEach((role, model) -> models.add(Node.builder()
                        .put("model", role)
                        .putAll(model.pick(
                                "family", "parameters", "link", "rows_used", "edf", "deviance", "dispersion", "aic"))
                        .build()));
        text.append("models" + inSample + "\n").append(TextLayout.table(models)).append('\n');
        summary.find("impact")
                .ifPresent(impact -> text.append("impact\n")
                        .append(TextLayout.of(impact.pick(
                                "old_premium",
                                "new_premium",
                                "change",
                                "share_paying_less",
                                "share_paying_more",
                                "cap")))
                        .append('\n'));
        return text
                + (holdout.isPresent() ? "all policies, in sample and held out\n" : "")
                + TextLayout.of(summary.pick(
                        "policies",
                        "class_count",
                        "claims",
                        "excess_factor",
                        "balance_factor",
                        "base_rate",
                        "quantile",
                        "premium",
                        "credibility",
                        "totals"));
    }

    private static List<Node> lines(List<Node> rates) {
        List<Node> lines = new ArrayList<>();
        groupBy(rates, "term").forEach((term, levels) -> {
            int count = levels.size() > MOST_LEVELS_SHOWN ? LEVELS_OF_A_LONG_TERM : levels.size();
            for (int i = 0; i < count; i++) {
                Node rate = levels.get(count == 1 ? 0 : (int) ((long) i * (levels.size() - 1) / (count - 1)));
                lines.add(
                        rate.find("relativity").isPresent()
                                ? rate.pick("term", "level", "volume", "relativity", "lower", "upper", "credibility")
                                : rate.pick("term", "level", "volume", "link", "effect", "std_error"));
            }
            if (count < levels.size()) {
                lines.add(Node.builder()
                        .put("level", "(" + count + " of " + levels.size() + ")")
                        .build());
            }
        });
        return lines;
    }

    private static Map<String, List<Node>> groupBy(List<Node> records, String key) {
        return records.stream()
                .collect(Collectors.groupingBy(
                        record -> record.get(key).asText(), LinkedHashMap::new, Collectors.toList()));
    }
}
