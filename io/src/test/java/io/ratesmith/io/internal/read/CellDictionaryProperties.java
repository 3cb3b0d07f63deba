package io.ratesmith.io.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CellDictionaryProperties {
    @Property(tries = 60, seed = "1")
    void nearlySortedCellsComeBackWithOneEntryEach(@ForAll long seed, @ForAll @IntRange(max = 12) int strays) {
        Random random = new Random(seed);
        List<String> cells = new ArrayList<>();
        for (int policy = 0; policy < 4000; policy += 1 + random.nextInt(2)) {
            cells.addAll(Collections.nCopies(1 + random.nextInt(6), "P" + (10_000_000 + policy)));
        }
        for (int i = 0; i < strays; i++) {
            int place = random.nextInt(cells.size());
            cells.add(place, random.nextInt(10) == 0 ? "short" : "P" + (10_000_000 + random.nextInt(1 + place / 3)));
        }

        CellDictionary dictionary = new CellDictionary();
        cells.forEach(dictionary::add);
        Column column = dictionary.toColumn("policy");

        assertThat(IntStream.range(0, column.size()).mapToObj(column::text).toList())
                .isEqualTo(cells);
        assertThat(column.entryCount()).isEqualTo(new HashSet<>(cells).size());
    }
}
