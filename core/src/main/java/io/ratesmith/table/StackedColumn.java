package io.ratesmith.table;

import io.ratesmith.internal.cells.LazyTexts;
import io.ratesmith.internal.cells.Storage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One column from the same column of several tables. Each part keeps the reading that its own file gave it. */
final class StackedColumn {
    // A column with more entries is a key or an amount, where merging the equal ones costs more than it saves.
    private static final int MOST_ENTRIES_MERGED = 100_000;

    private StackedColumn() {}

    static Column of(List<Column> parts) {
        int entries = parts.stream().mapToInt(Column::entryCount).sum();
        int[] codes = new int[parts.stream().mapToInt(Column::size).sum()];
        int[] partOfEntry = new int[entries];
        int[] entryInPart = new int[entries];
        Map<List<String>, Integer> known = new HashMap<>();
        int count = 0;
        int row = 0;
        for (int index = 0; index < parts.size(); index++) {
            Column part = parts.get(index);
            int[] renumbered = new int[part.entryCount()];
            for (int entry = 0; entry < renumbered.length; entry++) {
                Integer earlier = entries > MOST_ENTRIES_MERGED
                        ? null
                        : known.putIfAbsent(List.of(part.entryText(entry), part.entryOriginal(entry)), count);
                renumbered[entry] = earlier == null ? count : earlier;
                if (earlier == null) {
                    partOfEntry[count] = index;
                    entryInPart[count++] = entry;
                }
            }
            for (int entry : part.codes().ofRow()) {
                codes[row++] = renumbered[entry];
            }
        }
        List<String> texts =
                new LazyTexts(count, entry -> parts.get(partOfEntry[entry]).entryText(entryInPart[entry]));
        List<String> originals =
                new LazyTexts(count, entry -> parts.get(partOfEntry[entry]).entryOriginal(entryInPart[entry]));
        // Asking a part for its kind runs its reader's check, which names its own file.
        return Column.ofCodes(parts.get(0).name(), codes, texts, storage(parts), originals)
                .checkedBy(() -> parts.forEach(Column::kind));
    }

    // The storages stand in the order of how much spelling they keep, and what one file tells apart stays apart.
    private static Storage storage(List<Column> parts) {
        return parts.stream().map(Column::storage).max(Storage::compareTo).orElseThrow();
    }
}
