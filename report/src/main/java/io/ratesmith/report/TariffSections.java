package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Predictions;
import io.ratesmith.pricing.ClassTable;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.FullCredibility;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The sections on a tariff as a whole. */
final class TariffSections {
    private static final int CLASSES_DRAWN = 1000;
    private static final int CLASSES_LISTED = 15;
    private static final int LEVELS_LISTED = 30;

    private TariffSections() {}

    static Section rates(String title, Tariff tariff) {
        Set<String> curves = tariff.terms().stream()
                .filter(term -> !term.isCategorical() && term.model().isPresent())
                .map(Term::name)
                .collect(Collectors.toSet());
        List<Rate> rates = tariff.rates();
        // The pure premium's table comes first, if there is one, and then says it all.
        boolean combined = rates.get(0).model() == Role.PURE_PREMIUM;
        Map<List<Object>, List<Rate>> byTerm = new LinkedHashMap<>();
        for (Rate rate : rates) {
            if ((!combined || rate.model() == Role.PURE_PREMIUM) && !curves.contains(rate.term())) {
                byTerm.computeIfAbsent(List.of(rate.model(), rate.term()), unused -> new ArrayList<>())
                        .add(rate);
            }
        }
        List<Node> listed = byTerm.values().stream()
                .filter(levels -> levels.size() <= LEVELS_LISTED)
                .flatMap(List::stream)
                .map(Rate::save)
                .toList();
        String[] keys = combined
                ? new String[] {"term", "level", "volume", "relativity", "lower", "upper", Rate.FITTED, "why"}
                : new String[] {"model", "term", "level", "volume", "relativity", "link", "effect", "std_error"};
        return section(
                title,
                "A relativity per unit is raised to the policy's value. Curves and long factors are drawn below, and listed in full in rates.csv.",
                List.of(),
                List.of(Grids.of("", listed, keys)));
    }

    static Section reconciliation(Reconciliation reconciliation) {
        RecordCells cells = RecordCells.of(reconciliation);
        return section(
                "Reconciliation",
                "From the files as read to what was modelled. The lines above the last add up to it, and left_out.csv lists their rows.",
                List.of(),
                List.of(new Page.Grid("", cells.header(), cells.numeric(), cells.rows())));
    }

    static Section classes(ClassTable classes, Tariff tariff) {
        String principle = tariff.premium().name();
        boolean hasExpenses = tariff.commercial().isPresent();
        int drawn = Math.min(classes.count(), CLASSES_DRAWN);
        Predictions figures = classes.figures().select(IntStream.range(0, drawn).toArray());
        List<Chart> charts = new ArrayList<>();
        if (!principle.equals("net")) {
            charts.add(riskLoads(figures, principle, hasExpenses));
        }
        FullCredibility standard = classes.credibility();
        if (Arrays.stream(figures.column("probability")).anyMatch(Double::isFinite)) {
            charts.add(new Chart(
                            "Credibility by class",
                            "pure premium",
                            "chance of being within " + Grids.percent(standard.tolerance()))
                    .with("percentY")
                    .set("reference", Node.of(standard.probability()))
                    .add("class", "points", figures.column(Tariff.PURE_PREMIUM), figures.column("probability")));
        }
        Page.Grid largest = Grids.of(
                "The largest classes",
                classes.largest(CLASSES_LISTED).asList(),
                "levels",
                "exposure",
                "pure_premium",
                "adjusted_level",
                "quantile",
                hasExpenses ? Tariff.RISK_PREMIUM : Tariff.PREMIUM,
                hasExpenses ? Tariff.PREMIUM : "flat_premium",
                "probability",
                "variance",
                "extra_exposure");
        String threshold = Double.isFinite(standard.varianceThreshold())
                ? " A class is fully credible up to a variance of " + Numerals.rounded(standard.varianceThreshold(), 3)
                        + "."
                : "";
        return section(
                "Risk loads and credibility by class",
                "The largest " + Numerals.amount(drawn) + " of " + Numerals.amount(classes.count())
                        + " risk classes. classes.csv has them all." + threshold,
                charts,
                List.of(largest));
    }

    // The flat premium takes in any expenses, and is then no measure for a risk load.
    private static Chart riskLoads(Predictions figures, String principle, boolean hasExpenses) {
        double[] pure = figures.column(Tariff.PURE_PREMIUM);
        double[] premiums = figures.column(hasExpenses ? Tariff.RISK_PREMIUM : Tariff.PREMIUM);
        double[] loads = new double[pure.length];
        Arrays.setAll(loads, i -> premiums[i] / pure[i] - 1);
        Chart chart = new Chart("Risk load by class", "pure premium", "load on the pure premium")
                .with("percentY")
                .add(principle, "points", pure, loads);
        if (hasExpenses) {
            return chart;
        }
        int[] ends = {Vectors.largest(Vectors.times(pure, -1)), Vectors.largest(pure)};
        double flatLoad = figures.column("flat_premium")[ends[0]] / pure[ends[0]] - 1;
        return chart.add("flat loading", "line", Vectors.select(pure, ends), Vectors.filled(2, flatLoad));
    }
}
