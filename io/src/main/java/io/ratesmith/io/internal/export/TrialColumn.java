package io.ratesmith.io.internal.export;

import io.ratesmith.Range;
import io.ratesmith.internal.cells.PlainSpelling;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The cells that are tried in one column: what the terms and their expressions single out, and what they never saw. */
final class TrialColumn {
    private static final List<String> BLANKS = List.of("", "NA");
    private static final String UNSEEN = "(unseen)";
    /** An age, a share, a count and a year, for a model that does not remember the range of its data. */
    private static final List<Double> COMMON_NUMBERS = List.of(40.0, 0.5, 1.0, 3.0, 2020.0);
    /** Premiums in force, from 1 to about 100,000. */
    private static final List<Double> PREMIUMS =
            Stream.iterate(1.0, premium -> premium * 1.5).limit(30).toList();
    /** The first day of 2020, likewise. */
    private static final double COMMON_DAY = 18_262;
    /** Dates are tried within this many days of 1970, which keeps their years at four digits. */
    private static final double MOST_DAYS = 300_000;
    /** Where a year or a month ends. */
    private static final List<Double> AROUND_LEAP_DAYS = Stream.of(
                    "2000-02-28", "2000-02-29", "2000-03-01", "2020-12-31", "2021-02-28", "2021-03-01")
            .map(Column::dayOf)
            .toList();

    /** How many levels are also tried in other spellings. */
    private static final int RESPELLED_LEVELS = 5;

    private final String name;
    private final Optional<Range> range;
    private final Set<String> levels = new LinkedHashSet<>();
    private final Set<String> texts = new LinkedHashSet<>();
    private final Set<Double> numbers = new LinkedHashSet<>();
    /** The level that a reader makes of each cell in another notation. */
    private final Map<String, String> respelled = new LinkedHashMap<>();

    private final Set<String> knownSpellings;
    private boolean mayBeRespelled;
    private Column.Kind kind;
    private boolean isCondition;
    private boolean isPremium;

    private boolean keepsSpelling;

    TrialColumn(String name, RatedColumns columns) {
        this.name = name;
        this.kind = columns.kind(name);
        this.range = columns.range(name);
        this.keepsSpelling = columns.keepsSpelling(name);
        this.knownSpellings = columns.spellings(name).keySet();
        this.mayBeRespelled = !knownSpellings.isEmpty();
        // What 1.500 means depends on its file, which a trial cannot show.
        columns.spellings(name).forEach((original, level) -> {
            if (Double.isNaN(Numerals.parse(original))) {
                respelled.put(original, level);
            }
        });
    }

    String name() {
        return name;
    }

    /** Notes the levels of a factor of this column. */
    void addLevels(List<String> labels) {
        keepsSpelling |= new LevelMatch(labels).hasTwins();
        labels.forEach(label -> levels.add(label.equals(Column.MISSING_LEVEL) ? "" : label));
        if (LevelForms.mayBeRespelled(labels)) {
            mayBeRespelled = true;
            labels.stream()
                    .limit(RESPELLED_LEVELS)
                    .filter(label -> !Double.isNaN(Numerals.quantity(label)))
                    .forEach(label -> respelled.putIfAbsent(label + " ¤", label));
        }
    }

    /** Whether an export may give no premium for a cell, since it cannot read its notation. */
    boolean mayDecline(String cell) {
        boolean isComputed = kind != Column.Kind.TEXT || !numbers.isEmpty();
        boolean isListed = levels.contains(cell) || texts.contains(cell) || knownSpellings.contains(cell);
        if (knownSpellings.isEmpty() && isComparedByValue() && !levels.contains(cell) && isInOtherNotation(cell)) {
            return true;
        }
        return mayBeRespelled && isInOtherNotation(cell) && (!isListed || (isComputed && respelled.containsKey(cell)));
    }

    private boolean isComparedByValue() {
        return kind == Column.Kind.TEXT
                && (!numbers.isEmpty()
                        || texts.stream()
                                .map(text -> PlainSpelling.of(text).orElse(text))
                                .anyMatch(text -> Cells.hasDigit(text) && !isInOtherNotation(text)));
    }

    private static boolean isInOtherNotation(String cell) {
        return Cells.hasDigit(cell)
                && Double.isNaN(Cells.number(cell, Reading.NUMBER))
                && Double.isNaN(Cells.number(cell, Reading.DAY));
    }

    /** Notes that it is the key of a look-up, whose numbers or dates a column of text would match by spelling alone. */
    void useAsKey(Column keys) {
        boolean holdsOthers = Stream.concat(levels.stream(), texts.stream())
                .anyMatch(cell ->
                        !cell.isEmpty() && Column.ofTexts("", List.of(cell)).kind() != keys.kind());
        if (kind == Column.Kind.TEXT && LookupForms.readingOf(keys).isPresent() && !holdsOthers) {
            kind = keys.kind();
        }
    }

    /** Whether the fitted data may have had a cell. */
    boolean isUsual(String cell) {
        return holds(cell) && (levels.isEmpty() || levels.contains(cell));
    }

    /** Whether a column of this kind can hold a cell. */
    boolean holds(String cell) {
        return fitting(List.of(cell)).contains(cell);
    }

    /** Notes text that it is compared with. */
    void addText(String text) {
        texts.add(text);
    }

    void addNumbers(Collection<Double> more) {
        numbers.addAll(more);
    }

