package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Bin;
import io.ratesmith.pricing.results.DistributionResult.Box;
import io.ratesmith.pricing.results.DistributionResult.Candidate;
import io.ratesmith.pricing.results.DistributionResult.Quantile;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the report on the distribution of a column holds. */
final class DistributionSections {
    // On a log axis, expected numbers of rows below this would squeeze all the others.
    private static final double LEAST_DRAWN = 0.01;

    // Fitted quantiles below this level run towards 0, and would squeeze the large claims into a corner.
    private static final double LOWEST_LEVEL_DRAWN = 0.01;

    private DistributionSections() {}

    static Map<String, String> figures(DistributionResult result) {
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("lowest AIC", result.candidates().get(0).name());
        figures.put("rows", Grids.number((double) result.rows()));
        if (result.isOfCounts()) {
            figures.put("exposure", Grids.number(result.exposure().orElseThrow()));
            figures.put("largest", Grids.number(result.quartiles().maximum()));
        } else {
            figures.put("median", Grids.number(result.quartiles().median()));
            figures.put("largest", Grids.number(result.quartiles().maximum()));
        }
        figures.put("mean", Grids.number(result.moments().mean()));
        figures.put("standard deviation", Grids.number(result.moments().standardDeviation()));
        figures.put("skewness", Grids.number(result.moments().skewness()));
        figures.put("kurtosis", Grids.number(result.moments().kurtosis()));
        return figures;
    }

    static List<Section> of(DistributionResult result) {
        if (result.isOfCounts()) {
            return List.of(candidates(result, List.of()), counts(result));
        }
        List<Section> sections = new ArrayList<>();
        sections.add(candidates(result, List.of(histogram(result))));
        sections.add(quantiles(result));
        result.boxes().forEach(boxes -> sections.add(boxes(result.column(), boxes)));
        sections.addAll(TailSections.of(result));
        return sections;
    }

    static Page.Grid grid(String caption, RecordCells cells) {
        return new Page.Grid(caption, cells.header(), cells.numeric(), cells.rows());
    }

    private static Section candidates(DistributionResult result, List<Chart> charts) {
        List<Page.Grid> tables = new ArrayList<>();
        tables.add(grid("By maximum likelihood, from the lowest AIC up", DistributionCells.candidates(result)));
        if (!result.isOfCounts()) {
            tables.add(grid("Quartiles", DistributionCells.boxes(List.of(result.quartiles()))));
        }
        return section("Candidates", DistributionCells.noteOnTests(result), charts, tables);
    }

    private static double expected(Map<String, Double> byName, Candidate candidate) {
        return byName.getOrDefault(candidate.name(), Double.NaN);
    }

    private static Chart histogram(DistributionResult result) {
        List<Bin> bins = result.histogram();
        double[] middles = column(bins, bin -> Math.sqrt(bin.from() * bin.to()));
        Chart chart = new Chart("Histogram, with the rows that each candidate expects", result.column(), "rows")
                .with("logX")
                .wide()
                .histogram(
                        column(bins, Bin::from), column(bins, Bin::to), column(bins, bin -> (double) bin.observed()));
        for (Candidate candidate : result.candidates()) {
            chart.add(candidate.name(), "line", middles, column(bins, bin -> expected(bin.expected(), candidate)));
        }
        return chart;
    }

    private static Section quantiles(DistributionResult result) {
        List<Quantile> drawn = result.quantiles().stream()
                .filter(point -> point.level() >= LOWEST_LEVEL_DRAWN)
                .toList();
        return section(
                "QQ plots",
                "Each point is one of the sorted amounts, from the first percentile up. Points above the line at the"
                        + " right are large claims that the distribution does not expect.",
                result.candidates().stream()
                        .map(candidate -> quantilePlot(candidate.name(), candidate.name(), drawn))
                        .toList(),
                List.of());
    }

    /** Observed quantiles against those of the distribution with this name. */
    static Chart quantilePlot(String caption, String name, List<Quantile> quantiles) {
        return new Chart(caption, "fitted quantile", "observed")
                .with("logX", "logY", "diagonal")
                .add(
                        "observed",
                        "points",
                        column(quantiles, point -> point.expected().getOrDefault(name, Double.NaN)),
                        column(quantiles, Quantile::observed));
    }

    private static Section boxes(String amount, OneWay<Box> boxes) {
        List<Box> levels = EffectCharts.largest(boxes.levels(), box -> (double) box.rows());
        Chart chart = new Chart("Box plots", boxes.name(), amount)
                .levels(levels.stream().map(Box::level).toList())
                .with("logY")
                .wide()
                .boxes(levels.stream()
                        .map(box -> new double[] {
                            box.lowerWhisker(),
                            box.lowerQuartile(),
                            box.median(),
                            box.upperQuartile(),
                            box.upperWhisker()
                        })
                        .toList())
                .add("mean", "points", column(levels, Box::mean))
                .add("largest", "dashes", column(levels, Box::maximum));
        return section(
                "By " + boxes.name(),
                "A box spans the quartiles. A whisker ends at the last amount within 1.5 times their distance.",
                List.of(chart),
                List.of(grid("", DistributionCells.boxes(boxes.levels()))));
    }

    private static Section counts(DistributionResult result) {
        List<Bin> lines = result.table();
        Chart chart = new Chart("Rows by their number of claims", result.column(), "rows")
                .levels(lines.stream().map(DistributionCells::range).toList())
                .with("logY")
                .wide()
                .add("observed", "dashes", column(lines, line -> (double) line.observed()));
        for (Candidate candidate : result.candidates()) {
            chart.add(candidate.name(), "line", column(lines, line -> {
                double rows = expected(line.expected(), candidate);
                return rows < LEAST_DRAWN ? Double.NaN : rows;
            }));
        }
        return section(
                "Observed and expected",
                "Each row is expected at its own exposure, with one rate for all.",
                List.of(chart),
                List.of(grid("", DistributionCells.counts(result))));
    }
}
