package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.KeyIndex;
import io.ratesmith.internal.text.Numerals;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable column. Each row holds a code into a list of <em>entries</em>, so work on a value is done once for all
 * the rows that share it. Every entry is used by some row; entries need not be distinct. Cells that were read as text
 * keep their spelling.
 */
public final class Column {
    /** The level that stands for an empty cell. */
    public static final String MISSING_LEVEL = "(missing)";

    /** What a column holds. */
    public enum Kind {
        /** Numbers. */
        NUMBER,
        /** Digits with leading zeros, such as postcodes: levels, unless a formula asks for their numbers. */
        CODE,
        /** Dates; their numbers are days since 1970. */
        DATE,
        /** Yes and no; their numbers are 1 and 0. */
        FLAG,
        /** Anything else. */
        TEXT
    }

    private final String name;
    private final Codes codes;
    private final @Nullable List<String> texts;
    private final Origin origin;
    private volatile @Nullable Entries entries;

    private Column(String name, Codes codes, Entries computed) {
        this(name, codes, null, computed, Origin.COMPUTED);
    }

    private Column(String name, Codes codes, @Nullable List<String> texts, @Nullable Entries entries, Origin origin) {
        this.name = name;
        this.codes = codes;
        this.texts = texts;
        this.entries = entries;
        this.origin = origin;
    }

    /** A column of numbers. NaN is a missing value. */
    public static Column ofNumbers(String name, double... values) {
        KeyIndex distinct = new KeyIndex(64);
        int[] codes = new int[values.length];
        for (int row = 0; row < codes.length; row++) {
            codes[row] = distinct.add(Double.doubleToLongBits(values[row] + 0.0));
        }
        double[] numbers = new double[distinct.size()];
        Arrays.setAll(numbers, entry -> Double.longBitsToDouble(distinct.key(entry)));
        return new Column(name, new Codes(codes, numbers.length), new Entries(Kind.NUMBER, numbers, false));
    }

    /** A column of cells as typed. Its kind follows from what they spell. As levels, 1.1 and 1.10 stay apart. */
    public static Column ofTexts(String name, List<String> cells) {
        Map<String, Integer> distinct = new LinkedHashMap<>();
        int[] codes = cells.stream()
                .mapToInt(cell -> distinct.computeIfAbsent(cell, unused -> distinct.size()))
                .toArray();
        return ofCodes(name, codes, List.copyOf(distinct.keySet()), Storage.TEXT, null);
    }

    /**
     * A column of labels that are coded already: row i holds {@code texts.get(codes[i])}. Every text must be used.
     * Neither argument is copied, and neither may change afterwards.
     */
    @Internal
    public static Column ofCodes(String name, int[] codes, List<String> texts) {
        return ofCodes(name, codes, texts, Storage.LABELS, null);
    }

    /**
     * The same for readers.
     *
     * @param originals each text as the source had it, if the reader has rewritten any
     */
    @Internal
    public static Column ofCodes(
            String name, int[] codes, List<String> texts, Storage storage, @Nullable List<String> originals) {
        return new Column(name, new Codes(codes, texts.size()), texts, null, Origin.of(texts, storage, originals));
    }

    /**
     * The cells that an expression has made, one for each code.
     *
     * @param areText whether they are text whatever they spell; otherwise their kind follows from them
     */
    @Internal
    public static Column ofComputed(Codes codes, IntFunction<String> cellOfCode, boolean areText) {
        Map<String, Integer> distinct = new LinkedHashMap<>();
        int[] entries = new int[codes.count()];
        Arrays.setAll(
                entries,
                code -> distinct.computeIfAbsent(Entries.trim(cellOfCode.apply(code)), unused -> distinct.size()));
        List<String> texts = List.copyOf(distinct.keySet());
        return new Column(
                "",
                codes.recode(entries, texts.size()),
                texts,
                null,
                Origin.ofComputed(texts, areText ? Storage.LABELS : Storage.BARE));
    }

    /** Days since 1970 of a date written as 2017-02-01, which is the number of that date in a column; else NaN. */
    @Internal
    public static double dayOf(String isoDate) {
        return Entries.day(isoDate);
    }

    /** The name in the header. */
    public String name() {
        return name;
    }

    /** The number of rows. */
    public int size() {
        return codes.ofRow().length;
    }

    /** What this column holds. */
    public Kind kind() {
        return entries().kind();
    }

    /** Whether this is text in which most cells are numbers: more likely a damaged number column than a factor. */
    @Internal
    public boolean isMostlyNumbers() {
        return entries().mostlyNumbers();
    }

