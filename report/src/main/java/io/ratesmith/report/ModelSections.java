package io.ratesmith.report;

import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Validation;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sections that describe fitted models. */
final class ModelSections {
    private static final int MOST_COEFFICIENT_CHARTS = 24;

    private ModelSections() {}

    /** Each term's effect beside its observed and fitted rates, then validation, smoothness and coefficients. */
    static List<Section> of(String title, MeanModel model, Node summary, Table rows) {
        Validation validation = Validation.of(model, rows);
        Map<String, Node> observed = validation.alongTerms();
        EffectCharts drawer = new EffectCharts(model);
        List<Chart> charts = new ArrayList<>();
        List<Chart> lone = new ArrayList<>();
        for (Effect effect : model.effects()) {
            List<Chart> own = new ArrayList<>(drawer.of(Map.of("", effect)));
            Optional.ofNullable(observed.get(effect.term().name()))
                    .ifPresent(table -> own.add(ValidationSections.actualAgainstExpected(table, drawer.volumeName())));
            // A lone chart goes last, so that pairs stay side by side.
            (own.size() % 2 == 0 ? charts : lone).addAll(own);
        }
        charts.addAll(lone);
        List<Section> sections = new ArrayList<>();
        sections.add(section(
                title + ": rating factors",
                "Each term's effect with its 95% interval, all else held equal; then the observed and the fitted rate along it.",
                charts,
                List.of()));
        sections.add(ValidationSections.fit(
                title + ": validation on the fitted rows", validation.summary(), drawer.volumeName()));
        summary.find("traces")
                .ifPresent(traces -> sections.add(section(
                        title + ": smoothness",
                        "The criterion along each smoothing parameter, with the chosen one marked.",
                        traces.asList().stream()
                                .limit(MOST_COEFFICIENT_CHARTS)
                                .flatMap(ModelSections::trace)
                                .toList(),
                        List.of(Grids.of("Smooths", summary.get("smooths").asList())))));
        List<Page.Grid> tables = new ArrayList<>();
        Map<String, String> captions = new TreeMap<>(Map.of(
                "anova",
                "Tests of whole terms",
                "coefficients",
                "Coefficients",
                "credibility",
                "Credibility terms",
                "interactions",
                "Candidate interactions"));
        captions.forEach((key, caption) -> summary.find(key)
                .filter(records -> !records.asList().isEmpty())
                .ifPresent(records -> tables.add(Grids.of(caption, records.asList()))));
        tables.add(Grids.fields(
                "Fit",
                summary.pick(
                        "family",
                        "link",
                        "parameters",
                        "rows_used",
                        "deviance",
                        "null_deviance",
                        "edf",
                        "dispersion",
                        "log_likelihood",
                        "aic",
                        "bic")));
        sections.add(section(title + ": estimates", "", List.of(), tables));
        return sections;
    }

    static Section section(String title, String note, List<Chart> charts, List<Page.Grid> tables) {
        return new Section(title, note, charts.stream().map(Chart::figure).toList(), tables);
    }

    private static Stream<Chart> trace(Node trace) {
        String name = trace.get("name").asText();
        String criterion = trace.get("criterion").asText();
        double[] lambdas = Chart.numbers(trace.get("lambda"));
        double[] values = Chart.numbers(trace.get("value"));
        boolean relative = criterion.equals("reml");
        double lowest = relative ? Arrays.stream(values).min().orElse(0) : 0;
        String yTitle = criterion.equals("lcurve")
                ? "curvature"
                : criterion.toUpperCase(Locale.ROOT) + (relative ? ", above its least" : "");
        Chart along = new Chart(name, "lambda", yTitle)
                .with("logX")
                .add(
                        criterion,
                        "both",
                        lambdas,
                        Arrays.stream(values).map(value -> value - lowest).toArray());
        if (lambdas.length > 0 && trace.get("chosen").asNumber() <= lambdas[lambdas.length - 1]) {
            along.set("mark", trace.get("chosen"));
        }
        return Stream.concat(
                Stream.of(along),
                trace.find("roughness").stream()
                        .map(roughness -> new Chart(name + ": L-curve", "deviance", "roughness")
                                .with("logY")
                                .add(
                                        "L-curve",
                                        "both",
                                        Chart.numbers(trace.get("deviance")),
                                        Chart.numbers(roughness))));
    }

