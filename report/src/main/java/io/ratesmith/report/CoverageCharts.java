package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.results.Coverage;
import io.ratesmith.pricing.results.ValidationResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The shares of results at or below their quantiles, drawn with their intervals against what was promised. */
final class CoverageCharts {
    private static final int MOST_CHARTS = 24;

    private CoverageCharts() {}

    static List<Chart> of(ValidationResult validation) {
        List<Chart> charts = new ArrayList<>();
        List<Coverage> overall = validation.coverage();
        if (overall.size() > 1) {
            charts.add(gaps(overall));
        }
        Map<List<String>, List<Coverage>> bySplit = new LinkedHashMap<>();
        for (Coverage line : validation.coverageBy()) {
            bySplit.computeIfAbsent(List.of(line.by(), quantile(line)), unused -> new ArrayList<>())
                    .add(line);
        }
        bySplit.values().stream().limit(MOST_CHARTS).forEach(lines -> charts.add(segments(lines)));
        return charts;
    }

    private static String quantile(Coverage line) {
        return (line.peril().isEmpty() ? "" : line.peril() + " ") + Numerals.rounded(line.tau(), 7);
    }

    private static Chart gaps(List<Coverage> lines) {
        return new Chart("Coverage against its promise", "quantile", "share at or below, less the promise")
                .levels(lines.stream().map(CoverageCharts::quantile).toList())
                .with("percentY")
                .set("reference", Node.of(0))
                .add(
                        "observed",
                        "points",
                        new double[0],
                        column(lines, line -> line.share() - line.promised()),
                        column(lines, line -> line.lower() - line.promised()),
                        column(lines, line -> line.upper() - line.promised()));
    }

    private static Chart segments(List<Coverage> all) {
        Coverage first = all.get(0);
        List<Coverage> lines = EffectCharts.largest(all, line -> (double) line.rows());
        return new Chart(
                        "Coverage of the quantile " + quantile(first) + " by " + first.by(),
                        first.by(),
                        "share at or below")
                .levels(lines.stream().map(Coverage::level).toList())
                .with("percentY")
                .add("promised", "dashes", column(lines, Coverage::promised))
                .add(
                        "observed",
                        "points",
                        new double[0],
                        column(lines, Coverage::share),
                        column(lines, Coverage::lower),
                        column(lines, Coverage::upper));
    }
}
