package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.results.ActualAndExpected;
import io.ratesmith.pricing.results.ErrorSpread;
import io.ratesmith.pricing.results.GradeScores;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.pricing.results.ValidationResult.Curve;
import io.ratesmith.pricing.results.ValidationResult.Curves;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.pricing.results.ValidationResult.NormalPlot;
import io.ratesmith.pricing.results.ValidationResult.Thresholds;
import io.ratesmith.pricing.results.ValidationResult.Youden;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The sections that set predictions against what happened. */
final class ValidationSections {
    private ValidationSections() {}

    static Chart actualAgainstExpected(OneWay<ActualAndExpected> table, String volumeName) {
        List<ActualAndExpected> levels = EffectCharts.largest(table.levels(), ActualAndExpected::exposure);
        Chart chart = new Chart(table.name() + ": observed and fitted", table.name(), ratePer(volumeName));
        return withRates(chart.over(levels, ActualAndExpected::level, ActualAndExpected::exposure, volumeName), levels);
    }

    private static String ratePer(String volumeName) {
        return volumeName.equals("rows") ? "rate per row" : "rate per unit of " + volumeName;
    }

    private static Chart withRates(Chart chart, List<ActualAndExpected> levels) {
        return chart.add("fitted", "dashes", column(levels, ActualAndExpected::expectedRate))
                .add("observed", "points", column(levels, ActualAndExpected::actualRate));
    }

    /** Lift, calibration, the Lorenz and ROC curves, and residuals. */
    static Section fit(String title, ValidationResult validation, String volumeName) {
        List<Chart> charts = new ArrayList<>();
        if (validation.curves().isPresent()) {
            Curves curves = validation.curves().get();
            String order = volumeName + ", from the lowest fitted rate";
            List<String> ranks = IntStream.rangeClosed(1, validation.lift().size())
                    .mapToObj(Integer::toString)
                    .toList();
            charts.add(withRates(
                    new Chart("Lift", "tenths of " + order, ratePer(volumeName)).levels(ranks), validation.lift()));
            charts.add(curve(
                    "Lorenz curve: Gini " + Grids.number(validation.gini()),
                    "share of " + order,
                    "share of the actual total",
                    curves.lorenz()));
            charts.add(new Chart("Calibration", "fitted rate", "observed rate")
                    .with("diagonal")
                    .add(
                            "twentieths",
                            "points",
                            column(curves.calibration(), ActualAndExpected::expectedRate),
                            column(curves.calibration(), ActualAndExpected::actualRate)));
            curves.roc().ifPresent(roc -> charts.add(roc(roc, validation)));
            curves.thresholds().ifPresent(rules -> charts.add(thresholds(rules, validation)));
            charts.addAll(residuals(curves));
            validation.by().forEach(table -> charts.add(actualAgainstExpected(table, volumeName)));
        }
        return section(title, "", charts, List.of());
    }

    private static Chart roc(Curve roc, ValidationResult validation) {
        Youden best = validation.youden().orElseThrow();
        return curve(
                        "ROC curve: area " + Grids.number(validation.auc().orElse(Double.NaN)),
                        "1 - specificity",
                        "sensitivity",
                        roc)
                .add("Youden's threshold", "points", new double[] {1 - best.specificity()}, new double[] {
                    best.sensitivity()
                });
    }

    private static Chart thresholds(Thresholds rules, ValidationResult validation) {
        Youden best = validation.youden().orElseThrow();
        double[] thresholds = Chart.numbers(rules.threshold());
        return new Chart(
                        "Youden's index: " + Grids.number(best.index()) + " at " + Grids.number(best.threshold()),
                        "threshold of the probability",
                        "share")
                .with("percentY")
                .set("mark", Node.of(best.threshold()))
                .add("Youden's index", "line", thresholds, Chart.numbers(rules.index()))
                .add("sensitivity", "line", thresholds, Chart.numbers(rules.sensitivity()))
                .add("specificity", "line", thresholds, Chart.numbers(rules.specificity()));
    }

    private static List<Chart> residuals(Curves curves) {
        NormalPlot plot = curves.qq();
        if (plot.x().isEmpty()) {
            return List.of();
        }
        List<ActualAndExpected> groups = curves.residuals();
        return List.of(
                new Chart("Grouped residuals", "fitted rate", "standard deviations")
                        .set("reference", Node.of(0))
                        .add(
                                "residual",
                                "points",
                                column(groups, ActualAndExpected::expectedRate),
                                column(groups, ActualAndExpected::z)),
                new Chart(
                                "QQ plot of " + (plot.grouped() ? "grouped" : "deviance") + " residuals",
                                "normal quantile",
                                "standardised residual")
                        .with("diagonal")
                        .add("residual", "points", Chart.numbers(plot.x()), Chart.numbers(plot.y())));
    }

