package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;
import static io.ratesmith.report.PerilSections.titled;

import io.ratesmith.Node;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Totals;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What the report of a study holds, in its order: the verdict, the price, the records, and then the models. */
final class AnalysisPage {
    private final Analysis analysis;
    private final Tariff tariff;
    // A tariff that names no perils is its own only one.
    private final Map<String, Tariff> perils;
    private final ValidationResult fitted;
    private final String inSample;
    private final String allRows;

    AnalysisPage(Analysis analysis) {
        this.analysis = analysis;
        this.tariff = analysis.tariff();
        this.perils = tariff.perils().isEmpty() ? Map.of("", tariff) : tariff.perils();
        this.fitted = analysis.validation().result();
        this.inSample = analysis.holdout().isPresent() ? ", in sample" : "";
        this.allRows = analysis.holdout().isPresent() ? "all policies, in sample and held out" : "all policies";
    }

    Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        analysis.impact().map(ImpactResult::total).ifPresent(total -> {
            figures.put("overall change", Grids.change(total.change()));
            figures.put("expected loss ratio", Grids.percent(total.newLossRatio()));
        });
        analysis.holdout().ifPresent(held -> {
            figures.put("Gini, held out", Grids.number(held.gini()));
            figures.put(
                    "expected over actual loss, held out",
                    Grids.percent(held.total().expected() / held.total().actual()));
        });
        analysis.impact()
                .ifPresent(impact -> figures.put(
                        "loss ratio at the old premiums",
                        Grids.percent(impact.total().oldLossRatio())));
        Totals totals = analysis.totals();
        figures.put("Gini" + inSample, Grids.number(fitted.gini()));
        if (analysis.holdout().isPresent()) {
            figures.put(
                    "expected over actual loss" + inSample,
                    Grids.percent(fitted.total().expected() / fitted.total().actual()));
        } else {
            figures.put("modelled over actual loss", Grids.percent(totals.modelled() / totals.actual()));
        }
        figures.put("policies", Grids.number(analysis.policies().rowCount()));
        figures.put("exposure", Grids.number(totals.exposure()));
        if (perils.size() == 1) {
            figures.put("base rate", Grids.number(tariff.baseRate()));
        }
        figures.put("average premium", Grids.number(totals.premium() / totals.exposure()));
        figures.put("total premium", Grids.number(totals.premium()));
        figures.put(
                "exposure fully credible" + inSample,
                Grids.percent(analysis.classes().credibility().fullExposureShare()));
        return figures;
    }

    List<Section> sections() {
        List<Section> sections = new ArrayList<>();
        List<Section> impact = analysis.impact().map(ImpactSections::of).orElse(List.of());
        Section reconciliation =
                TariffSections.reconciliation(analysis.records().reconciliation());
        if (isReview()) {
            sections.add(PriceSections.indication(analysis.bridge(), allRows));
            analysis.holdout()
                    .ifPresent(held -> sections.add(
                            ValidationSections.fit("The tariff on the rows that were held out", held, "exposure")));
            sections.addAll(impact);
            sections.addAll(price());
            sections.add(reconciliation);
        } else {
            sections.add(TariffSections.rates("Rate table", tariff));
            sections.add(reconciliation);
            sections.addAll(impact);
        }
        sections.add(TailSections.ofStudy(analysis.tails(), inSample));
        sections.addAll(models());
        sections.add(TariffSections.classes(analysis.classes(), tariff));
        sections.addAll(PrincipleSections.sideBySide(analysis.classes()));
        sections.add(PrincipleSections.exceedances(analysis.exceedances()));
        sections.add(origin());
        return sections;
    }

    // A study that only fits and loads one peril leads with its rate table.
    private boolean isReview() {
        return analysis.holdout().isPresent()
                || !tariff.perils().isEmpty()
                || !analysis.tails().isEmpty()
                || !analysis.trends().isEmpty()
                || !analysis.selections().isEmpty()
                || !analysis.controls().isEmpty()
                || tariff.commercial().isPresent();
    }

    private List<Section> price() {
        List<Section> sections = new ArrayList<>();
        if (!tariff.perils().isEmpty()) {
            sections.add(PerilSections.totals(analysis.perils(), allRows));
        }
        perils.forEach((name, peril) -> sections.add(TariffSections.rates(titled("Rate table", name), peril)));
        sections.add(PerilSections.trends(analysis.trends(), tariff.provenance(), allRows));
        sections.add(PriceSections.selections(analysis.selections(), inSample));
        sections.add(PriceSections.controls(analysis.controls()));
        tariff.commercial()
                .ifPresent(terms ->
                        sections.add(PriceSections.commercial(tariff.settings().get("commercial"), terms.balance())));
        return sections;
    }

    private List<Section> models() {
        List<Section> sections = new ArrayList<>();
        perils.forEach((name, peril) -> peril.models()
                .forEach((role, model) -> sections.addAll(ModelSections.of(
                        title(role, name) + inSample, model, model.summary(), analysis.validation(name, role)))));
        if (perils.size() > 1 || tariff.models().size() > 1) {
            sections.add(ValidationSections.fit("The tariff against the actual loss" + inSample, fitted, "exposure"));
        }
        analysis.quantileCoefficients()
                .forEach(stage -> sections.add(
                        QuantileSections.of(titled(QuantileSections.TITLE, stage.peril()) + inSample, stage)));
        return sections;
    }

    private static String title(Role role, String peril) {
        String words = role.key().replace('_', ' ');
        return titled(words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1), peril);
    }

    private Section origin() {
        List<Page.Grid> tables = new ArrayList<>();
        perils.forEach((name, peril) -> {
            peril.models()
                    .forEach((role, model) -> tables.add(Grids.fields(
                            title(role, name), model.provenance().spec().save())));
            peril.quantileModel()
                    .ifPresent(model -> tables.add(Grids.fields(
                            titled("Quantile", name),
                            model.provenance().spec().without("tau").save())));
        });
        Node settings = analysis.settings()
                .pick("premium", "quantile", "excess_factor", "balance_factor", "base_levels", "claims", "totals");
        tables.add(Grids.fields("Premium and totals", settings));
        tables.add(Grids.fields("Inputs", tariff.provenance()));
        return section("Specification and provenance", "", List.of(), tables);
    }
}
