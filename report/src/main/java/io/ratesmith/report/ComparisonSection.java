package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.ComparisonResult;
import io.ratesmith.pricing.results.ComparisonResult.DoubleLift;
import io.ratesmith.pricing.results.ComparisonResult.ModelErrors;
import io.ratesmith.pricing.results.ComparisonResult.Rates;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The section that sets models side by side. */
final class ComparisonSection {
    private static final String EXPOSURE = "exposure";

    private ComparisonSection() {}

    static Section of(ComparisonResult comparison) {
        List<String> names = comparison.models().stream()
                .map(ComparisonResult.Contender::name)
                .toList();
        List<Chart> charts = new ArrayList<>();
        for (OneWay<DoubleLift> lift : comparison.doubleLift()) {
            List<DoubleLift> bands = lift.levels();
            charts.add(new Chart("Double lift", lift.name() + " over " + names.get(0), "rate")
                    .over(bands, DoubleLift::level, DoubleLift::exposure, EXPOSURE)
                    .add(names.get(0), "both", column(bands, DoubleLift::firstRate))
                    .add(lift.name(), "both", column(bands, DoubleLift::otherRate))
                    .add("observed", "points", column(bands, DoubleLift::actualRate)));
        }
        for (OneWay<Rates> along : comparison.along()) {
            charts.addAll(along(along.name(), along.levels(), names));
        }
        charts.addAll(errors("block", comparison.blocks()));
        charts.addAll(errors("fold", comparison.folds()));
        return section(
                "Side by side",
                comparison.folds().isEmpty() ? "" : "Each row is predicted by refits without its fold.",
                charts,
                List.of(
                        Grids.ofResults("Models", comparison.models()),
                        Grids.ofResults("Likelihood of these rows", comparison.likelihoods()),
                        ValidationSections.spread(comparison.spread()),
                        Grids.ofResults("Errors by block", comparison.blocks()),
                        Grids.ofResults("Errors by fold", comparison.folds())));
    }

    private static List<Chart> errors(String split, List<ModelErrors> lines) {
        Map<String, List<Errors>> byModel = new LinkedHashMap<>();
        lines.forEach(line -> byModel.computeIfAbsent(line.name(), unused -> new ArrayList<>())
                .add(line.errors()));
        return ValidationSections.errorCharts(split, byModel);
    }

    private static List<Chart> along(String variable, List<Rates> levels, List<String> names) {
        Chart rates = new Chart("Rates along " + variable, variable, "rate")
                .over(levels, Rates::level, Rates::exposure, EXPOSURE);
        Chart gaps = new Chart("Difference from " + names.get(0), variable, "difference")
                .over(levels, Rates::level, Rates::exposure, EXPOSURE)
                .with("percentY")
                .set("reference", Node.of(0));
        for (int i = 0; i < names.size(); i++) {
            int model = i;
            rates.add(
                    names.get(model),
                    "line",
                    column(levels, level -> level.rates().get(model)));
            if (model > 0) {
                gaps.add(
                        names.get(model),
                        "line",
                        column(levels, level -> level.differences().get(model - 1)));
            }
        }
        return List.of(rates.add("observed", "points", column(levels, Rates::actualRate)), gaps);
    }
}