    /** The terms that several models share, drawn over each other, and their coefficients side by side. */
    static Section overlay(String title, Map<String, MeanModel> models) {
        Map<String, Map<String, Effect>> byTerm = new LinkedHashMap<>();
        Map<String, Node.Builder> byCoefficient = new LinkedHashMap<>();
        models.forEach((name, model) -> {
            model.effects()
                    .forEach(effect -> byTerm.computeIfAbsent(
                                    effect.term().name() + effect.term().kind(), unused -> new LinkedHashMap<>())
                            .put(name, effect));
            model.coefficients()
                    .forEach(one -> byCoefficient
                            .computeIfAbsent(one.name(), key -> Node.builder().put("coefficient", key))
                            .put(name, one.estimate()));
        });
        EffectCharts drawer = new EffectCharts(models.values().iterator().next());
        List<Chart> charts = new ArrayList<>(byTerm.values().stream()
                .flatMap(effects -> drawer.of(effects).stream())
                .toList());
        List<String> names = byCoefficient.keySet().stream()
                .filter(name -> !name.equals("(Intercept)"))
                .limit(40)
                .toList();
        Chart coefficients =
                new Chart("Coefficients", "", "estimate").levels(names).set("reference", Node.of(0));
        models.forEach((name, model) -> {
            Map<String, Node> own = model.coefficients().stream()
                    .collect(Collectors.toMap(Coefficient::name, Coefficient::save, (a, b) -> a));
            withInterval(
                    coefficients,
                    name,
                    "points",
                    new double[0],
                    names.stream()
                            .map(key -> own.getOrDefault(key, Node.builder().build()))
                            .toList());
        });
        if (!names.isEmpty()) {
            charts.add(coefficients);
        }
        return section(
                title,
                "Effects with their 95% intervals.",
                charts,
                List.of(Grids.of(
                        "Coefficients",
                        byCoefficient.values().stream().map(Node.Builder::build).toList())));
    }

    /** Each coefficient across the levels of a quantile regression. */
    static Section quantiles(Node summary) {
        List<Node> levels = summary.get("quantiles").asList();
        List<Node> first = levels.get(0).get("coefficients").asList();
        List<Chart> charts = new ArrayList<>();
        for (int j = 0; levels.size() > 1 && j < Math.min(first.size(), MOST_COEFFICIENT_CHARTS); j++) {
            int column = j;
            Chart chart = new Chart(first.get(j).get("name").asText(), "quantile level", "coefficient")
                    .set("reference", Node.of(0));
            charts.add(withInterval(
                    chart,
                    "coefficient",
                    "line",
                    Chart.column(levels, "tau"),
                    levels.stream()
                            .map(level -> level.get("coefficients").asList().get(column))
                            .toList()));
        }
        Page.Grid table = levels.size() > 1
                ? Grids.of("Levels", levels.size() > 30 ? List.of() : levels, "tau", "objective", "pseudo_r2")
                : Grids.of("Coefficients", first);
        return section(
                "Coefficients across quantile levels",
                "A coefficient that rises with the level means a heavier tail, not only a larger loss.",
                charts,
                List.of(table));
    }

    private static Chart withInterval(Chart chart, String name, String style, double[] x, List<Node> coefficients) {
        double[] estimates = Chart.column(coefficients, "estimate");
        double[] errors = Chart.column(coefficients, "std_error");
        return chart.add(
                name,
                style,
                x,
                estimates,
                Vectors.plus(estimates, -1.96, errors),
                Vectors.plus(estimates, 1.96, errors));
    }
}
