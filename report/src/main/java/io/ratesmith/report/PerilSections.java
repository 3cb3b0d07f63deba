package io.ratesmith.report;

import static io.ratesmith.report.Chart.column;
import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.pricing.results.ClaimsTrend;
import io.ratesmith.pricing.results.ClaimsTrend.Year;
import io.ratesmith.pricing.results.PerilTotals;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The sections on each peril's experience: its totals, and its claims year by year. */
final class PerilSections {
    private PerilSections() {}

    /** A title with the peril that it is about, if that has a name. */
    static String titled(String title, String peril) {
        return peril.isEmpty() ? title : title + " of " + peril;
    }

    static Section totals(List<PerilTotals> perils, String rows) {
        return section(
                "Perils",
                "Totals over " + rows + ". The losses are after any development, trend and cap, and the spread factor"
                        + " gives back the cost above the cap and the recoveries.",
                List.of(),
                List.of(new GridBuilder<>(perils)
                        .text("peril", PerilTotals::peril)
                        .aligned("base rate", PerilTotals::baseRate)
                        .aligned("exposure with this cover", PerilTotals::exposure)
                        .aligned("actual loss", PerilTotals::actual)
                        .aligned("modelled loss", PerilTotals::modelled)
                        .aligned("spread factor", PerilTotals::spreadFactor)
                        .aligned("pure premium", PerilTotals::purePremium)
                        .captioned("")));
    }

    /** The tariff's provenance holds the trends that the study chose. */
    static Section trends(List<ClaimsTrend> trends, Node provenance, String rows) {
        List<Chart> charts = new ArrayList<>();
        List<Page.Grid> tables = new ArrayList<>();
        tables.add(new GridBuilder<>(trends)
                .text("peril", ClaimsTrend::peril)
                .number("fitted to frequency", ClaimsTrend::frequencyTrend, Grids::change)
                .number("fitted to severity", ClaimsTrend::severityTrend, Grids::change)
                .number("both together", ClaimsTrend::purePremiumTrend, Grids::change)
                .text("chosen in the study", trend -> chosenTrend(provenance, trend.peril()))
                .captioned("Change in a year"));
        for (ClaimsTrend trend : trends) {
            yearly(trend, "Frequency", "claims per unit of exposure", Year::frequency, Year::fittedFrequency)
                    .map(chart -> chart.with("percentY"))
                    .ifPresent(charts::add);
            yearly(trend, "Severity", "cost per claim", Year::severity, Year::fittedSeverity)
                    .ifPresent(charts::add);
            tables.add(new GridBuilder<>(trend.years())
                    .text("year", year -> Long.toString(year.year()))
                    .aligned("exposure", Year::exposure)
                    .aligned("claims", Year::claims)
                    .aligned("cost", Year::cost)
                    .aligned("frequency", Year::frequency)
                    .aligned("severity", Year::severity)
                    .captioned(titled("Claims", trend.peril()) + " by year"));
        }
        return section(
                "Trend",
                "Over " + rows
                        + ". The cost is after any development and cap, and before the trend. The fitted trends include any change in the mix of policies.",
                charts,
                tables);
    }

    private static String chosenTrend(Node provenance, String peril) {
        Optional<Node> claims = peril.isEmpty()
                ? provenance.find("claims").flatMap(file -> file.find("join"))
                : provenance.find("perils").map(Node::asList).orElse(List.of()).stream()
                        .filter(saved -> saved.get("name").asText().equals(peril))
                        .map(saved -> saved.get("claims"))
                        .findFirst();
        return claims.flatMap(keys -> keys.find("trend"))
                .map(trend -> Grids.change(trend.get("rate").asNumber()) + " up to "
                        + trend.get("to").asText())
                .orElse("none");
    }

    private static Optional<Chart> yearly(
            ClaimsTrend trend,
            String measure,
            String unit,
            ToDoubleFunction<Year> observed,
            ToDoubleFunction<Year> fitted) {
        List<Year> years = trend.years();
        if (years.stream().mapToDouble(observed).filter(Double::isFinite).count() < 2) {
            return Optional.empty();
        }
        return Optional.of(new Chart(titled(measure, trend.peril()) + " by year", "year", unit)
                .over(years, year -> Long.toString(year.year()), Year::claims, "claims")
                .add("fitted trend", "line", column(years, fitted))
                .add("observed", "points", column(years, observed)));
    }
}
