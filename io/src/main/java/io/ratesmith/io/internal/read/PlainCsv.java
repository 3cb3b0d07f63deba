package io.ratesmith.io.internal.read;

import io.ratesmith.Workers;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The fast path for the commonest table: UTF-8, commas, a line per row, and no quotes. It reads bytes straight into
 * columns, and gives up at anything else, which FastCSV then reads or finds fault with.
 *
 * <p>Each block of the file takes two rounds. In the first, threads split slices of it into cells, while one hashes it.
 * In the second, threads code whole columns, while one reads the next block. So each column sees its cells in the
 * order of the file, whatever the number of threads.
 */
final class PlainCsv {
    /** The size of a block. Its slices then fit a core's own cache. */
    static final int BLOCK_BYTES = 1 << 22;

    private static final int SLICES = 32;

    // Below this size, starting threads takes longer than reading.
    private static final int FEWEST_BYTES_FOR_THREADS = 1 << 16;

    private final Payload payload;
    private final List<String> names;
    private final int[] chosen;
    private final Workers workers;
    private final MessageDigest digest = Payload.sha256();
    private final PlainLines[] slices = new PlainLines[SLICES];
    private final CellDictionary[] dictionaries;
    private int rows;

    /** One pass over a file with this header, for the columns at the chosen positions. */
    PlainCsv(Payload payload, List<String> names, int[] chosen, int threads) throws IOException {
        this.payload = payload;
        this.names = names;
        this.chosen = chosen;
        this.workers = Workers.of(payload.size() < FEWEST_BYTES_FOR_THREADS ? 1 : threads);
        this.dictionaries = new CellDictionary[chosen.length];
        Arrays.setAll(dictionaries, index -> new CellDictionary());
        Arrays.setAll(slices, slice -> new PlainLines(names.size(), chosen));
    }

    /** The chosen columns, or empty if the table is not plain. */
    Optional<Grid> read(int blockBytes) throws IOException {
        try (InputStream stream = payload.raw()) {
            if (!readBlocks(stream, (int) Math.min(blockBytes, payload.size() + 1)) || rows == 0) {
                return Optional.empty();
            }
        } catch (UncheckedIOException failure) {
            throw Objects.requireNonNull(failure.getCause());
        }
        List<RawColumn> columns = workers.map(
                chosen.length,
                index -> RawColumn.of(dictionaries[index].toColumn(names.get(chosen[index])), Storage.BARE));
        Source source = payload.source(digest);
        return Optional.of(new Grid(columns, source, row -> row + 2, Grid.Format.PLAIN_CSV));
    }

    private boolean readBlocks(InputStream stream, int capacity) throws IOException {
        LineBlock block = new LineBlock(capacity);
        LineBlock next = new LineBlock(capacity);
        block.fill(next, stream);
        int start = block.endOfLineAt(0);
        while ((block.end() > 0 || block.isLast()) && split(block, start)) {
            codeAndReadOn(block, next, stream);
            if (block.isLast()) {
                return true;
            }
            LineBlock done = block;
            block = next;
            next = done;
            start = 0;
        }
        return false;
    }

    private boolean split(LineBlock block, int start) {
        int[] starts = new int[SLICES + 1];
        starts[0] = start;
        int sliceBytes = block.end() / SLICES;
        for (int slice = 0; slice < SLICES; slice++) {
            starts[slice + 1] = block.endOfLineAt(starts[slice] + sliceBytes);
        }
        List<Boolean> arePlain = workers.map(1 + SLICES, task -> {
            if (task == 0) {
                block.hashInto(digest);
                return true;
            }
            return slices[task - 1].split(block, starts[task - 1], starts[task]);
        });
        for (PlainLines slice : slices) {
            rows = Math.addExact(rows, slice.rows());
        }
        return !arePlain.contains(false);
    }

    private void codeAndReadOn(LineBlock block, LineBlock next, InputStream stream) {
        workers.each(1 + chosen.length, task -> {
            if (task > 0) {
                for (PlainLines slice : slices) {
                    slice.addTo(dictionaries[task - 1], task - 1);
                }
            } else if (!block.isLast()) {
                try {
                    next.fill(block, stream);
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }
        });
    }
}