    private static Chart curve(String caption, String xTitle, String yTitle, Curve curve) {
        return new Chart(caption, xTitle, yTitle)
                .with("diagonal", "percentX", "percentY")
                .add("model", "line", Chart.numbers(curve.x()), Chart.numbers(curve.y()));
    }

    /** The forecast and the errors, of the model beside the flat rate. */
    static Section errors(ValidationResult validation) {
        List<Page.Grid> tables = new ArrayList<>();
        tables.add(Grids.ofResults("Forecast, with 95% prediction intervals", validation.forecast()));
        tables.add(Grids.ofResults("Quantiles", validation.quantiles()));
        validation.youden().ifPresent(youden -> tables.add(Grids.fields("Youden's threshold", Results.save(youden))));
        tables.add(Grids.ofResults("Coverage, with 95% intervals", validation.coverage()));
        tables.add(Grids.ofResults("Coverage by segment", validation.coverageBy()));
        validation.ordinal().ifPresent(scores -> tables.addAll(gradeTables(scores, validation.total())));
        tables.add(spread(validation.spread()));
        tables.add(Grids.ofResults("Errors by fold", validation.folds()));
        tables.add(Grids.ofResults("Errors by block", validation.blocks()));
        List<Chart> charts = new ArrayList<>(errorCharts("fold", Map.of("model", validation.folds())));
        charts.addAll(errorCharts("block", Map.of("model", validation.blocks())));
        charts.addAll(CoverageCharts.of(validation));
        validation.ordinal().ifPresent(scores -> charts.add(grades(scores.grades())));
        return section("Forecast and errors", "", charts, tables);
    }

    static Page.Grid spread(List<ErrorSpread> lines) {
        return new GridBuilder<>(lines)
                .text("over", ErrorSpread::over)
                .text("of", ErrorSpread::of)
                .text("by", ErrorSpread::by)
                .number("parts", line -> (double) line.parts())
                .percent("mean", ErrorSpread::mean)
                .percent("standard deviation", ErrorSpread::stdDeviation)
                .percent("by chance alone", ErrorSpread::chance)
                .percent("mean absolute", ErrorSpread::meanAbsolute)
                .percent("lowest", ErrorSpread::lowest)
                .percent("highest", ErrorSpread::highest)
                .captioned("The spread of the errors");
    }

    private static Chart grades(List<GradeScores.Grade> grades) {
        return new Chart("Observed and expected by grade", "grade", "rows")
                .levels(grades.stream()
                        .map(line -> Numerals.exact(line.grade()))
                        .toList())
                .add("expected", "dashes", column(grades, GradeScores.Grade::expected))
                .add("observed", "points", column(grades, GradeScores.Grade::observed));
    }

    private static List<Page.Grid> gradeTables(GradeScores scores, Errors total) {
        Node figures = Node.builder()
                .put("log_likelihood", total.logLikelihood())
                .putAll(Results.save(scores)
                        .pick("ranked_probability_score", "flat_ranked_probability_score", "accuracy"))
                .build();
        return List.of(
                Grids.fields("Scores of the grades", figures),
                Grids.ofResults("Observed and expected by grade", scores.grades()),
                Grids.of("Confusion", scores.confusionTable()));
    }

    /** The errors of some models in the same parts, beside those of the first one's flat rate. */
    static List<Chart> errorCharts(String split, Map<String, List<Errors>> byModel) {
        List<Errors> all = byModel.values().stream().flatMap(List::stream).toList();
        List<Chart> charts = new ArrayList<>();
        if (all.stream().anyMatch(part -> Double.isFinite(part.countError()))) {
            charts.add(errorChart("count", split, byModel, Errors::countError, Errors::flatCountError));
        }
        if (all.stream().anyMatch(part -> part.valueError().isPresent())) {
            charts.add(errorChart(
                    "value",
                    split,
                    byModel,
                    part -> part.valueError().orElse(Double.NaN),
                    part -> part.flatValueError().orElse(Double.NaN)));
        }
        return charts;
    }

    private static Chart errorChart(
            String quantity,
            String split,
            Map<String, List<Errors>> byModel,
            ToDoubleFunction<Errors> ofModel,
            ToDoubleFunction<Errors> ofFlatRate) {
        List<Errors> first = byModel.values().iterator().next();
        Chart chart = new Chart(quantity + " error by " + split, split, "expected over actual, less 1")
                .levels(first.stream().map(Errors::level).toList())
                .with("percentY")
                .set("reference", Node.of(0));
        byModel.forEach((name, parts) -> chart.add(name, "points", column(parts, ofModel)));
        return chart.add("flat rate", "points", column(first, ofFlatRate));
    }
}
