package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.QuantileCoefficients;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;

/** The coefficients of a quantile regression across its levels, beside those of least squares. */
final class QuantileSections {
    static final String TITLE = "Coefficients across quantile levels";
    private static final int MOST_CHARTS = 24;
    private static final int MOST_LEVELS_LISTED = 45;
    private static final String NOTE =
            "A coefficient that rises with the level means a heavier tail, not only a larger loss. The flat line is least squares, and the bands are 95% intervals.";

    private QuantileSections() {}

    static Section of(QuantileModel model) {
        return of(TITLE, NOTE, model.fits(), model.leastSquares(), List.of());
    }

    /** The second stage of a two-stage premium. */
    static Section of(String title, QuantileCoefficients stage) {
        String note = NOTE + " The levels marked θ* are those at which policies are priced. "
                + String.join(" ", Diagnostic.messages(stage.diagnostics()));
        return of(title, note.strip(), stage.quantiles(), stage.leastSquares(), stage.adjustedLevels());
    }

    private static Section of(
            String title, String note, List<QuantileModel.Fit> fits, List<Coefficient> leastSquares, List<Double> own) {
        List<Chart> charts = new ArrayList<>();
        for (int j = 0;
                fits.size() > 1 && j < Math.min(fits.get(0).coefficients().size(), MOST_CHARTS);
                j++) {
            charts.add(chart(fits, leastSquares, j));
        }
        List<Page.Grid> tables = new ArrayList<>();
        if (fits.size() == 1) {
            tables.add(Grids.ofResults("Coefficients", fits.get(0).coefficients()));
            tables.add(Grids.ofResults("Least squares", leastSquares));
        } else if (fits.size() <= MOST_LEVELS_LISTED) {
            for (RecordCells cells : QuantileCells.of(fits, leastSquares, own)) {
                String caption = Grids.caption(
                        "Coefficients by level, with standard errors",
                        cells.rows().size());
                List<List<String>> rows =
                        cells.rows().stream().limit(Grids.MOST_ROWS).toList();
                tables.add(new Page.Grid(caption, cells.header(), cells.numeric(), rows));
            }
            tables.add(Grids.of("Levels", Results.saveAll(fits), "tau", "objective", "pseudo_r2"));
        }
        return section(title, fits.size() > 1 ? note : "", charts, tables);
    }

    private static Chart chart(List<QuantileModel.Fit> fits, List<Coefficient> leastSquares, int position) {
        double[] levels = Chart.column(fits, QuantileModel.Fit::tau);
        List<Coefficient> across =
                fits.stream().map(fit -> fit.coefficients().get(position)).toList();
        Chart chart = new Chart(across.get(0).name(), "quantile level", "coefficient").set("reference", Node.of(0));
        ModelSections.withInterval(chart, "quantile", "line", levels, across);
        if (leastSquares.isEmpty()) {
            return chart;
        }
        Coefficient flat = leastSquares.get(position);
        double[] ends = {levels[0], levels[levels.length - 1]};
        return ModelSections.withInterval(chart, "least squares", "line", ends, List.of(flat, flat));
    }
}
