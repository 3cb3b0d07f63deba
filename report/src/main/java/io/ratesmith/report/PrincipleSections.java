package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Predictions;
import io.ratesmith.pricing.ClassTable;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.Exceedance;
import io.ratesmith.pricing.results.PrincipleComparison;
import io.ratesmith.pricing.results.PrincipleComparison.LeftOut;
import io.ratesmith.pricing.results.PrincipleComparison.Loaded;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The premium principles side by side, and the check of the tail that some of them rest on. */
@Internal
public final class PrincipleSections {
    private static final int CLASSES_DRAWN = 200;
    private static final int CLASSES_LISTED = 40;
    private static final int LOADING_DIGITS = 4;

    private PrincipleSections() {}

    /** The section, if the study asked for it. */
    static List<Section> sideBySide(ClassTable classes) {
        return classes.principles().map(compared -> sideBySide(classes, compared)).stream()
                .toList();
    }

    private static Section sideBySide(ClassTable classes, PrincipleComparison compared) {
        RecordCells loadings = loadings(compared);
        // Eight series need the whole width for their legend.
        Page.Figure figure = chart(classes, compared).figure();
        return new Section(
                "Premium principles side by side",
                "Each is loaded to " + totalOf(compared) + ". classes.csv has all the classes.",
                List.of(new Page.Figure(figure.caption(), figure.json(), true)),
                List.of(
                        new Page.Grid("Loadings", loadings.header(), loadings.numeric(), loadings.rows()),
                        Grids.of("Premiums of the largest classes", byClass(classes, compared, CLASSES_LISTED)),
                        new GridBuilder<>(compared.leftOut())
                                .text("principle", LeftOut::principle)
                                .text("reason", LeftOut::reason)
                                .captioned("Left out")));
    }

    /** The total and the level, in words. */
    public static String totalOf(PrincipleComparison compared) {
        return "a total of " + Numerals.amount(compared.total()) + " on a pure premium of "
                + Numerals.amount(compared.purePremium()) + ", with var and cvar at "
                + Numerals.exact(compared.level());
    }

    /** A line for each principle. */
    public static RecordCells loadings(PrincipleComparison compared) {
        Page.Grid grid = new GridBuilder<>(compared.loaded())
                .text("principle", Loaded::principle)
                .number("loading", Loaded::loading, loading -> Numerals.rounded(loading, LOADING_DIGITS))
                .percent("lowest load", Loaded::lowestLoad)
                .percent("highest load", Loaded::highestLoad)
                .captioned("");
        return new RecordCells(grid.header(), grid.numeric(), grid.rows());
    }

    /** A record for each of the largest classes, with its premium under each principle. */
    public static List<Node> byClass(ClassTable classes, PrincipleComparison compared, int most) {
        List<Node> records = new ArrayList<>();
        for (Node one : classes.largest(most).asList()) {
            Node.Builder record = Node.builder().putAll(one.pick("levels", Tariff.PURE_PREMIUM));
            for (Loaded principle : compared.loaded()) {
                record.put(principle.principle(), one.find(principle.column()).orElse(Node.nothing()));
            }
            records.add(record.build());
        }
        return records;
    }

    private static Chart chart(ClassTable classes, PrincipleComparison compared) {
        int drawn = Math.min(classes.count(), CLASSES_DRAWN);
        Predictions figures = classes.figures().select(IntStream.range(0, drawn).toArray());
        double[] pure = figures.column(Tariff.PURE_PREMIUM);
        Chart chart = new Chart(
                        "Who pays the load" + (drawn < classes.count() ? ": the " + drawn + " largest classes" : ""),
                        "pure premium",
                        "load on the pure premium")
                .with("percentY");
        for (Loaded principle : compared.loaded()) {
            double[] loads = figures.column(principle.column());
            Arrays.setAll(loads, i -> loads[i] / pure[i] - 1);
            chart.add(principle.principle(), "points", pure, loads);
        }
        return chart;
    }

    /** Empty unless VaR or CVaR was used. */
    static Section exceedances(List<Exceedance> lines) {
        return section(
                "Losses above their quantile",
                "VaR and CVaR rest on the fitted tail. Each fitted policy's loss is set against the quantile for its own exposure.",
                List.of(),
                List.of(new GridBuilder<>(lines)
                        .text("peril", Exceedance::peril)
                        .number("level", Exceedance::level, Numerals::exact)
                        .number("policies", line -> (double) line.policies())
                        .number("observed", line -> (double) line.observed())
                        .number("expected", Exceedance::expected)
                        .text("verdict", line -> line.contradicted() ? "contradicted" : "not contradicted")
                        .captioned("")));
    }
}
