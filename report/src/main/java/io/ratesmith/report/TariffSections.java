package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The sections on a tariff as a whole. */
final class TariffSections {
    private static final int CLASSES_LISTED = 15;
    private static final int LEVELS_LISTED = 30;

    private TariffSections() {}

    static Section rates(List<Node> rates, List<Term> terms) {
        Set<String> curves = terms.stream()
                .filter(term -> !term.isCategorical() && term.model().isPresent())
                .map(Term::name)
                .collect(Collectors.toSet());
        String model = rates.get(0).get("model").asText();
        Map<String, List<Node>> byTerm = rates.stream()
                .filter(rate -> !model.equals("pure_premium")
                        || rate.get("model").asText().equals(model))
                .collect(Collectors.groupingBy(
                        rate -> rate.get("model").asText() + rate.get("term").asText(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<Node> listed = byTerm.values().stream()
                .filter(levels -> levels.size() <= LEVELS_LISTED
                        && !curves.contains(levels.get(0).get("term").asText()))
                .flatMap(List::stream)
                .toList();
        String[] keys = model.equals("pure_premium")
                ? new String[] {"term", "level", "volume", "relativity", "lower", "upper"}
                : new String[] {"model", "term", "level", "volume", "relativity", "link", "effect", "std_error"};
        return section(
                "Rate table",
                "A relativity per unit is raised to the policy's value. Curves and long factors are drawn below, and listed in full in rates.csv.",
                List.of(),
                List.of(Grids.of("", listed, keys)));
    }

    static Section classes(Node summary) {
        List<Node> classes = summary.get("classes").asList();
        double[] pure = Chart.column(classes, "pure_premium");
        double[] premiums = Chart.column(classes, "premium");
        List<Chart> charts = new ArrayList<>();
        if (!summary.get("premium").get("principle").asText().equals("net")) {
            double[] flat = Chart.column(classes, "flat_premium");
            int[] ends = {Vectors.largest(Vectors.times(pure, -1)), Vectors.largest(pure)};
            charts.add(new Chart("Risk load by class", "pure premium", "load on the pure premium")
                    .with("percentY")
                    .add(
                            summary.get("premium").get("principle").asText(),
                            "points",
                            pure,
                            IntStream.range(0, pure.length)
                                    .mapToDouble(i -> premiums[i] / pure[i] - 1)
                                    .toArray())
                    .add(
                            "flat loading",
                            "line",
                            Vectors.select(pure, ends),
                            Vectors.filled(2, flat[ends[0]] / pure[ends[0]] - 1)));
        }
        summary.find("credibility")
                .ifPresent(standard -> charts.add(new Chart(
                                "Credibility by class",
                                "pure premium",
                                "chance of being within "
                                        + Grids.percent(
                                                standard.get("tolerance").asNumber()))
                        .with("percentY")
                        .set("reference", standard.get("probability"))
                        .add("class", "points", pure, Chart.column(classes, "probability"))));
        return section(
                "Risk loads and credibility by class",
                "The largest " + Numerals.amount(classes.size()) + " of "
                        + Numerals.amount(summary.get("class_count").asNumber())
                        + " risk classes. classes.csv has them all.",
                charts,
                List.of(Grids.of(
                        "The largest classes",
                        classes.subList(0, Math.min(CLASSES_LISTED, classes.size())),
                        "levels",
                        "exposure",
                        "pure_premium",
                        "quantile",
                        "premium",
                        "flat_premium",
                        "probability")));
    }

    static Section impact(Node impact) {
        List<Node> bands = impact.get("distribution").asList();
        List<Chart> charts = new ArrayList<>(List.of(new Chart(
                        "Distribution of changes", "change in premium", "share of policies")
                .levels(bands.stream().map(band -> band.get("level").asText()).toList())
                .with("percentY")
                .add("policies", "both", Chart.column(bands, "share"))));
        List<Page.Grid> tables = new ArrayList<>(List.of(Grids.fields(
                "",
                impact.pick("old_premium", "new_premium", "change", "share_paying_less", "share_paying_more", "cap"))));
        for (Node table : impact.get("by").asList()) {
            List<Node> levels = table.get("levels").asList();
            String name = table.get("name").asText();
            charts.add(Chart.overLevels("Change by " + name, name, "change in premium", levels, "exposure")
                    .with("percentY")
                    .set("reference", Node.of(0))
                    .add("change", "points", Chart.column(levels, "change")));
            tables.add(Grids.of("Winners and losers by " + name, levels));
        }
        return section("Impact", "The new premiums against the old ones.", charts, tables);
    }
}
