package io.ratesmith.table;

import io.ratesmith.internal.cells.Habits;
import io.ratesmith.internal.cells.Storage;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known about the cells of a column beside their texts.
 *
 * @param originals each entry as its source had it, if a reader has rewritten any
 * @param habits those of the whole column, of which this may be some rows
 * @param check a reader's check, which runs before the cells are first interpreted, and may refuse that
 * @param comparing how the model that scores the column compares it, if one does
 * @param isComputed whether an expression made the cells
 */
record Origin(
        Storage storage,
        @Nullable List<String> originals,
        Supplier<Habits> habits,
        Runnable check,
        @Nullable Comparing comparing,
        boolean isComputed) {
    static final Origin COMPUTED = new Origin(Storage.NUMBERS, null, () -> Habits.NONE, () -> {}, null, true);

    static Origin of(List<String> texts, Storage storage, @Nullable List<String> originals) {
        return new Origin(storage, originals, new LazyHabits(texts, storage), () -> {}, null, false);
    }

    static Origin ofComputed(List<String> texts, Storage storage) {
        return new Origin(storage, null, new LazyHabits(texts, storage), () -> {}, null, true);
    }

    /** Whether the cells are text whatever they spell, as those of substr() are. Only an empty one is then missing. */
    boolean isAlwaysText() {
        return isComputed && storage == Storage.LABELS;
    }

    Origin checkedBy(Runnable readersCheck) {
        return new Origin(storage, originals, habits, readersCheck, comparing, isComputed);
    }

    Origin comparedAs(Comparing fitted) {
        return new Origin(storage, originals, habits, check, fitted, isComputed);
    }

    Origin within(Habits whole) {
        return new Origin(storage, originals, () -> whole, check, comparing, isComputed);
    }

    Origin select(int[] entries) {
        return originals == null
                ? this
                : new Origin(storage, new ChosenTexts(originals, entries), habits, check, comparing, isComputed);
    }

    /** Most columns are never asked for their habits. */
    private static final class LazyHabits implements Supplier<Habits> {
        private final List<String> texts;
        private final Storage storage;
        private volatile @Nullable Habits habits;

        LazyHabits(List<String> texts, Storage storage) {
            this.texts = texts;
            this.storage = storage;
        }

        @Override
        public Habits get() {
            Habits known = habits;
            if (known == null) {
                known = Habits.of(texts, storage);
                habits = known;
            }
            return known;
        }
    }
}
