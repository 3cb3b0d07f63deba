package io.ratesmith.io.internal.read;

import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One column of a grid.
 *
 * @param cells its texts, with the entries in the order in which they first occur
 * @param isStoredNumber whether the file stores an entry as a number, so that no notation applies to it
 * @param original an entry without the reader's decoding. Saved models may have that as a level
 * @param flaw why the column must not be used
 */
record RawColumn(
        Column cells, Storage storage, IntPredicate isStoredNumber, IntFunction<String> original, Optional<Flaw> flaw) {
    /** A column whose cells were all stored in one way. */
    static RawColumn of(Column cells, Storage storage) {
        return new RawColumn(cells, storage, entry -> storage == Storage.NUMBERS, cells::entryText, Optional.empty());
    }

    String name() {
        return cells.name();
    }

    int entryCount() {
        return cells.entryCount();
    }

    String text(int entry) {
        return cells.entryText(entry);
    }

    // Only the last entry can vanish, so the others keep their numbers.
    RawColumn withoutLastRow() {
        int[] rows = IntStream.range(0, cells.size() - 1).toArray();
        Column shorter = Table.of(cells).select(rows).columns().get(0);
        return new RawColumn(
                shorter, storage, isStoredNumber, original, flaw.filter(found -> found.entry() < shorter.entryCount()));
    }
}