    /** The number in a row; NaN where the cell is missing or is no number. */
    public double number(int row) {
        return entryNumber(entry(row));
    }

    /** The cell of a row, as typed. */
    public String text(int row) {
        return entryText(entry(row));
    }

    /** The numbers of all rows, in a new array. */
    public double[] numbers() {
        return codes.spread(entries().numbers());
    }

    /** The number of entries. */
    @Internal
    public int entryCount() {
        return codes.count();
    }

    /** The entry that a row holds. */
    @Internal
    public int entry(int row) {
        return codes.ofRow()[row];
    }

    /** The number of an entry; NaN where it is missing or is no number. */
    @Internal
    public double entryNumber(int entry) {
        return entries().numbers()[entry];
    }

    /** An entry as typed. */
    @Internal
    public String entryText(int entry) {
        return texts != null ? texts.get(entry) : spell(entryNumber(entry));
    }

    /** Whether an entry is empty, or spells a missing value such as NA. */
    @Internal
    public boolean isEntryMissing(int entry) {
        if (origin.isAlwaysText()) {
            return entryText(entry).isEmpty();
        }
        return Double.isNaN(entryNumber(entry)) && Entries.isMissing(Entries.trim(entryText(entry)));
    }

    /** An entry as its source had it, before any reader rewrote it, but without padding. */
    @Internal
    public String entryOriginal(int entry) {
        List<String> originals = origin.originals();
        return Entries.trim(originals == null ? entryText(entry) : originals.get(entry));
    }

    /** Whether a reader took an entry's number or day from another notation, such as 50% or 01FEB2017. */
    @Internal
    public boolean isEntryRespelled(int entry) {
        if (origin.originals() == null || Double.isNaN(entryNumber(entry))) {
            return false;
        }
        String original = entryOriginal(entry);
        return switch (kind()) {
            case FLAG -> false;
            case DATE -> !original.startsWith(entryLevel(entry));
            case NUMBER, CODE, TEXT -> Numerals.parse(original) != entryNumber(entry);
        };
    }

    /** An entry as a factor level: without padding, and with one spelling for each date, and each number that is no code. */
    @Internal
    public String entryLevel(int entry) {
        String text = Entries.trim(entryText(entry));
        if (text.isEmpty() || (kind() != Kind.TEXT && isEntryMissing(entry))) {
            return MISSING_LEVEL;
        }
        boolean respelled = kind() == Kind.DATE || (kind() == Kind.NUMBER && !keepsSpelling());
        return respelled ? spell(entryNumber(entry)) : text;
    }

    /**
     * The levels that an entry may stand for, best first. A column's kind can differ between the file that a model was
     * fitted on and the file that it scores, so the spelling comes first and the meaning second.
     */
    @Internal
    public List<String> entrySpellings(int entry) {
        String text = Entries.trim(entryText(entry));
        if (isEntryMissing(entry)) {
            return List.of(text, MISSING_LEVEL);
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            // R, Spark and Python each spell a boolean in their own way.
            return text.length() == "true".length()
                    ? List.of(text, "TRUE", "true", "True")
                    : List.of(text, "FALSE", "false", "False");
        }
        List<String> spellings = new ArrayList<>();
        String original = entryOriginal(entry);
        if (!original.equals(text) && Double.isNaN(Numerals.parse(original))) {
            spellings.add(original);
        }
        spellings.add(text);
        double number = Numerals.quantity(text);
        if (kind() == Kind.DATE) {
            spellings.add(entryLevel(entry));
        } else if (!Double.isNaN(number) && !keepsSpelling()) {
            spellings.add(Numerals.exact(number));
        }
        if (origin.isComputed() && (kind() == Kind.DATE || kind() == Kind.CODE)) {
            // In release 1, ifelse() and pmin() gave bare numbers, and its models have those as their levels.
            spellings.add(Numerals.exact(entryNumber(entry)));
        }
        return spellings;
    }

    /** Whether the cells that spell numbers are codes, so that 1.10 is another level than 1.1. */
    @Internal
    public boolean keepsSpelling() {
        return switch (origin.storage()) {
            case NUMBERS -> false;
            case BARE -> kind() != Kind.NUMBER && origin.habits().get().suggestCodes();
            case TEXT -> origin.habits().get().suggestCodes();
            case LABELS -> true;
        };
    }

    /** Whether a text function made it, so that a cell stands for its own spelling and no other. */
    boolean isAlwaysText() {
        return origin.isAlwaysText();
    }

    /** How the source held the cells that spell numbers. */
    @Internal
    public Storage storage() {
        return origin.storage();
    }

