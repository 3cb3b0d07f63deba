package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.pricing.internal.survey.CellChecks;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.pricing.internal.survey.RowChecks;
import io.ratesmith.pricing.internal.survey.Survey;
import io.ratesmith.pricing.results.InspectionResult;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A first look at a table that may be faulty: what each column holds, and what looks wrong. Which column is a key, an
 * exposure or an age is judged from its name and its cells.
 *
 * <pre>{@code Inspection.of(Tables.read(file)).diagnostics()}</pre>
 */
public final class Inspection {
    private static final int COMMONEST_VALUES = 5;

    private Inspection() {}

    /** Inspects a table. A column that its reader cannot settle is a finding, not an error. */
    public static InspectionResult of(Table table) {
        Survey survey = new Survey(table);
        List<Diagnostic> findings = new ArrayList<>(RowChecks.of(survey));
        List<InspectionResult.ColumnSummary> columns = new ArrayList<>();
        int readable = 0;
        for (Column column : table.columns()) {
            InputException refusal = survey.unreadable().get(column);
            if (refusal == null) {
                Profile profile = survey.profiles().get(readable++);
                String kind =
                        profile.filled() == 0 ? "empty" : column.kind().name().toLowerCase(Locale.ROOT);
                columns.add(summary(profile, kind, profile.isNumber() || profile.isDate()));
                findings.addAll(CellChecks.of(table, profile));
            } else {
                columns.add(summary(new Profile(asTyped(column)), "unsettled", false));
                findings.add(refusal.diagnostic());
            }
        }
        return new InspectionResult(
                table.rowCount(), survey.duplicates().length, List.copyOf(columns), List.copyOf(findings));
    }

    private static Column asTyped(Column column) {
        List<String> typed = IntStream.range(0, column.entryCount())
                .mapToObj(column::entryOriginal)
                .toList();
        return Column.ofCodes(column.name(), column.codes().ofRow(), typed);
    }

    private static InspectionResult.ColumnSummary summary(Profile profile, String kind, boolean hasRange) {
        return new InspectionResult.ColumnSummary(
                profile.name(),
                kind,
                profile.missing(),
                profile.distinct(),
                hasRange ? profile.spell(profile.lowest()) : "",
                hasRange ? profile.spell(profile.median()) : "",
                hasRange ? profile.spell(profile.highest()) : "",
                Arrays.stream(profile.commonest())
                        .limit(COMMONEST_VALUES)
                        .mapToObj(level -> new InspectionResult.ValueCount(
                                profile.levels().entryText(level), profile.rowsOf(level)))
                        .toList());
    }
}