    /** Notes that it enters arithmetic, which is all that a model without a record of its columns tells. */
    void useAsNumber() {
        kind = kind == Column.Kind.TEXT ? Column.Kind.NUMBER : kind;
    }

    /** Notes that it holds the premium in force, which is empty for a new policy. */
    void useAsPremium() {
        useAsNumber();
        isPremium = true;
    }

    /** Notes that it stands alone as a condition, and so holds only 0 and 1. */
    void useAsCondition() {
        useAsNumber();
        isCondition = true;
    }

    /** Whether it holds numbers or dates of any size. */
    boolean isContinuous() {
        return !isCondition && (kind == Column.Kind.NUMBER || kind == Column.Kind.DATE);
    }

    /** Cells like those of the fitted data, to stand beside the trials of other columns. */
    List<String> usual() {
        if (!levels.isEmpty()) {
            return fitting(levels);
        } else if (!isContinuous()) {
            return fitting(unordered());
        }
        if (isPremium) {
            // Half are new, since a limit hides what the tables give.
            List<String> cells = new ArrayList<>(cells(PREMIUMS));
            cells.addAll(Collections.nCopies(PREMIUMS.size(), ""));
            return cells;
        }
        List<Double> common = kind == Column.Kind.DATE ? List.of(COMMON_DAY) : COMMON_NUMBERS;
        return cells(range.map(TrialNumbers::across).orElse(common));
    }

    /** All that is tried. */
    List<String> all() {
        Set<String> cells = new LinkedHashSet<>(usual());
        cells.addAll(BLANKS);
        cells.addAll(isContinuous() ? cells(sweep()) : unordered());
        cells.addAll(texts);
        texts.forEach(text -> PlainSpelling.of(text).ifPresent(cells::add));
        cells.addAll(respelled.keySet());
        if (kind == Column.Kind.TEXT) {
            cells.addAll(cells(numbers));
            Stream.concat(
                            levels.stream().limit(RESPELLED_LEVELS),
                            texts.stream().limit(RESPELLED_LEVELS))
                    .filter(level -> !level.isEmpty())
                    .forEach(level -> cells.addAll(
                            List.of(" " + level + " ", level.toUpperCase(Locale.ROOT), level + ".0", "0" + level)));
        }
        return fitting(cells);
    }

    /** The numbers that are tried, rising. */
    List<Double> sweep() {
        Set<Double> all = new TreeSet<>(numbers);
        all.addAll(TrialNumbers.ofEverySize());
        range.ifPresent(known -> {
            all.addAll(TrialNumbers.within(known));
            all.addAll(TrialNumbers.beyond(known));
        });
        if (kind == Column.Kind.DATE) {
            all.addAll(AROUND_LEAP_DAYS);
            all.removeIf(day -> Math.abs(day) >= MOST_DAYS);
        }
        return List.copyOf(all);
    }

    private List<String> unordered() {
        List<String> cells = new ArrayList<>(texts);
        if (kind == Column.Kind.FLAG) {
            cells.addAll(List.of("TRUE", "false", "Yes", "N"));
        } else if (isCondition) {
            cells.addAll(List.of("0", "1"));
        } else {
            cells.addAll(List.of(UNSEEN, UNSEEN + "2", "TRUE", "false"));
        }
        return cells;
    }

    /** Those cells that a column of this kind can hold. */
    private List<String> fitting(Collection<String> cells) {
        List<String> fitting = new ArrayList<>();
        for (String original : cells) {
            String cell = respelled.getOrDefault(original, original);
            boolean fits = Cells.MISSING.contains(cell)
                    || switch (kind) {
                        case NUMBER, CODE -> !Double.isNaN(Numerals.parse(cell));
                        case DATE -> !Double.isNaN(Column.dayOf(cell));
                        case FLAG -> !Double.isNaN(Cells.flag(cell)) && Double.isNaN(Numerals.parse(cell));
                        case TEXT -> true;
                    };
            if (fits) {
                fitting.add(original);
            }
        }
        return fitting.isEmpty() ? BLANKS : fitting;
    }

    private List<String> cells(Collection<Double> values) {
        List<String> cells = new ArrayList<>();
        for (double value : values) {
            if (kind != Column.Kind.DATE) {
                cells.add(Numerals.exact(value));
            } else if (Math.abs(value) < MOST_DAYS) {
                cells.add(LocalDate.ofEpochDay((long) Math.floor(value)).toString());
                cells.add(LocalDate.ofEpochDay((long) Math.ceil(value)).toString());
            }
        }
        return cells.isEmpty() ? BLANKS : cells;
    }

    /** A column of the given cells as a reader leaves them, in which numbers are codes if they were in the fit. */
    Column holding(List<String> cells) {
        Map<String, Integer> distinct = new LinkedHashMap<>();
        int[] codes = cells.stream()
                .mapToInt(cell -> distinct.computeIfAbsent(cell, unused -> distinct.size()))
                .toArray();
        List<String> originals = List.copyOf(distinct.keySet());
        List<String> read = originals.stream()
                .map(cell -> respelled.getOrDefault(cell, cell))
                .toList();
        return Column.ofCodes(name, codes, read, keepsSpelling ? Storage.LABELS : Storage.BARE, originals);
    }

    /** A column of the given numbers or days, which need not be whole. */
    Column holding(double[] values) {
        Column column = Column.ofNumbers(name, values);
        return column.map(kind, column::entryNumber);
    }
}
