package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.pricing.results.ExplorationResult;
import io.ratesmith.pricing.results.ExplorationResult.Experience;
import io.ratesmith.pricing.results.ExplorationResult.SizeQuantile;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The sections on a portfolio's plain experience. */
final class ExplorationSections {
    private ExplorationSections() {}

    static List<Section> of(ExplorationResult exploration) {
        List<Section> sections = new ArrayList<>();
        for (OneWay<Experience> table : exploration.tables()) {
            sections.add(oneWay(table, exploration.total().experience()));
        }
        exploration.claimSize().ifPresent(sizes -> sections.add(sizes(sizes.quantiles())));
        if (Double.isNaN(exploration.total().experience().claims())) {
            return sections;
        }
        sections.add(section(
                "Overdispersion",
                "Against one Poisson rate for all rows.",
                List.of(),
                List.of(Grids.fields("", Results.save(exploration.overdispersion())))));
        return sections;
    }

    private static Section oneWay(OneWay<Experience> table, Experience total) {
        Map<String, ToDoubleFunction<Experience>> figures = new LinkedHashMap<>();
        figures.put("frequency", Experience::frequency);
        figures.put("severity", Experience::severity);
        figures.put("pure premium", Experience::purePremium);
        List<Experience> levels = EffectCharts.largest(table.levels(), Experience::exposure);
        List<Chart> charts = new ArrayList<>();
        figures.forEach((name, figure) -> {
            if (Double.isFinite(figure.applyAsDouble(total))) {
                charts.add(new Chart(name, table.name(), name)
                        .over(levels, Experience::level, Experience::exposure, "exposure")
                        .add(name, "both", column(levels, figure)));
            }
        });
        if (charts.isEmpty()) {
            charts.add(new Chart("exposure", table.name(), "exposure")
                    .over(levels, Experience::level, Experience::exposure, "exposure")
                    .add("exposure", "both", column(levels, Experience::exposure)));
        }
        return section(table.name(), "", charts, List.of(Grids.ofResults("", table.levels())));
    }

    private static Section sizes(List<SizeQuantile> quantiles) {
        Chart chart = new Chart("Quantiles", "share of claims", "size")
                .with("percentX")
                .add("size", "both", column(quantiles, SizeQuantile::level), column(quantiles, SizeQuantile::size));
        return section("Claim sizes", "", List.of(chart), List.of(Grids.ofResults("", quantiles)));
    }
}
