package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.pricing.results.FitChecksResult.DevianceTest;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.QuantileCells;
import io.ratesmith.report.RecordCells;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** A fit as text: its fields and tables, with the quantile levels side by side and any checks last. */
final class FitText {
    static final String CHECKS = "checks";
    private static final int LINE_WIDTH = 110;

    private FitText() {}

    static String of(Node result, FittedModel model, Optional<FitChecksResult> checks) {
        StringBuilder text = new StringBuilder();
        if (model instanceof QuantileModel quantiles && quantiles.fits().size() > 1) {
            text.append(TextLayout.of(without(result, Set.of("quantiles", "least_squares"))))
                    .append(acrossLevels(quantiles));
        } else {
            text.append(TextLayout.of(without(result, Set.of(CHECKS))));
        }
        checks.ifPresent(found -> text.append(checks(found, model instanceof OrdinalModel ? "grade" : "count")));
        return text.toString();
    }

    private static Node without(Node record, Set<String> keys) {
        return record.pick(record.asFields().keySet().stream()
                .filter(key -> !keys.contains(key))
                .toArray(String[]::new));
    }

    private static String acrossLevels(QuantileModel model) {
        List<Node> levels = Results.saveAll(model.fits()).stream()
                .map(level -> without(level, Set.of("coefficients")))
                .toList();
        StringBuilder text = new StringBuilder("\nquantiles\n").append(TextLayout.table(levels));
        QuantileCells.of(model.fits(), model.leastSquares(), List.of())
                .forEach(cells -> text.append("\ncoefficients by level, with standard errors\n")
                        .append(TextLayout.table(cells)));
        return text.toString();
    }

    private static String checks(FitChecksResult checks, String valueName) {
        StringBuilder text = new StringBuilder("\ndeviance against chi-squared\n");
        DevianceTest test = checks.devianceTest();
        if (test.valid()) {
            text.append(TextLayout.table(List.of(without(Results.save(test), Set.of("valid")))));
        } else {
            Words.wrapped("Not tested. " + test.reason(), LINE_WIDTH)
                    .forEach(line -> text.append("  ").append(line).append('\n'));
        }
        if (!checks.frequencies().isEmpty()) {
            List<List<String>> lines = checks.frequencies().stream()
                    .map(line -> List.of(
                            line.value(),
                            Numerals.amount(line.observed()),
                            Numerals.grouped(String.format(Locale.ROOT, "%.2f", line.expected()))))
                    .toList();
            RecordCells cells =
                    new RecordCells(List.of(valueName, "observed", "expected"), List.of(false, true, true), lines);
            text.append("\nrows by ").append(valueName).append('\n').append(TextLayout.table(cells));
        }
        checks.quantileResiduals()
                .ifPresent(residuals -> text.append(
                                "\nquantile residuals, which are standard normal if the family is right\n")
                        .append(TextLayout.table(List.of(without(Results.save(residuals), Set.of("qq"))))));
        return text.toString();
    }
}
