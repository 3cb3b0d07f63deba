package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sections that set predictions, or plain experience, against what happened. */
final class ValidationSections {
    private static final String EXPOSURE = "exposure";

    private ValidationSections() {}

    private static List<Node> largest(Node table) {
        List<Node> levels = table.get("levels").asList();
        return Arrays.stream(EffectCharts.largest(Chart.column(levels, EXPOSURE)))
                .mapToObj(levels::get)
                .toList();
    }

    static Chart actualAgainstExpected(Node table, String volumeName) {
        List<Node> levels = largest(table);
        String name = table.get("name").asText();
        return rates(
                Chart.overLevels(
                        name + ": observed and fitted", name, "rate per " + unit(volumeName), levels, volumeName),
                levels);
    }

    private static String unit(String volumeName) {
        return volumeName.equals("rows") ? "row" : "unit of " + volumeName;
    }

    private static Chart rates(Chart chart, List<Node> levels) {
        return chart.add("fitted", "dashes", Chart.column(levels, "expected_rate"))
                .add("observed", "points", Chart.column(levels, "actual_rate"));
    }

    /** Lift, calibration, the Lorenz and ROC curves, and residuals. */
    static Section fit(String title, Node validation, String volumeName) {
        List<Chart> charts = new ArrayList<>();
        validation.find("curves").ifPresent(curves -> {
            List<Node> lift = validation.get("lift").asList();
            List<String> ranks = IntStream.rangeClosed(1, lift.size())
                    .mapToObj(Integer::toString)
                    .toList();
            charts.add(rates(
                    new Chart(
                                    "Lift",
                                    "tenths of " + volumeName + ", from the lowest fitted rate",
                                    "rate per " + unit(volumeName))
                            .levels(ranks),
                    lift));
            charts.add(curve(
                    "Lorenz curve: Gini " + Grids.number(validation.get("gini").asNumberOrNaN()),
                    "share of " + volumeName + ", from the lowest fitted rate",
                    "share of the actual total",
                    curves.get("lorenz")));
            List<Node> bands = curves.get("calibration").asList();
            charts.add(new Chart("Calibration", "fitted rate", "observed rate")
                    .with("diagonal")
                    .add(
                            "twentieths",
                            "points",
                            Chart.column(bands, "expected_rate"),
                            Chart.column(bands, "actual_rate")));
            curves.find("roc")
                    .ifPresent(roc -> charts.add(curve(
                                    "ROC curve: area "
                                            + Grids.number(validation.get("auc").asNumberOrNaN()),
                                    "1 - specificity",
                                    "sensitivity",
                                    roc)
                            .add(
                                    "Youden's threshold",
                                    "points",
                                    new double[] {
                                        1
                                                - validation
                                                        .get("youden")
                                                        .get("specificity")
                                                        .asNumberOrNaN()
                                    },
                                    new double[] {
                                        validation
                                                .get("youden")
                                                .get("sensitivity")
                                                .asNumberOrNaN()
                                    })));
            Node qq = curves.get("qq");
            if (!qq.get("x").asList().isEmpty()) {
                List<Node> groups = curves.get("residuals").asList();
                charts.add(new Chart("Grouped residuals", "fitted rate", "standard deviations")
                        .set("reference", Node.of(0))
                        .add("residual", "points", Chart.column(groups, "expected_rate"), Chart.column(groups, "z")));
                charts.add(new Chart(
                                "QQ plot of " + (qq.get("grouped").asFlag() ? "grouped" : "deviance") + " residuals",
                                "normal quantile",
                                "standardised residual")
                        .with("diagonal")
                        .add("residual", "points", Chart.numbers(qq.get("x")), Chart.numbers(qq.get("y"))));
            }
            validation.get("by").asList().forEach(table -> charts.add(actualAgainstExpected(table, volumeName)));
        });
        return section(title, "", charts, List.of());
    }

    private static Chart curve(String caption, String xTitle, String yTitle, Node curve) {
        return new Chart(caption, xTitle, yTitle)
                .with("diagonal", "percentX", "percentY")
                .add("model", "line", Chart.numbers(curve.get("x")), Chart.numbers(curve.get("y")));
    }

