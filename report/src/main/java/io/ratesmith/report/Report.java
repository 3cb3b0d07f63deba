package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.WriterOutput;
import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Comparison;
import io.ratesmith.pricing.Exploration;
import io.ratesmith.pricing.FitChecks;
import io.ratesmith.pricing.Impact;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Validation;
import io.ratesmith.pricing.results.ComparisonResult;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.ExplorationResult;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One HTML file that works offline and prints well. It holds summaries, and no policies. */
public final class Report {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

    private final Page page;

    private Report(
            String title,
            String remark,
            Map<String, String> figures,
            List<Diagnostic> warnings,
            List<Section> sections) {
        figures.values().removeIf(String::isEmpty);
        List<Section> filled = sections.stream()
                .map(one -> new Section(
                        one.title(),
                        one.note(),
                        one.charts(),
                        one.tables().stream()
                                .filter(table -> !table.rows().isEmpty())
                                .toList()))
                .filter(one -> !one.charts().isEmpty() || !one.tables().isEmpty())
                .toList();
        page = new Page(title, remark, figures, Diagnostic.messages(warnings), filled);
    }

    /** The report of a tariff analysis, with a remark under its title. */
    public static Report of(Analysis analysis, String remark) {
        AnalysisPage content = new AnalysisPage(analysis);
        return new Report(
                analysis.title().isEmpty() ? "Tariff analysis" : analysis.title(),
                remark,
                content.figures(),
                analysis.diagnostics(),
                content.sections());
    }

    /**
     * The report of one model.
     *
     * @param summary the model's summary, with any tests of terms added
     * @param rows the rows that it was fitted on
     * @param apart the same model fitted on parts of the rows, by name, to be overlaid; or none
     */
    public static Report of(FittedModel model, Node summary, Table rows, Map<String, FittedModel> apart) {
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("rows used", Grids.number((double) model.provenance().rows()));
        List<Section> sections = new ArrayList<>();
        if (model instanceof MeanModel mean) {
            FitStatistics fit = mean.statistics();
            figures.put("edf", Grids.number(fit.edf()));
            boolean isLikelihood =
                    !mean.further().isEmpty() || mean.distribution().model().isPresent();
            figures.put(isLikelihood ? "−2 log-likelihood" : "deviance", Grids.number(fit.deviance()));
            figures.put("dispersion", Grids.number(fit.dispersion()));
            figures.put("aic", Grids.number(fit.aic()));
            figures.put("bic", Grids.number(fit.bic()));
            sections.addAll(overlay("Fitted apart", apart));
            sections.addAll(ModelSections.of(
                    "Model", mean, summary, Validation.of(mean, rows), Optional.of(checks(model, rows))));
        } else if (model instanceof QuantileModel quantiles) {
            sections.add(QuantileSections.of(quantiles));
            sections.add(ValidationSections.errors(Validation.of(model, rows).result()));
        } else if (model instanceof OrdinalModel ordinal) {
            figures.put("log likelihood", Grids.number(ordinal.statistics().logLikelihood()));
            figures.put("aic", Grids.number(ordinal.statistics().aic()));
            figures.put("bic", Grids.number(ordinal.statistics().bic()));
            sections.add(PredictorSections.ordinal("Model: rating factors", ordinal, summary));
            sections.add(ModelSections.estimates("Model", summary));
            sections.add(CheckSections.of(
                    "Model: checks of the grades", checks(model, rows).result(), "grade"));
        }
        sections.add(origin(Map.of("Model", model), rows.source(), summary));
        List<Diagnostic> warnings =
                summary.find("warnings").isPresent() ? Diagnostic.loadAll(summary) : model.diagnostics();
        return new Report("Fitted model", model.provenance().spec().formula().toString(), figures, warnings, sections);
    }

    private static FitChecks checks(FittedModel model, Table rows) {
        return FitChecks.of(model, rows).seed(model.provenance().spec().seed());
    }

    /** The report of a {@link Validation}'s summary. */
    public static Report ofValidation(Node summary, Scorer scorer, Source data) {
        Map<String, String> figures = new LinkedHashMap<>();
        ValidationResult result = Results.load(ValidationResult.class, summary);
        figures.put("rows", Grids.number((double) result.rows()));
        figures.put("actual", Grids.number(result.total().actual()));
        figures.put("expected", Grids.number(result.total().expected()));
        figures.put("gini", Grids.number(result.gini()));
        figures.put("auc", Grids.number(result.auc().orElse(Double.NaN)));
        figures.put("count error", Grids.percent(result.total().countError()));
        figures.put("value error", Grids.percent(result.total().valueError().orElse(Double.NaN)));
        return new Report(
                "Validation",
                chosenRows(summary),
                figures,
                result.diagnostics(),
                List.of(
                        ValidationSections.errors(result),
                        ValidationSections.fit("Predictions against results", result, "exposure"),
                        origin(Map.of("Model", scorer), data, summary)));
    }

