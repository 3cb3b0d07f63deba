package io.ratesmith.cli;

import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.Tables;
import io.ratesmith.pricing.Inspection;
import io.ratesmith.pricing.results.InspectionResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "What is in a file, and what looks wrong with it.")
final class InspectCommand extends BaseCommand {
    private static final int VALUES_SHOWN = 3;
    private static final int LONGEST_VALUE = 18;
    // A value that fewer rows have says nothing about its column.
    private static final double LEAST_SHARE_SHOWN = 0.01;

    @Parameters(paramLabel = "DATA", description = "Any table: policies, claims or a look-up.")
    Path data = Path.of("");

    @Mixin
    TableOptions table = new TableOptions();

    InspectCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        console.working("reading " + data.getFileName());
        InspectionResult result = Inspection.of(Tables.read(data, dialect(table)));
        if (json) {
            console.printJson(result.summary());
        } else {
            console.printText(
                    result.summary(),
                    worded -> columns(result) + findings(worded.get("warnings").asTexts()));
        }
    }

    private static String columns(InspectionResult result) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(List.of("column", "kind", "missing", "distinct", "lowest", "median", "highest", "commonest"));
        for (InspectionResult.ColumnSummary column : result.columns()) {
            lines.add(List.of(
                    Words.printable(column.name()),
                    column.kind(),
                    column.missing() == 0 ? "" : Numerals.amount((double) column.missing()),
                    Numerals.amount((double) column.distinct()),
                    column.lowest(),
                    column.median(),
                    column.highest(),
                    commonest(column, result.rows())));
        }
        return Words.count(result.rows(), "row") + ", "
                + Words.count(result.columns().size(), "column") + "\n\n"
                + TextLayout.align(lines, List.of(false, false, true, true, true, true, true, false));
    }

    private static String commonest(InspectionResult.ColumnSummary column, long rows) {
        return column.commonest().stream()
                .filter(value -> value.rows() >= LEAST_SHARE_SHOWN * (double) rows)
                .limit(VALUES_SHOWN)
                .map(value -> shortened(value.value()) + " ("
                        + Math.round(100.0 * (double) value.rows() / (double) rows) + "%)")
                .collect(Collectors.joining(", "));
    }

    private static String shortened(String value) {
        return Words.printable(value.length() > LONGEST_VALUE ? value.substring(0, LONGEST_VALUE) + "..." : value);
    }

    private static String findings(List<String> messages) {
        return messages.isEmpty() ? "\nNothing looks wrong.\n" : TextLayout.bullets("What looks wrong", messages);
    }
}
