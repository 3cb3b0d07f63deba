package io.ratesmith.table;

import java.util.AbstractList;
import java.util.List;

/** A view of some of a column's texts. */
final class ChosenTexts extends AbstractList<String> {
    private final List<String> all;
    private final int[] chosen;

    ChosenTexts(List<String> all, int[] chosen) {
        this.all = all;
        this.chosen = chosen;
    }

    @Override
    public String get(int index) {
        return all.get(chosen[index]);
    }

    @Override
    public int size() {
        return chosen.length;
    }
}