    /** The report of a {@link Comparison}'s summary. */
    public static Report ofComparison(Node summary, Map<String, ? extends Scorer> scorers, Source data) {
        ComparisonResult result = Results.load(ComparisonResult.class, summary);
        List<Section> sections = new ArrayList<>(List.of(ComparisonSection.of(result)));
        sections.addAll(overlay("Effects", scorers));
        sections.add(origin(scorers, data, summary));
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("rows", Grids.number((double) result.rows()));
        figures.put("actual", Grids.number(result.actual()));
        return new Report("Comparison", chosenRows(summary), figures, result.diagnostics(), sections);
    }

    /** The report of a choice among terms, as {@code select --json} prints it. */
    public static Report ofSelection(Node summary, Source data) {
        return new Report(
                "Choice of model",
                summary.get("formula").asText(),
                new LinkedHashMap<>(),
                Diagnostic.loadAll(summary),
                List.of(SelectionSection.of(summary), origin(Map.of(), data, summary)));
    }

    /** The report of a {@link DistributionResult}'s summary. */
    public static Report ofDistribution(Node summary, Source data) {
        DistributionResult result = Results.load(DistributionResult.class, summary);
        List<Section> sections = new ArrayList<>(DistributionSections.of(result));
        sections.add(origin(Map.of(), data, summary));
        return new Report(
                "Distribution of " + result.column(),
                chosenRows(summary),
                DistributionSections.figures(result),
                result.diagnostics(),
                sections);
    }

    /** The report of an {@link Impact}'s summary. */
    public static Report ofImpact(Node summary, Tariff tariff, Source data) {
        Map<String, String> figures = new LinkedHashMap<>();
        ImpactResult result = Results.load(ImpactResult.class, summary);
        figures.put("change", Grids.change(result.total().change()));
        figures.put("expected loss ratio", Grids.percent(result.total().newLossRatio()));
        figures.put(
                "loss ratio at the old premiums", Grids.percent(result.total().oldLossRatio()));
        result.retention()
                .ifPresent(kept -> figures.put(
                        "retention", Grids.percent(kept.atNewPremiums().share())));
        figures.put("share paying less", Grids.percent(result.total().sharePayingLess()));
        figures.put("share paying more", Grids.percent(result.total().sharePayingMore()));
        List<Section> sections = new ArrayList<>(ImpactSections.of(result));
        sections.add(origin(Map.of("New tariff", tariff), data, summary));
        return new Report("Impact", chosenRows(summary), figures, result.diagnostics(), sections);
    }

    /** The report of an {@link Exploration}'s summary. */
    public static Report ofExploration(Node summary, Source data) {
        Map<String, String> figures = new LinkedHashMap<>();
        ExplorationResult result = Results.load(ExplorationResult.class, summary);
        Results.save(result.total())
                .asFields()
                .forEach((key, value) -> figures.put(key.replace('_', ' '), Grids.number(value.asNumberOrNaN())));
        List<Section> sections = new ArrayList<>(ExplorationSections.of(result));
        sections.add(origin(Map.of(), data, summary));
        return new Report("Portfolio", chosenRows(summary), figures, result.diagnostics(), sections);
    }

    private static String chosenRows(Node summary) {
        return summary.find("where")
                .map(where -> "On the rows that meet " + where.asText())
                .orElse("");
    }

    // Effects overlay only on one scale.
    private static List<Section> overlay(String title, Map<String, ? extends Scorer> scorers) {
        Map<String, MeanModel> models = new LinkedHashMap<>();
        scorers.forEach((name, scorer) -> {
            if (scorer instanceof MeanModel model) {
                models.put(name, model);
            }
        });
        return models.values().stream()
                                .map(model -> model.link().name())
                                .distinct()
                                .count()
                        == 1
                ? List.of(ModelSections.overlay(title, models))
                : List.of();
    }

    private static Section origin(Map<String, ? extends Scorer> scorers, Source data, Node summary) {
        List<Page.Grid> tables = new ArrayList<>();
        scorers.forEach((name, scorer) -> tables.add(
                Grids.fields(name, scorer.save().pick("specification", "premium", "commercial", "provenance"))));
        tables.add(Grids.fields(
                "This report",
                Node.builder()
                        .put("input", data.name())
                        .put("input_sha256", data.sha256())
                        .putAll(summary.pick("where"))
                        .put("product_version", Ratesmith.version())
                        .build()));
        return section("Specification and provenance", "", List.of(), tables);
    }

    /** Writes the page in UTF-8, and leaves the stream open. */
    public void writeTo(OutputStream stream) throws IOException {
        Writer writer = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
        Map<String, Object> parameters = Map.of(
                "page",
                page,
                "style",
                resource("report.css"),
                "scripts",
                List.of(resource(ECHARTS), resource("report.js")));
        TemplateEngine.createPrecompiled(
                        null, ContentType.Html, Report.class.getClassLoader(), "io.ratesmith.report.internal.generated")
                .render("report.jte", parameters, new WriterOutput(writer));
        writer.flush();
    }

    private static String resource(String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
