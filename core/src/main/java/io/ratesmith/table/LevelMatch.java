package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.cells.PlainSpelling;
import io.ratesmith.internal.text.Numerals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds a cell among the levels of a model. A column's kind can differ between the file that was fitted and the file
 * that is scored, so the spelling comes first and the meaning second.
 */
@Internal
public final class LevelMatch {
    /** The position of a cell that is no level. */
    public static final int UNSEEN = -1;

    private final List<String> labels;
    private final Map<String, Integer> bySpelling = new HashMap<>();
    private final Map<Double, Integer> byNumber = new HashMap<>();
    private final Set<Double> sharedNumbers = new HashSet<>();
    private final Map<String, String> plainLabels;

    /** Matches cells against the labels of a model's levels. */
    public LevelMatch(List<String> labels) {
        this.labels = labels;
        this.plainLabels = plainLabels(labels);
        for (int position = 0; position < labels.size(); position++) {
            bySpelling.put(labels.get(position), position);
            double number = Numerals.quantity(labels.get(position));
            if (!Double.isNaN(number) && byNumber.putIfAbsent(number, position) != null) {
                sharedNumbers.add(number);
            }
        }
    }

    // Levels that no reader has respelled, as those of release 1 or of a table in memory, may all be amounts or dates.
    private static Map<String, String> plainLabels(List<String> labels) {
        Map<String, String> byPlain = new LinkedHashMap<>();
        for (String label : labels) {
            if (!label.equals(Column.MISSING_LEVEL)) {
                Optional<String> plain = PlainSpelling.of(label).map(LevelMatch::shortest);
                if (plain.isEmpty() || byPlain.put(plain.get(), label) != null) {
                    return Map.of();
                }
            }
        }
        return byPlain;
    }

    private static String shortest(String plain) {
        double number = Numerals.parse(plain);
        return Double.isNaN(number) ? plain : Numerals.exact(number);
    }

    /** Each level by its plain spelling, if all are amounts or dates in another, such as 500 zł; else empty. */
    public Map<String, String> plainLabels() {
        return plainLabels;
    }

    /** Whether the levels are one for yes and one for no, beside any for an empty cell. */
    public boolean isYesOrNo() {
        int filled = labels.size() - (bySpelling.containsKey(Column.MISSING_LEVEL) ? 1 : 0);
        return filled == 2 && ofFlag(1) != UNSEEN && ofFlag(0) != UNSEEN;
    }

    private int ofFlag(int flag) {
        for (int position = 0; position < labels.size(); position++) {
            String label = labels.get(position);
            if (CellWords.flag(label) == flag || label.equals(Integer.toString(flag))) {
                return position;
            }
        }
        return UNSEEN;
    }

    /** Among the levels of a column. */
    public static LevelMatch among(Column column) {
        Column levels = column.asLevels();
        return new LevelMatch(IntStream.range(0, levels.entryCount())
                .mapToObj(levels::entryText)
                .toList());
    }

    /** Whether any two levels are the same number, as 1.1 and 1.10 are. */
    public boolean hasTwins() {
        return !sharedNumbers.isEmpty();
    }

    /** Whether several levels are this number. */
    public boolean isShared(double number) {
        return sharedNumbers.contains(number);
    }

    /** The position of a level that a user has named, or {@link #UNSEEN}. */
    public int find(String name) {
        return bySpelling.getOrDefault(name, ofNumber(name));
    }

    /** The position of an entry's level, or {@link #UNSEEN}. */
    public int find(Column column, int entry) {
        if (column.isAlwaysText()) {
            return bySpelling.getOrDefault(column.entryLevel(entry), UNSEEN);
        }
        // A level that stands in the file letter for letter needs no reading, so doubts about the reading do not
        // matter.
        String original = column.entryOriginal(entry);
        Integer position =
                bySpelling.get(original.isEmpty() && column.entryCount() > 1 ? Column.MISSING_LEVEL : original);
        if (position != null && Double.isNaN(Numerals.parse(original))) {
            return position;
        }
        String text = column.entryText(entry).strip();
        for (String spelling : column.entrySpellings(entry)) {
            position = bySpelling.get(spelling);
            if (position != null && (spelling.equals(text) || !isShared(Numerals.quantity(spelling)))) {
                return position;
            }
        }
        if ((text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) && isYesOrNo()) {
            // A boolean has lost the words that the fit had for it.
            return ofFlag(text.equalsIgnoreCase("true") ? 1 : 0);
        }
        return plainLabels.isEmpty() ? ofNumber(text) : ofPlain(column, entry);
    }

    private int ofPlain(Column column, int entry) {
        double number = Numerals.quantity(column.entryText(entry).strip());
        String label = plainLabels.get(Double.isNaN(number) ? column.entryLevel(entry) : Numerals.exact(number));
        return label == null || PlainSpelling.differInLetters(column.entryOriginal(entry), label)
                ? UNSEEN
                : find(label);
    }

    // Levels that tell 1.1 from 1.10 are codes, so that 1.20 is not their 1.2.
    private int ofNumber(String text) {
        return hasTwins() ? UNSEEN : byNumber.getOrDefault(Numerals.quantity(text), UNSEEN);
    }

    /** Whether an entry found its level by its number alone, though one of the two may be a code. */
    public boolean isGuess(Column column, int entry, int position) {
        String text = column.entryText(entry).strip();
        if (position == UNSEEN || labels.get(position).equals(text)) {
            return false;
        }
        String label = labels.get(position);
        return Numerals.quantity(text) == Numerals.quantity(label)
                && (NumberForm.of(label) == NumberForm.CODE
                        || (NumberForm.of(text) == NumberForm.CODE && column.keepsSpelling()));
    }
}
