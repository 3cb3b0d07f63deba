package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.DistributionSections.grid;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Cap;
import io.ratesmith.pricing.results.DistributionResult.MeanExcess;
import io.ratesmith.pricing.results.DistributionResult.Tail;
import io.ratesmith.pricing.results.TailExcess;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The sections on large claims: where their tail begins, how it fits, and what lies above a cap. */
final class TailSections {
    private TailSections() {}

    static List<Section> of(DistributionResult result) {
        return List.of(thresholds(result.meanExcess(), result.tail()), caps(result));
    }

    private static Section thresholds(List<MeanExcess> points, Optional<Tail> tail) {
        double[] thresholds = column(points, MeanExcess::threshold);
        Chart mean = new Chart("Mean excess", "threshold", "mean excess")
                .add(
                        "observed",
                        "line",
                        thresholds,
                        column(points, MeanExcess::meanExcess),
                        column(points, MeanExcess::lower),
                        column(points, MeanExcess::upper));
        Chart shape = new Chart("Shape of a tail above each threshold", "threshold", "shape")
                .with("logX")
                .add(
                        "shape",
                        "line",
                        thresholds,
                        column(points, MeanExcess::shape),
                        column(points, MeanExcess::shapeLower),
                        column(points, MeanExcess::shapeUpper));
        tail.ifPresent(fitted -> {
            mean.set("mark", Node.of(fitted.threshold()))
                    .add("from the tail", "line", thresholds, column(points, MeanExcess::fromTail));
            shape.set("mark", Node.of(fitted.threshold()));
        });
        return section(
                "Choosing a threshold",
                "A generalised Pareto tail holds from where the mean excess runs straight and the shape stays level."
                        + " The bands are 95% intervals.",
                points.size() < 2 ? List.of() : List.of(mean, shape),
                List.of());
    }

    private static Section caps(DistributionResult result) {
        List<Cap> caps = result.caps();
        double[] amounts = column(caps, Cap::cap);
        Chart cost = new Chart("Cost above each cap", "cap", "cost above it")
                .with("logX")
                .add("observed", "both", amounts, column(caps, Cap::observed));
        List<Chart> charts = new ArrayList<>(List.of(cost));
        List<Page.Grid> tables = new ArrayList<>();
        result.tail().ifPresent(fitted -> {
            cost.add("from the tail", "both", amounts, column(caps, Cap::fromTail));
            charts.add(DistributionSections.quantilePlot("QQ plot of the tail", "tail", fitted.quantiles()));
            tables.add(grid("Generalised Pareto tail", DistributionCells.tail(fitted)));
        });
        tables.add(grid("Cost above each cap", DistributionCells.caps(result)));
        return section(
                "Large claims", "A factor gives the cost above the cap back to the capped cost.", charts, tables);
    }

    /** Of a study whose perils take their excess from a tail. */
    static Section ofStudy(List<TailExcess> perils, String inSample) {
        List<Chart> charts = new ArrayList<>();
        List<Page.Grid> tables = new ArrayList<>();
        tables.add(new GridBuilder<>(perils)
                .text("peril", TailExcess::peril)
                .number("cap", TailExcess::cap)
                .number("capped cost", TailExcess::cappedCost)
                .number("above the cap, observed", TailExcess::observed)
                .number("from the tail", TailExcess::fromTail)
                .number("std error", TailExcess::stdError)
                .captioned(""));
        for (TailExcess peril : perils) {
            charts.add(DistributionSections.quantilePlot(
                    PerilSections.titled("QQ plot of the tail", peril.peril()),
                    "tail",
                    peril.tail().quantiles()));
            tables.add(grid(
                    PerilSections.titled("Generalised Pareto tail", peril.peril()),
                    DistributionCells.tail(peril.tail())));
        }
        return section(
                "Large claims" + inSample,
                "The cost that the tail expects above the cap is spread over all policies, in place of the observed one.",
                charts,
                tables);
    }
}
