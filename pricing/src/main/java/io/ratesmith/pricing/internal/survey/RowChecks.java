package io.ratesmith.pricing.internal.survey;

import io.ratesmith.Diagnostic;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What looks wrong between the rows or the columns of a table. */
public final class RowChecks {
    // Without a key, unlike policies may be equal in every column. So many of them suggest rows that were added twice.
    private static final double SUSPECT_SHARE_OF_DUPLICATES = 0.25;
    private static final int MOST_LEVELS_BY_YEAR = 100;
    // A level is absent from the other years by more than chance if they should hold this many of its rows.
    private static final int FEWEST_ROWS_EXPECTED = 10;

    private final Survey survey;
    private final Table table;
    private final ClaimColumns claims;
    private final List<Diagnostic> findings = new ArrayList<>();

    private RowChecks(Survey survey) {
        this.survey = survey;
        this.table = survey.table();
        this.claims = ClaimColumns.of(survey);
    }

    public static List<Diagnostic> of(Survey survey) {
        RowChecks checks = new RowChecks(survey);
        checks.names();
        checks.duplicates();
        checks.keys();
        survey.cover().ifPresent(checks::cover);
        survey.exposure().ifPresent(checks::exposure);
        checks.claims.count().ifPresent(checks::counts);
        survey.time().ifPresent(checks::years);
        return checks.findings;
    }

    private void add(Reason reason, int[] rows, String column, String cause, String remedy) {
        if (rows.length > 0) {
            findings.add(Diagnostic.of(
                    reason, table.at(rows, column), cause + " in " + Words.count(rows.length, "row"), remedy));
        }
    }

    private int[] rowsWhere(IntPredicate test) {
        return IntStream.range(0, table.rowCount()).filter(test).toArray();
    }

    private void names() {
        table.columnNames().stream()
                .filter(name -> !name.isEmpty() && Collections.frequency(table.columnNames(), name) > 1)
                .distinct()
                .forEach(name -> findings.add(Diagnostic.of(
                        Reason.MISSING_COLUMN,
                        table.at(new int[0], name),
                        "several columns have this name",
                        "Rename all but one")));
    }

    // A row for each claim: amounts, but no count of claims and no exposure.
    private boolean isLedger() {
        return survey.claimKey().isPresent()
                || (claims.count().isEmpty()
                        && survey.exposure().isEmpty()
                        && survey.cover().isEmpty()
                        && ClaimColumns.amounts(survey).stream().anyMatch(amount -> amount.median() > 0));
    }

    private void duplicates() {
        int[] rows = survey.duplicates();
        boolean hasKey = survey.policyKey().isPresent() || survey.claimKey().isPresent();
        if (hasKey || rows.length >= SUSPECT_SHARE_OF_DUPLICATES * table.rowCount()) {
            add(
                    Reason.DUPLICATE_ROWS,
                    rows,
                    "",
                    "every cell repeats that of an earlier row",
                    "If they were given twice, write duplicates: drop in the study");
        }
    }

    private void keys() {
        if (isLedger()) {
            survey.claimKey()
                    .ifPresent(key -> add(
                            Reason.DUPLICATE_ROWS,
                            survey.repeats(List.of(key)),
                            key.name(),
                            "the key of an earlier claim comes again",
                            "Each row counts as a claim. If these are payments of one claim, add them up"));
            return;
        }
        survey.policyKey().ifPresent(key -> {
            List<Profile> whole =
                    Stream.concat(Stream.of(key), survey.time().stream()).toList();
            add(
                    Reason.DUPLICATE_ROWS,
                    survey.repeats(whole),
                    key.name(),
                    "an earlier row's key comes again"
                            + survey.time()
                                    .map(time -> " with the same " + time.quoted())
                                    .orElse("") + ", but other cells,",
                    "A claim cannot tell such rows apart. Keep one, or add the column that tells them apart to the key");
            add(
                    Reason.MISSING_VALUE,
                    key.levels().rowsWhere(level -> !key.isFilled(level)),
                    key.name(),
                    "the key is missing",
                    "Fill it in, or no claim can join them");
        });
    }

