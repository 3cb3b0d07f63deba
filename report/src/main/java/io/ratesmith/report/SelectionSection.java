package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.SubsetsResult;
import io.ratesmith.pricing.results.SubsetsResult.Subset;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The section on a choice among terms: all subsets, or the steps of a search. */
final class SelectionSection {
    private static final List<String> CRITERIA = List.of("aic", "aicc", "bic", "caic", "hqic");
    private static final int MOST_WEIGHTS = 12;

    private SelectionSection() {}

    static Section of(Node summary) {
        return summary.find("subsets").isPresent()
                ? subsets(Results.load(SubsetsResult.class, summary))
                : steps(summary.get("steps").asList());
    }

    private static Section subsets(SubsetsResult result) {
        String criterion = result.criterion().toUpperCase(Locale.ROOT);
        List<Subset> all = result.subsets();
        List<Subset> best = all.subList(0, Math.min(MOST_WEIGHTS, all.size()));
        Chart bySize = new Chart(criterion + " against the size of the model", "edf", criterion + " above the best")
                .set("reference", Node.of(0))
                .add("model", "points", column(all, Subset::edf), column(all, Subset::aboveBest));
        Chart weights = new Chart("The weights of the best models", "rank in the table", "weight")
                .levels(IntStream.rangeClosed(1, best.size())
                        .mapToObj(Integer::toString)
                        .toList())
                .with("percentY")
                .add("weight", "both", column(best, Subset::weight));
        return section(
                "All subsets",
                "All are fitted on the same rows, and ranked by " + criterion
                        + ". The data can hardly tell models apart that lie within 2 of each other.",
                List.of(bySize, weights),
                List.of(Grids.ofResults("Models", all)));
    }

    private static Section steps(List<Node> steps) {
        List<Chart> charts = new ArrayList<>();
        for (String criterion : CRITERIA) {
            if (steps.get(steps.size() - 1).find(criterion).isPresent()) {
                String name = criterion.toUpperCase(Locale.ROOT);
                charts.add(new Chart(name + " after each step", "step", name)
                        .levels(steps.stream()
                                .map(step -> step.get("step").asText())
                                .toList())
                        .add(
                                name,
                                "both",
                                column(
                                        steps,
                                        step -> step.find(criterion)
                                                .map(Node::asNumber)
                                                .orElse(Double.NaN))));
            }
        }
        return section("Selection", "", charts, List.of(Grids.of("Steps", steps)));
    }
}
