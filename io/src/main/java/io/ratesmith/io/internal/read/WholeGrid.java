package io.ratesmith.io.internal.read;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All columns of a file of which only some have been read. The others are read together, when one is first needed. */
final class WholeGrid {
    private final List<String> names;
    private final int[] positionsOfPart;
    private final Supplier<Grid> reader;
    private @Nullable Grid grid;

    WholeGrid(List<String> names, int[] positionsOfPart, Supplier<Grid> reader) {
        this.names = names;
        this.positionsOfPart = positionsOfPart;
        this.reader = reader;
    }

    List<String> names() {
        return names;
    }

    /** Where a column of the file stands among those that were read at once; negative if it was not. */
    int indexInPart(int position) {
        return Arrays.binarySearch(positionsOfPart, position);
    }

    synchronized Grid grid() {
        if (grid == null) {
            grid = reader.get();
        }
        return grid;
    }
}
