package io.ratesmith.internal.cells;

import java.util.AbstractList;
import java.util.function.IntFunction;

/** The entries of a column, each made only when it is asked for. */
public final class LazyTexts extends AbstractList<String> {
    private final int size;
    private final IntFunction<String> ofEntry;

    /** So many entries, by their position. */
    public LazyTexts(int size, IntFunction<String> ofEntry) {
        this.size = size;
        this.ofEntry = ofEntry;
    }

    @Override
    public String get(int entry) {
        return ofEntry.apply(entry);
    }

    @Override
    public int size() {
        return size;
    }
}
