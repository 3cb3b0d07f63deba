package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.pricing.results.Selections;
import io.ratesmith.pricing.results.Selections.Line;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** The sections on what lies between the fitted models and the price: the bridge, judgement and commercial terms. */
final class PriceSections {
    private PriceSections() {}

    static Section indication(List<Bridge> bridge, String rows) {
        Chart waterfall = new Chart("From claims paid to premium charged", "", "")
                .waterfall(
                        bridge.stream().map(Bridge::step).toList(),
                        column(bridge, Bridge::amount),
                        bridge.stream().map(Bridge::isTotal).toList());
        DoubleFunction<String> aligned = RecordCells.aligned(column(bridge, Bridge::amount));
        DoubleFunction<String> money = amount -> Double.isFinite(amount) ? aligned.apply(amount) : "";
        return section(
                "Rate indication",
                "Totals over " + rows + ", whose exposure may be that of several years. Each total is the sum of the"
                        + " steps above it.",
                List.of(waterfall),
                List.of(new GridBuilder<>(bridge)
                        .text("step", Bridge::step)
                        .number("adds", step -> step.isTotal() ? Double.NaN : step.amount(), money)
                        .number("total", step -> step.isTotal() ? step.amount() : Double.NaN, money)
                        .captioned("")));
    }

    static Section selections(List<Selections> perils, String inSample) {
        List<Chart> charts = new ArrayList<>();
        List<Page.Grid> tables = new ArrayList<>();
        for (Selections peril : perils) {
            peril.lines().stream()
                    .collect(Collectors.groupingBy(Line::term, LinkedHashMap::new, Collectors.toList()))
                    .forEach((term, lines) -> {
                        if (lines.size() > 1) {
                            charts.add(new Chart(PerilSections.titled(term, peril.peril()), term, "relativity")
                                    .overAnyVolume(lines, Line::level, Line::volume)
                                    .add("selected", "points", column(lines, Line::selected))
                                    .add("fitted", "dashes", column(lines, Line::fitted)));
                        }
                    });
            tables.add(new GridBuilder<>(peril.lines())
                    .text("term", Line::term)
                    .text("level", Line::level)
                    .aligned("volume", Line::volume)
                    .aligned("fitted", Line::fitted)
                    .aligned("selected", Line::selected)
                    .text("why", Line::why)
                    .captioned(PerilSections.titled("Overrides", peril.peril())));
        }
        tables.add(new GridBuilder<>(perils)
                .text("peril", Selections::peril)
                .aligned("deviance, fitted", Selections::fittedDeviance)
                .aligned("deviance, selected", Selections::selectedDeviance)
                .aligned("Gini, fitted", Selections::fittedGini)
                .aligned("Gini, selected", Selections::selectedGini)
                .aligned("factor on the base rate", Selections::baseFactor)
                .captioned("What they cost" + inSample));
        return section(
                "Selected and fitted relativities",
                "The base rate moves to keep the total. A higher deviance and a lower Gini mean a worse fit.",
                charts,
                tables);
    }

    /** A control without a value is priced at its mean. */
    static Section controls(Map<String, Optional<String>> controls) {
        return section(
                "Control variables",
                "These are fitted, so that the other relativities are free of them, but no premium depends on them.",
                List.of(),
                List.of(new GridBuilder<>(List.copyOf(controls.entrySet()))
                        .text("variable", Map.Entry::getKey)
                        .text(
                                "priced at",
                                control -> control.getValue().orElse("the one relativity that keeps the total"))
                        .captioned("")));
    }

    /** The terms as the study names them, and the factor that balances the risk premium. */
    static Section commercial(Node terms, double balance) {
        Map<String, String> lines = new LinkedHashMap<>();
        if (balance != 1) {
            lines.put("factor on the risk premium, to balance the total", Grids.number(balance));
        }
        put(lines, "fixed expense, per unit of exposure", terms.get("fixed_expense"), PriceSections::amount);
        put(lines, "variable expense, of the premium", terms.get("variable_expense"), PriceSections::share);
        put(lines, "profit, of the premium", terms.get("profit"), PriceSections::share);
        terms.find("renewal").ifPresent(limits -> {
            String current = limits.get("current").asText();
            limits.find("up").ifPresent(up -> lines.put("largest increase on " + current, share(up.asNumber())));
            lines.put("largest decrease on " + current, share(limits.get("down").asNumber()));
        });
        put(lines, "minimum premium", terms.get("minimum"), PriceSections::amount);
        put(lines, "rounded to a multiple of", terms.get("round"), PriceSections::amount);
        return section(
                "Commercial terms",
                "The premium is (risk premium + fixed expense) / (1 − variable expense − profit), held within any renewal"
                        + " limits, raised to the minimum, and rounded. The rate indication shows what each adds.",
                List.of(),
                List.of(new GridBuilder<>(List.copyOf(lines.entrySet()))
                        .text("term", Map.Entry::getKey)
                        .text("value", Map.Entry::getValue)
                        .captioned("")));
    }

    private static void put(Map<String, String> lines, String name, Node value, DoubleFunction<String> format) {
        if (value.asNumber() != 0) {
            lines.put(name, format.apply(value.asNumber()));
        }
    }

    // The study's own figures keep their digits.
    private static String amount(double value) {
        return RecordCells.text(Node.of(value));
    }

    private static String share(double value) {
        return amount(100 * value) + "%";
    }
}
