package io.ratesmith.report;

import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Tuning;
import io.ratesmith.pricing.FitChecks;
import io.ratesmith.pricing.Validation;
import io.ratesmith.pricing.results.ActualAndExpected;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.pricing.results.PartialPoint;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The sections that describe fitted models. */
final class ModelSections {
    private static final int MOST_COEFFICIENT_CHARTS = 24;
    // Every study writes a report, which the checks of a larger model would hold up. That of a fit always has them.
    private static final int MOST_ROWS_CHECKED = 100_000;
    private static final int MOST_COEFFICIENTS_OVERLAID = 40;
    private static final double ERRORS_IN_HALF_INTERVAL = 1.96;
    private static final Coefficient ABSENT = new Coefficient("", Double.NaN, Double.NaN, Double.NaN);

    private ModelSections() {}

    /** Each term's effect beside its observed and fitted rates, then validation, smoothness and coefficients. */
    static List<Section> of(String title, MeanModel model, Node summary, Validation validation) {
        boolean isSmall = model.statistics().rows() <= MOST_ROWS_CHECKED;
        return of(title, model, summary, validation, isSmall ? Optional.of(validation.checks()) : Optional.empty());
    }

    /** The same with any checks of the family, and then with partial residuals among the effects. */
    static List<Section> of(
            String title, MeanModel model, Node summary, Validation validation, Optional<FitChecks> checks) {
        Map<String, List<PartialPoint>> partial =
                checks.map(FitChecks::partialPoints).orElse(Map.of());
        Map<String, OneWay<ActualAndExpected>> observed = validation.alongTerms();
        EffectCharts drawer = new EffectCharts(model);
        List<Chart> charts = new ArrayList<>();
        List<Chart> lone = new ArrayList<>();
        for (Effect effect : model.effects()) {
            List<Chart> own = new ArrayList<>(
                    drawer.of(effect, partial.getOrDefault(effect.term().name(), List.of())));
            Optional.ofNullable(observed.get(effect.term().name()))
                    .ifPresent(table -> own.add(ValidationSections.actualAgainstExpected(table, drawer.volumeName())));
            // A lone chart goes last, so that pairs stay side by side.
            (own.size() % 2 == 0 ? charts : lone).addAll(own);
        }
        charts.addAll(lone);
        List<Section> sections = new ArrayList<>();
        sections.add(section(
                title + ": rating factors",
                "Each term's effect with its 95% interval, all else held equal; then the observed and the fitted rate along it."
                        + (model.further().containsKey(MeanModel.Further.ZERO)
                                ? " The effects are those on the count of the policies at risk."
                                : "")
                        + (partial.values().stream().allMatch(List::isEmpty)
                                ? ""
                                : " Partial residuals are means over bands of equal weight: where they stray from a line, the term has the wrong shape."),
                charts,
                List.of()));
        sections.addAll(PredictorSections.further(title, model));
        sections.add(ValidationSections.fit(
                title + ": validation on the fitted rows", validation.result(), drawer.volumeName()));
        checks.ifPresent(
                own -> sections.add(CheckSections.of(title + ": checks of the family", own.result(), "count")));
        sections.add(smoothness(title + ": smoothness", model.tuning()));
        sections.add(estimates(title, summary));
        return sections;
    }

    static Section smoothness(String title, Tuning tuning) {
        return section(
                title,
                "The criterion along each smoothing parameter, with the chosen one marked.",
                tuning.traces().stream()
                        .limit(MOST_COEFFICIENT_CHARTS)
                        .flatMap(trace -> traces(trace).stream())
                        .toList(),
                List.of(Grids.of(
                        "Smooths",
                        tuning.smooths().stream().map(Tuning.Smooth::save).toList())));
    }

    /** The tables of a model's summary. */
    static Section estimates(String title, Node summary) {
        List<Page.Grid> tables = new ArrayList<>();
        Map<String, String> captions = new TreeMap<>(Map.of(
                "anova",
                "Tests of whole terms",
                "coefficients",
                "Coefficients",
                "credibility",
                "Credibility terms",
                "cross_validation",
                "Cross-validation of the smoothness",
                "interactions",
                "Candidate interactions"));
        captions.forEach((key, caption) -> summary.find(key)
                .filter(records -> !records.asList().isEmpty())
                .ifPresent(records -> tables.add(Grids.of(caption, records.asList()))));
        summary.find("excess_zeros_test")
                .ifPresent(test -> tables.add(Grids.of("Likelihood ratio test of the excess zeros", List.of(test))));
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
        return section(title + ": estimates", "", List.of(), tables);
    }

    static Section section(String title, String note, List<Chart> charts, List<Page.Grid> tables) {
        return new Section(title, note, charts.stream().map(Chart::figure).toList(), tables);
    }

    private static List<Chart> traces(Tuning.Trace trace) {
        String criterion = trace.criterion();
        double[] lambdas = Chart.numbers(trace.lambdas());
        double[] values = Chart.numbers(trace.values());
        boolean relative = criterion.equals("reml");
        double lowest = relative ? Arrays.stream(values).min().orElse(0) : 0;
        String yTitle = criterion.equals("lcurve")
                ? "curvature"
                : criterion.toUpperCase(Locale.ROOT) + (relative ? ", above its least" : "");
        Chart along = new Chart(trace.name(), "lambda", yTitle)
                .with("logX")
                .add(
                        criterion,
                        "both",
                        lambdas,
                        Arrays.stream(values).map(value -> value - lowest).toArray());
        if (lambdas.length > 0 && trace.chosen() <= lambdas[lambdas.length - 1]) {
            along.set("mark", Node.of(trace.chosen()));
        }
        if (trace.roughness().isEmpty()) {
            return List.of(along);
        }
        return List.of(
                along,
                new Chart(trace.name() + ": L-curve", "deviance", "roughness")
                        .with("logY")
                        .add("L-curve", "both", Chart.numbers(trace.deviances()), Chart.numbers(trace.roughness())));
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
                .limit(MOST_COEFFICIENTS_OVERLAID)
                .toList();
        Chart coefficients =
                new Chart("Coefficients", "", "estimate").levels(names).set("reference", Node.of(0));
        models.forEach((name, model) -> {
            Map<String, Coefficient> own =
                    model.coefficients().stream().collect(Collectors.toMap(Coefficient::name, one -> one, (a, b) -> a));
            withInterval(
                    coefficients,
                    name,
                    "points",
                    new double[0],
                    names.stream().map(key -> own.getOrDefault(key, ABSENT)).toList());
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

    static Chart withInterval(Chart chart, String name, String style, double[] x, List<Coefficient> coefficients) {
        double[] estimates = Chart.column(coefficients, Coefficient::estimate);
        double[] errors = Chart.column(coefficients, Coefficient::stdError);
        return chart.add(
                name,
                style,
                x,
                estimates,
                Vectors.plus(estimates, -ERRORS_IN_HALF_INTERVAL, errors),
                Vectors.plus(estimates, ERRORS_IN_HALF_INTERVAL, errors));
    }
}