    /** The forecast and the errors, of the model beside the flat rate. */
    static Section errors(Node validation) {
        List<Chart> charts = new ArrayList<>();
        List<Page.Grid> tables = new ArrayList<>();
        validation
                .find("forecast")
                .ifPresent(
                        records -> tables.add(Grids.of("Forecast, with 95% prediction intervals", records.asList())));
        validation.find("quantiles").ifPresent(records -> tables.add(Grids.of("Quantiles", records.asList())));
        validation.find("youden").ifPresent(youden -> tables.add(Grids.fields("Youden's threshold", youden)));
        for (String split : List.of("fold", "block")) {
            List<Node> parts = validation.find(split + "s").map(Node::asList).orElse(List.of());
            for (String error : List.of("count_error", "value_error")) {
                if (!parts.isEmpty() && parts.get(0).find(error).isPresent()) {
                    charts.add(
                            new Chart(error.replace('_', ' ') + " by " + split, split, "expected over actual, less 1")
                                    .levels(parts.stream()
                                            .map(part -> part.get("level").asText())
                                            .toList())
                                    .with("percentY")
                                    .set("reference", Node.of(0))
                                    .add("model", "points", Chart.column(parts, error))
                                    .add("flat rate", "points", Chart.column(parts, "flat_" + error)));
                }
            }
            tables.add(Grids.of("Errors by " + split, parts));
        }
        return section("Forecast and errors", "", charts, tables);
    }

    static Section comparison(Node comparison) {
        List<String> names = comparison.get("models").asList().stream()
                .map(model -> model.get("name").asText())
                .toList();
        List<Chart> charts = new ArrayList<>();
        for (Node lift : comparison.get("double_lift").asList()) {
            List<Node> bands = lift.get("levels").asList();
            charts.add(Chart.overLevels(
                            "Double lift", lift.get("name").asText() + " over " + names.get(0), "rate", bands, EXPOSURE)
                    .add(names.get(0), "both", Chart.column(bands, "first_rate"))
                    .add(lift.get("name").asText(), "both", Chart.column(bands, "other_rate"))
                    .add("observed", "points", Chart.column(bands, "actual_rate")));
        }
        for (Node along : comparison.get("along").asList()) {
            List<Node> levels = along.get("levels").asList();
            String variable = along.get("name").asText();
            Chart rates = Chart.overLevels("Rates along " + variable, variable, "rate", levels, EXPOSURE);
            Chart gaps = Chart.overLevels("Difference from " + names.get(0), variable, "difference", levels, EXPOSURE)
                    .with("percentY")
                    .set("reference", Node.of(0));
            BiFunction<String, Integer, double[]> item = (key, index) -> levels.stream()
                    .mapToDouble(level -> Chart.numbers(level.get(key))[index])
                    .toArray();
            IntStream.range(0, names.size()).forEach(i -> rates.add(names.get(i), "line", item.apply("rates", i)));
            IntStream.range(1, names.size())
                    .forEach(i -> gaps.add(names.get(i), "line", item.apply("differences", i - 1)));
            charts.addAll(List.of(rates.add("observed", "points", Chart.column(levels, "actual_rate")), gaps));
        }
        return section(
                "Side by side",
                "",
                charts,
                List.of(Grids.of("Models", comparison.get("models").asList())));
    }

    static List<Section> exploration(Node exploration) {
        List<Section> sections = new ArrayList<>();
        for (Node table : exploration.get("tables").asList()) {
            String name = table.get("name").asText();
            List<Node> levels = largest(table);
            List<Chart> charts = Stream.of("frequency", "severity", "pure_premium")
                    .filter(key -> exploration.get("total").find(key).isPresent())
                    .map(key -> Chart.overLevels(key.replace('_', ' '), name, key.replace('_', ' '), levels, EXPOSURE)
                            .add(key.replace('_', ' '), "both", Chart.column(levels, key)))
                    .toList();
            sections.add(section(
                    name, "", charts, List.of(Grids.of("", table.get("levels").asList()))));
        }
        exploration
                .find("claim_size")
                .map(sizes -> sizes.get("quantiles").asList())
                .ifPresent(quantiles -> sections.add(section(
                        "Claim sizes",
                        "",
                        List.of(new Chart("Quantiles", "share of claims", "size")
                                .with("percentX")
                                .add(
                                        "size",
                                        "both",
                                        Chart.column(quantiles, "level"),
                                        Chart.column(quantiles, "size"))),
                        List.of(Grids.of("", quantiles)))));
        sections.add(section(
                "Overdispersion",
                "Against one Poisson rate for all rows.",
                List.of(),
                List.of(Grids.fields("", exploration.get("overdispersion")))));
        return sections;
    }
}
