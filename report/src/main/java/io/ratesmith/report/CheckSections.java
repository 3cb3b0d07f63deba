package io.ratesmith.report;

import static io.ratesmith.report.ModelSections.section;

import io.ratesmith.Diagnostic;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.pricing.results.FitChecksResult.DevianceTest;
import io.ratesmith.pricing.results.FitChecksResult.Frequency;
import io.ratesmith.pricing.results.FitChecksResult.Normality;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.internal.Page;
import io.ratesmith.report.internal.Page.Section;
import java.util.ArrayList;
import java.util.List;

/** The section that sets the rows against their fitted distributions. */
final class CheckSections {
    private CheckSections() {}

    /** {@code valueName} says what the frequencies count, such as a grade. */
    static Section of(String title, FitChecksResult checks, String valueName) {
        List<Chart> charts = new ArrayList<>();
        List<Page.Grid> tables = new ArrayList<>();
        List<String> notes = new ArrayList<>(Diagnostic.messages(checks.diagnostics()));
        checks.quantileResiduals().ifPresent(residuals -> {
            notes.add("If the family is right, the quantile residuals are standard normal, and lie on the diagonal.");
            charts.add(new Chart("QQ plot of quantile residuals", "normal quantile", "quantile residual")
                    .with("diagonal")
                    .add(
                            "residual",
                            "points",
                            Chart.numbers(residuals.qq().x()),
                            Chart.numbers(residuals.qq().y())));
            tables.add(normality(residuals));
        });
        List<Frequency> lines = checks.frequencies();
        if (!lines.isEmpty()) {
            charts.add(frequencies(lines, valueName));
            tables.add(new GridBuilder<>(lines)
                    .text(valueName, Frequency::value)
                    .number("observed", Frequency::observed)
                    .number("expected", Frequency::expected)
                    .captioned("Rows by " + valueName));
        }
        DevianceTest test = checks.devianceTest();
        if (test.valid()) {
            tables.add(Grids.of(
                    "The deviance against chi-squared",
                    List.of(Results.save(test)),
                    "deviance",
                    "df",
                    "p_value",
                    "pearson",
                    "pearson_p_value"));
        } else {
            notes.add("The deviance is not tested against chi-squared. " + test.reason());
        }
        return section(title, String.join(" ", notes), charts, tables);
    }

    private static Page.Grid normality(Normality residuals) {
        return new GridBuilder<>(List.of(residuals))
                .number("rows", line -> (double) line.rows())
                .number("mean", Normality::mean)
                .number("standard deviation", Normality::standardDeviation)
                .number("skewness", Normality::skewness)
                .percent("in their lowest 1%", Normality::shareLow)
                .percent("in their highest 1%", Normality::shareHigh)
                .captioned("Quantile residuals");
    }

    // Counts fall by orders of magnitude. A line that nobody has is left to the table, or it would stretch the axis.
    private static Chart frequencies(List<Frequency> all, String valueName) {
        List<Frequency> lines = all.stream().filter(line -> line.observed() > 0).toList();
        return new Chart("Observed and expected rows by " + valueName, valueName, "rows")
                .levels(lines.stream().map(Frequency::value).toList())
                .with(valueName.equals("count") ? new String[] {"logY"} : new String[0])
                .add("expected", "dashes", Chart.column(lines, Frequency::expected))
                .add("observed", "points", Chart.column(lines, Frequency::observed));
    }
}
