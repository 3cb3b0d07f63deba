package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.report.DistributionCells;
import io.ratesmith.report.RecordCells;
import java.util.ArrayList;
import java.util.List;

/** The screen of {@code distribution}. The points of its charts are left to the report and the JSON. */
final class DistributionText {
    private DistributionText() {}

    static String of(DistributionResult result, Node summary) {
        List<String> sections = new ArrayList<>();
        sections.add(TextLayout.of(summary.pick(
                "where", "column", "rows", "exposure", "mean", "standard_deviation", "skewness", "kurtosis")));
        if (!result.isOfCounts()) {
            sections.add(titled("quartiles", DistributionCells.boxes(List.of(result.quartiles()))));
        }
        sections.add(titled("candidates, from the lowest AIC up", DistributionCells.candidates(result)) + "  "
                + DistributionCells.noteOnTests(result) + "\n");
        if (result.isOfCounts()) {
            sections.add(titled("rows, observed and expected", DistributionCells.counts(result)));
            return String.join("\n", sections);
        }
        result.boxes()
                .forEach(boxes -> sections.add(
                        titled("by " + Words.printable(boxes.name()), DistributionCells.boxes(boxes.levels()))));
        result.tail().ifPresent(tail -> sections.add(titled("generalised Pareto tail", DistributionCells.tail(tail))));
        sections.add(titled("cost above each cap", DistributionCells.caps(result)));
        return String.join("\n", sections);
    }

    private static String titled(String title, RecordCells cells) {
        return title + "\n" + TextLayout.table(cells);
    }
}
