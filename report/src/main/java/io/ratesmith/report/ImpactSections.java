package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.ImpactResult.Band;
import io.ratesmith.pricing.results.ImpactResult.Change;
import io.ratesmith.pricing.results.ImpactResult.Kept;
import io.ratesmith.pricing.results.ImpactResult.Relativity;
import io.ratesmith.pricing.results.ImpactResult.Retention;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The sections that set a new tariff against the premiums in force. */
final class ImpactSections {
    private static final int LEVELS_LISTED = 30;
    // Enough for each year of a curve of age.
    private static final int LEVELS_DRAWN_WHOLE = 120;

    private ImpactSections() {}

    static List<Section> of(ImpactResult impact) {
        List<Section> sections = new ArrayList<>(List.of(changes(impact), lossRatios(impact.by())));
        sections.add(relativities(impact.relativities()));
        impact.retention().ifPresent(retention -> sections.add(retention(retention)));
        return sections;
    }

    private static Section changes(ImpactResult impact) {
        List<Band> bands = impact.distribution();
        List<Chart> charts = new ArrayList<>();
        charts.add(new Chart("Distribution of changes", "change in premium", "share of policies")
                .levels(bands.stream().map(Band::level).toList())
                .with("percentY")
                .add("policies", "both", column(bands, Band::share)));
        List<Page.Grid> tables = new ArrayList<>();
        tables.add(winnersAndLosers("", List.of(impact.total())).captioned("All policies"));
        impact.cap()
                .ifPresent(cap -> tables.add(new GridBuilder<>(List.of(cap))
                        .percent("limit", ImpactResult.Cap::limit)
                        .aligned("policies above it", ImpactResult.Cap::policies)
                        .number("cost", ImpactResult.Cap::cost)
                        .percent("share of new premium", ImpactResult.Cap::shareOfNewPremium)
                        .captioned("What a cap on increases would cost")));
        for (OneWay<Change> table : impact.by()) {
            charts.add(new Chart("Change by " + table.name(), table.name(), "change in premium")
                    .over(table.levels(), Change::level, Change::exposure, "exposure")
                    .with("percentY")
                    .set("reference", Node.of(0))
                    .add("change", "points", column(table.levels(), Change::change)));
            tables.add(
                    winnersAndLosers(table.name(), table.levels()).captioned("Winners and losers by " + table.name()));
        }
        return section("Impact", "The new premiums against the old ones.", charts, tables);
    }

    private static GridBuilder<Change> winnersAndLosers(String variable, List<Change> levels) {
        return new GridBuilder<>(levels)
                .text(variable, Change::level)
                .aligned("policies", Change::policies)
                .aligned("exposure", Change::exposure)
                .aligned("old premium", Change::oldPremium)
                .aligned("new premium", Change::newPremium)
                .number("change", Change::change, Grids::change)
                .percent("share paying less", Change::sharePayingLess)
                .percent("share paying more", Change::sharePayingMore);
    }

    private static Section lossRatios(List<OneWay<Change>> variables) {
        List<Chart> charts = new ArrayList<>();
        List<Page.Grid> tables = new ArrayList<>();
        for (OneWay<Change> table : variables) {
            String caption = "Loss ratio by " + table.name();
            charts.add(new Chart(caption, table.name(), "expected loss ratio")
                    .over(table.levels(), Change::level, Change::exposure, "exposure")
                    .with("percentY")
                    .add("at the new premiums", "points", column(table.levels(), Change::newLossRatio))
                    .add("at the old premiums", "dashes", column(table.levels(), Change::oldLossRatio)));
            tables.add(new GridBuilder<>(table.levels())
                    .text(table.name(), Change::level)
                    .aligned("expected loss", Change::expectedLoss)
                    .percent("at the old premiums", Change::oldLossRatio)
                    .percent("at the new premiums", Change::newLossRatio)
                    .captioned(caption));
        }
        return section(
                "Expected loss ratios",
                "The new pure premium, with any overrides, over the premium. A level that lies above the others pays less for its risk.",
                charts,
                tables);
    }

    private static Section relativities(List<Relativity> lines) {
        Map<List<String>, List<Relativity>> byTerm = lines.stream()
                .collect(Collectors.groupingBy(
                        line -> List.of(line.peril(), line.term()), LinkedHashMap::new, Collectors.toList()));
        List<Chart> charts = byTerm.values().stream()
                .filter(levels -> levels.size() > 1)
                .map(ImpactSections::oldAndNew)
                .toList();
        List<Relativity> listed = byTerm.values().stream()
                .filter(levels -> levels.size() <= LEVELS_LISTED)
                .flatMap(List::stream)
                .toList();
        return section(
                "New and current relativities",
                "The lines that both rate tables have, on the new base levels. Curves and long factors are only drawn.",
                charts,
                List.of(new GridBuilder<>(listed)
                        .text("peril", Relativity::peril)
                        .text("term", Relativity::term)
                        .text("level", Relativity::level)
                        .aligned("volume", Relativity::volume)
                        .aligned("current", Relativity::oldRelativity)
                        .aligned("new", Relativity::newRelativity)
                        .captioned("")));
    }

    private static Chart oldAndNew(List<Relativity> all) {
        List<Relativity> levels = all.size() > LEVELS_DRAWN_WHOLE ? EffectCharts.largest(all, Relativity::volume) : all;
        Relativity first = levels.get(0);
        return new Chart(PerilSections.titled(first.term(), first.peril()), first.term(), "relativity")
                .overAnyVolume(levels, Relativity::level, Relativity::volume)
                .set("reference", Node.of(1))
                .add("new", "points", column(levels, Relativity::newRelativity))
                .add("current", "dashes", column(levels, Relativity::oldRelativity));
    }

    private static Section retention(Retention retention) {
        List<Map.Entry<String, Kept>> cases = List.of(
                Map.entry("at the new premiums", retention.atNewPremiums()),
                Map.entry("at the old premiums", retention.atOldPremiums()));
        return section(
                "Retention",
                "What the lapse model expects to remain. The margin is the premium less its expenses and the expected loss.",
                List.of(),
                List.of(new GridBuilder<>(cases)
                        .text("", Map.Entry::getKey)
                        .aligned("policies", one -> one.getValue().policies())
                        .percent("share that renews", one -> one.getValue().share())
                        .aligned("premium", one -> one.getValue().premium())
                        .aligned("margin", one -> one.getValue().margin())
                        .captioned("")));
    }
}
