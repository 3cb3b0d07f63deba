package io.ratesmith.table;

import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.cells.DateText;
import io.ratesmith.internal.cells.Habits;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What the entries of a column mean: their kind, and the number of each. NaN marks an entry that has no number. */
record Entries(Column.Kind kind, double[] numbers, boolean mostlyNumbers) {
    private static final Set<String> MISSING = Set.copyOf(CellWords.MISSING);
    private static final Set<String> YES = Set.copyOf(CellWords.YES);
    private static final Set<String> NO = Set.copyOf(CellWords.NO);

    static Entries read(List<String> texts, Codes codes, Supplier<Habits> habits) {
        double[] numbers = new double[texts.size()];
        Column.Kind kind = kindOf(kinds(texts, numbers, habits));
        return kind == Column.Kind.TEXT
                ? text(texts, tally(texts, codes, Set.of(), Habits.NONE))
                : new Entries(kind, numbers, false);
    }

    /** The entries of a part of a column, given what the whole spells. */
    static Entries read(List<String> texts, Spelling whole) {
        double[] numbers = new double[texts.size()];
        kinds(texts, numbers, whole::habits);
        Column.Kind kind = kindOf(whole.kinds());
        return kind == Column.Kind.TEXT ? text(texts, whole) : new Entries(kind, numbers, false);
    }

    static Spelling spelling(List<String> texts, Codes codes, Habits habits) {
        return tally(texts, codes, kinds(texts, new double[texts.size()], () -> habits), habits);
    }

    // Also fills in the number that each entry has in its own kind. One text settles the kind, and ends the search.
    private static Set<Column.Kind> kinds(List<String> texts, double[] numbers, Supplier<Habits> habits) {
        Set<Column.Kind> kinds = EnumSet.noneOf(Column.Kind.class);
        for (int entry = 0; entry < numbers.length && !kinds.contains(Column.Kind.TEXT); entry++) {
            String text = trim(texts.get(entry));
            numbers[entry] = Numerals.parse(text);
            if (!Double.isNaN(numbers[entry])) {
                kinds.add(Numerals.isCode(text) ? Column.Kind.CODE : Column.Kind.NUMBER);
            } else if (!MISSING.contains(text)) {
                kinds.add(readOther(text, numbers, entry, habits));
            }
        }
        return kinds;
    }

    private static Column.Kind kindOf(Set<Column.Kind> kinds) {
        if (kinds.equals(Set.of(Column.Kind.CODE, Column.Kind.NUMBER))) {
            return Column.Kind.CODE;
        }
        return kinds.size() > 1 ? Column.Kind.TEXT : kinds.stream().findFirst().orElse(Column.Kind.NUMBER);
    }

    private static Column.Kind readOther(String text, double[] numbers, int entry, Supplier<Habits> habits) {
        String word = text.toLowerCase(Locale.ROOT);
        if (YES.contains(word) || NO.contains(word)) {
            numbers[entry] = YES.contains(word) ? 1 : 0;
            return Column.Kind.FLAG;
        }
        numbers[entry] = day(text);
        if (Double.isNaN(numbers[entry])) {
            numbers[entry] = DateText.parse(text).map(date -> day(date, habits)).orElse(Double.NaN);
        }
        return Double.isNaN(numbers[entry]) ? Column.Kind.TEXT : Column.Kind.DATE;
    }

    private static double day(DateText date, Supplier<Habits> habits) {
        Optional<LocalDate> written = date.certainDay();
        if (written.isEmpty()) {
            return Double.NaN;
        }
        boolean beginsNextDay = date.isUniversal()
                && date.time().isAfter(LocalTime.NOON)
                && habits.get().universal().areEasternMidnights();
        return (double) written.get().toEpochDay() + (beginsNextDay ? 1 : 0);
    }

    private static Entries text(List<String> texts, Spelling spelling) {
        return text(texts, spelling.numeric() >= spelling.other());
    }

    static Entries text(List<String> texts, boolean mostlyNumbers) {
        return new Entries(
                Column.Kind.TEXT,
                texts.stream().mapToDouble(text -> Numerals.parse(trim(text))).toArray(),
                mostlyNumbers);
    }

    private static Spelling tally(List<String> texts, Codes codes, Set<Column.Kind> kinds, Habits habits) {
        double[] numeric = new double[texts.size()];
        double[] other = new double[texts.size()];
        for (int entry = 0; entry < numeric.length; entry++) {
            String text = trim(texts.get(entry));
            numeric[entry] = !Double.isNaN(Numerals.parse(text)) || looksNumeric(text) ? 1 : 0;
            other[entry] = numeric[entry] == 0 && !MISSING.contains(text) ? 1 : 0;
        }
        return new Spelling(kinds, rowsOf(numeric, codes), rowsOf(other, codes), habits);
    }

    // Usually all entries are marked or none is, and the rows need not be counted.
    private static double rowsOf(double[] marks, Codes codes) {
        double marked = Vectors.sum(marks);
        return marked == 0 ? 0 : marked == marks.length ? codes.ofRow().length : Vectors.dot(marks, codes.counts());
    }

    // "1,5" and "1 200" are numbers in some spelling, and must not pass for levels.
    private static boolean looksNumeric(String text) {
        return !text.isEmpty()
                && Character.isDigit(text.charAt(text.length() - 1))
                && text.chars().allMatch(c -> Character.isDigit(c) || ",. '\u00A0".indexOf(c) >= 0);
    }

    /** Days since 1970 of an ISO date, or NaN. */
    static double day(String text) {
        if (text.length() != "2017-02-01".length() || text.charAt(4) != '-' || text.charAt(7) != '-') {
            return Double.NaN;
        }
        try {
            return (double) LocalDate.parse(text).toEpochDay();
        } catch (DateTimeException notADate) {
            return Double.NaN;
        }
    }

    static boolean isMissing(String trimmed) {
        return MISSING.contains(trimmed);
    }

    static String trim(String text) {
        return text.replace('\u00A0', ' ').strip();
    }
}