    /** A warning about what was assumed in reading the times of this column as days, if they leave any doubt. */
    @Internal
    public Optional<String> remarkOnDays() {
        // A column that no one has interpreted has assumed nothing.
        Entries known = entries;
        return known != null && known.kind() == Kind.DATE
                ? origin.habits().get().remarkOnDays(name)
                : Optional.empty();
    }

    /** The rows whose entry passes a test, in order. */
    @Internal
    public int[] rowsWhere(IntPredicate entryTest) {
        boolean[] passes = new boolean[entryCount()];
        boolean any = false;
        for (int entry = 0; entry < passes.length; entry++) {
            passes[entry] = entryTest.test(entry);
            any |= passes[entry];
        }
        return any
                ? IntStream.range(0, size()).filter(row -> passes[entry(row)]).toArray()
                : new int[0];
    }

    /** This column with one entry for each of its {@linkplain #entryLevel levels}. */
    @Internal
    public Column asLevels() {
        Column levels = ofTexts(
                name,
                IntStream.range(0, entryCount()).mapToObj(this::entryLevel).toList());
        return ofCodes(
                name,
                codes.recode(levels.codes.ofRow(), levels.entryCount()).ofRow(),
                Objects.requireNonNull(levels.texts));
    }

    /** This column under another name. */
    public Column named(String newName) {
        return new Column(newName, codes, texts, entries, origin);
    }

    /** This column with a reader's check, which runs before its cells are first interpreted, and may refuse that. */
    @Internal
    public Column checkedBy(Runnable readersCheck) {
        return new Column(name, codes, texts, texts == null ? entries : null, origin.checkedBy(readersCheck));
    }

    /** This column, to be compared with text as a fit has settled. */
    Column comparedAs(Comparing fitted) {
        return new Column(name, codes, texts, entries, origin.comparedAs(fitted));
    }

    /** How the model that scores this column compares it. Without one, its own cells decide. */
    @Internal
    public Optional<Comparing> comparing() {
        return Optional.ofNullable(origin.comparing());
    }

    /** A column over the same rows, with a number computed from each entry. */
    @Internal
    public Column map(Kind kind, IntToDoubleFunction ofEntry) {
        double[] numbers = new double[entryCount()];
        for (int entry = 0; entry < numbers.length; entry++) {
            numbers[entry] = ofEntry.applyAsDouble(entry) + 0.0;
        }
        return new Column(name, codes, new Entries(kind, numbers, false));
    }

    /** Whether it was made from text, so that its kind follows from its cells. */
    @Internal
    public boolean isSpelled() {
        return texts != null;
    }

    /** What the cells spell, of a column that was made from text. */
    @Internal
    public Spelling spelling() {
        return Entries.spelling(
                Objects.requireNonNull(texts), codes, origin.habits().get());
    }

    /** This part of a column, read as the cells of the whole decide. */
    @Internal
    public Column readAs(Spelling whole) {
        if (origin.isAlwaysText()) {
            return this;
        }
        return new Column(
                name, codes, texts, Entries.read(Objects.requireNonNull(texts), whole), origin.within(whole.habits()));
    }

    /** The entry of every row. */
    @Internal
    public Codes codes() {
        return codes;
    }

    Column select(int[] rows) {
        int[] renumbered = new int[entryCount()];
        int[] kept = new int[Math.min(rows.length, entryCount())];
        int[] selected = new int[rows.length];
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            int entry = entry(rows[i]);
            if (renumbered[entry] == 0) {
                kept[count] = entry;
                renumbered[entry] = ++count;
            }
            selected[i] = renumbered[entry] - 1;
        }
        int[] used = Arrays.copyOf(kept, count);
        Codes newCodes = new Codes(selected, count);
        if (texts != null) {
            return new Column(name, newCodes, new ChosenTexts(texts, used), null, origin.select(used));
        }
        double[] numbers = Arrays.stream(used).mapToDouble(this::entryNumber).toArray();
        return new Column(name, newCodes, new Entries(kind(), numbers, false));
    }

    private String spell(double number) {
        if (Double.isNaN(number)) {
            return "";
        }
        return switch (kind()) {
            case FLAG -> number != 0 ? "TRUE" : "FALSE";
            case DATE -> LocalDate.ofEpochDay((long) number).toString();
            case NUMBER, CODE, TEXT -> Numerals.exact(number);
        };
    }

    // Read on first use: a policy number that no formula names is never parsed.
    private Entries entries() {
        Entries known = entries;
        if (known == null) {
            origin.check().run();
            List<String> cells = Objects.requireNonNull(texts);
            known = origin.isAlwaysText() ? Entries.text(cells, false) : Entries.read(cells, codes, origin.habits());
            entries = known;
        }
        return known;
    }
}
