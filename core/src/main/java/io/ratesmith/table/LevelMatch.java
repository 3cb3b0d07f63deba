package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.text.Numerals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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

    /** Matches cells against the labels of a model's levels. */
    public LevelMatch(List<String> labels) {
        this.labels = labels;
        for (int position = 0; position < labels.size(); position++) {
            bySpelling.put(labels.get(position), position);
            double number = Numerals.quantity(labels.get(position));
            if (!Double.isNaN(number) && byNumber.putIfAbsent(number, position) != null) {
                sharedNumbers.add(number);
            }
        }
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
        return ofNumber(text);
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
