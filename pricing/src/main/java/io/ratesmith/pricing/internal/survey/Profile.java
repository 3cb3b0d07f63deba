package io.ratesmith.pricing.internal.survey;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Ranks;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One column that can be read: its distinct values, how often each occurs, and what its name suggests. */
public final class Profile {
    private static final int FIRST_YEAR = 1900;
    private static final int LAST_YEAR = 2100;

    private final Column column;
    private final Set<Meaning> meanings;
    private final Column levels;
    private final double[] rowsOfLevel;
    private final int missing;
    // The levels that have a number, from the lowest up.
    private final int[] ascending;
    private final double[] numberOfLevel;

    /** Throws the reader's refusal of a column that it cannot settle. */
    public Profile(Column column) {
        this.column = column;
        this.meanings = Meaning.of(column.name());
        boolean hasNumbers = column.kind() != Column.Kind.TEXT;
        this.levels = column.asLevels();
        this.rowsOfLevel = levels.codes().counts();
        this.missing = levels.rowsWhere(level -> !isFilled(level)).length;
        this.numberOfLevel = new double[rowsOfLevel.length];
        for (int row = 0; row < column.size(); row++) {
            numberOfLevel[levels.entry(row)] = hasNumbers ? column.number(row) : Double.NaN;
        }
        int[] numbered = IntStream.range(0, numberOfLevel.length)
                .filter(level -> !Double.isNaN(numberOfLevel[level]))
                .toArray();
        this.ascending = Arrays.stream(Ranks.order(Vectors.select(numberOfLevel, numbered)))
                .map(position -> numbered[position])
                .toArray();
    }

    public Column column() {
        return column;
    }

    public String name() {
        return column.name();
    }

    /** Its name as a formula writes it. */
    public String term() {
        return new Expression.Name(name()).toString();
    }

    /** Its name as a message writes it. */
    public String quoted() {
        return Words.quoted(name());
    }

    /** Whether its name suggests any of these. */
    public boolean suggests(Meaning... any) {
        return Arrays.stream(any).anyMatch(meanings::contains);
    }

    /** The column with an entry for each distinct value, that of the gaps included. */
    public Column levels() {
        return levels;
    }

    public boolean isFilled(int level) {
        return !levels.entryText(level).equals(Column.MISSING_LEVEL);
    }

    public int rowsOf(int level) {
        return (int) rowsOfLevel[level];
    }

    /** The levels that are no gap, the commonest first. */
    public int[] commonest() {
        return Arrays.stream(Ranks.order(Vectors.times(rowsOfLevel, -1)))
                .filter(this::isFilled)
                .toArray();
    }

    public int missing() {
        return missing;
    }

    public int filled() {
        return column.size() - missing;
    }

    public int distinct() {
        return rowsOfLevel.length - (missing > 0 ? 1 : 0);
    }

    public boolean isNumber() {
        return column.kind() == Column.Kind.NUMBER && filled() > 0;
    }

    public boolean isDate() {
        return column.kind() == Column.Kind.DATE;
    }

    /** In a column of text that is mostly dates, the rows that hold something else. Otherwise none. */
    public int[] strayAmongDates() {
        if (column.kind() != Column.Kind.TEXT) {
            return new int[0];
        }
        IntPredicate isDay = level -> !Double.isNaN(Column.dayOf(levels.entryText(level)));
        int[] others =
                levels.rowsWhere(level -> isFilled(level) && !levels.isEntryMissing(level) && !isDay.test(level));
        return others.length < levels.rowsWhere(isDay).length ? others : new int[0];
    }

    public boolean isWhole() {
        return isNumber() && share(value -> value != Math.rint(value)) == 0;
    }

    /** Whether nearly all its values could be calendar years. */
    public boolean holdsYears() {
        return isWhole() && quantile(Survey.STRAY_SHARE) >= FIRST_YEAR && quantile(1 - Survey.STRAY_SHARE) <= LAST_YEAR;
    }

    /** Whether it could name things: text, codes or whole numbers. */
    public boolean holdsLabels() {
        return isWhole() || column.kind() == Column.Kind.TEXT || column.kind() == Column.Kind.CODE;
    }

    /** The distinct numbers, from the lowest up. */
    public double[] values() {
        return Vectors.select(numberOfLevel, ascending);
    }

    public double lowest() {
        return ascending.length == 0 ? Double.NaN : numberOfLevel[ascending[0]];
    }

    public double highest() {
        return ascending.length == 0 ? Double.NaN : numberOfLevel[ascending[ascending.length - 1]];
    }

    public double median() {
        return quantile(0.5);
    }

    /** The lowest number that this share of the filled rows do not exceed; NaN for text. */
    public double quantile(double share) {
        double below = 0;
        for (int level : ascending) {
            below += rowsOfLevel[level];
            if (below >= share * filled()) {
                return numberOfLevel[level];
            }
        }
        return Double.NaN;
    }

    public double total() {
        return Arrays.stream(ascending)
                .mapToDouble(level -> numberOfLevel[level] * rowsOfLevel[level])
                .sum();
    }

    /** The share of the filled rows whose number passes a test. */
    public double share(DoublePredicate test) {
        return Arrays.stream(ascending)
                        .filter(level -> test.test(numberOfLevel[level]))
                        .mapToDouble(level -> rowsOfLevel[level])
                        .sum()
                / filled();
    }

    public int[] rowsWhere(DoublePredicate test) {
        return levels.rowsWhere(level -> test.test(numberOfLevel[level]));
    }

    /** The calendar year of a row, in a column of dates or of years; NaN in a gap. */
    public double year(int row) {
        double number = column.number(row);
        return isDate() && !Double.isNaN(number)
                ? LocalDate.ofEpochDay((long) number).getYear()
                : number;
    }

    /** One of its numbers, for people to read. */
    public String spell(double number) {
        return isDate() ? LocalDate.ofEpochDay((long) number).toString() : Numerals.rounded(number, 7);
    }
}