    private void cover(CoverDates dates) {
        add(
                Reason.OUT_OF_RANGE,
                dates.reversed(),
                dates.end().name(),
                "the end lies before the start, " + dates.start().quoted() + ",",
                "Correct the dates");
        add(
                Reason.MISSING_VALUE,
                dates.start().rowsWhere(Double::isNaN),
                dates.start().name(),
                "the start is missing",
                "Fill it in");
    }

    private void exposure(Profile exposure) {
        String remedy = "Correct these rows, or leave them out with where: " + exposure.term() + " > 0";
        add(
                Reason.OUT_OF_RANGE,
                exposure.rowsWhere(years -> years < 0),
                exposure.name(),
                "the exposure is negative",
                remedy);
        add(
                Reason.MISSING_VALUE,
                exposure.rowsWhere(Double::isNaN),
                exposure.name(),
                "the exposure is missing",
                remedy);
        claims.count()
                .ifPresent(count -> add(
                        Reason.DOUBTFUL_EXPOSURE,
                        rowsWhere(row -> exposure.column().number(row) == 0
                                && count.column().number(row) > 0),
                        exposure.name(),
                        "there are claims but no exposure",
                        remedy));
    }

    private void counts(Profile count) {
        add(
                Reason.OUT_OF_RANGE,
                count.rowsWhere(number -> number < 0),
                count.name(),
                "the number of claims is negative",
                "Correct these rows");
        claims.amount().ifPresent(amount -> {
            add(
                    Reason.MISSING_VALUE,
                    rowsWhere(row -> count.column().number(row) > 0
                            && Double.isNaN(amount.column().number(row))),
                    amount.name(),
                    count.quoted() + " counts claims that have no amount",
                    "Fill it in");
            add(
                    Reason.OUT_OF_RANGE,
                    rowsWhere(row ->
                            count.column().number(row) == 0 && amount.column().number(row) > 0),
                    amount.name(),
                    "there is a cost, but " + count.quoted() + " counts no claim,",
                    "Correct one of the two");
        });
    }

    private void years(Profile time) {
        double[] years =
                IntStream.range(0, table.rowCount()).mapToDouble(time::year).toArray();
        Map<Double, Long> rowsOfYear =
                Arrays.stream(years).boxed().collect(Collectors.groupingBy(year -> year, Collectors.counting()));
        survey.where(profile -> !profile.isDate() && profile.distinct() <= MOST_LEVELS_BY_YEAR && !profile.equals(time))
                .filter(profile -> !profile.isNumber() || (profile.suggests(Meaning.CATEGORY) && !profile.holdsYears()))
                .filter(profile -> profile.strayAmongDates().length == 0)
                .forEach(profile -> loneLevels(profile, years, rowsOfYear));
    }

    private void loneLevels(Profile profile, double[] years, Map<Double, Long> rowsOfYear) {
        Column levels = profile.levels();
        List<DoubleSummaryStatistics> spans = Stream.generate(DoubleSummaryStatistics::new)
                .limit(levels.entryCount())
                .toList();
        for (int row = 0; row < years.length; row++) {
            if (!Double.isNaN(years[row])) {
                spans.get(levels.entry(row)).accept(years[row]);
            }
        }
        Map<Integer, String> lone = new LinkedHashMap<>();
        for (int level = 0; level < spans.size(); level++) {
            DoubleSummaryStatistics span = spans.get(level);
            long elsewhere =
                    years.length - rowsOfYear.getOrDefault(span.getMin(), 0L) - rowsOfYear.getOrDefault(Double.NaN, 0L);
            if (span.getMin() == span.getMax()
                    && span.getCount() * elsewhere >= (long) FEWEST_ROWS_EXPECTED * years.length) {
                lone.put(level, Words.quoted(levels.entryText(level)) + " only in " + Numerals.exact(span.getMin()));
            }
        }
        add(
                Reason.DOUBTFUL_LEVELS,
                levels.rowsWhere(lone::containsKey),
                profile.name(),
                "a level occurs in one year alone (" + Words.list(lone.values()) + ")",
                "If the coding changed, merge the old and the new level with group()");
    }
}
