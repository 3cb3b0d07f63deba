package io.ratesmith.io.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;

/** A buffer that holds a stretch of a file's lines. A line that is cut off at its end starts the next block. */
final class LineBlock {
    /** The spare bytes after the last line, so that whole words can be read from any place in a line. */
    static final int PADDING = 2 * Long.SIZE;

    // A channel copies through a native buffer of the size asked for, which should stay in the cache.
    private static final int BYTES_PER_READ = 1 << 17;

    private final byte[] bytes;
    private final int capacity;
    private int carried;
    private int filled;
    private int end;
    private boolean isLast;

    LineBlock(int capacity) {
        this.capacity = capacity;
        this.bytes = new byte[capacity + PADDING];
    }

    /** Takes what an earlier block has left over, and then reads on. */
    void fill(LineBlock earlier, InputStream stream) throws IOException {
        carried = earlier.filled - earlier.end;
        System.arraycopy(earlier.bytes, earlier.end, bytes, 0, carried);
        filled = carried;
        isLast = false;
        while (filled < capacity && !isLast) {
            int count = stream.read(bytes, filled, Math.min(BYTES_PER_READ, capacity - filled));
            isLast = count < 0;
            filled += Math.max(0, count);
        }
        end = filled;
        if (isLast && filled > 0 && bytes[filled - 1] != '\n') {
            bytes[end++] = '\n';
        }
        while (end > 0 && bytes[end - 1] != '\n') {
            end--;
        }
    }

    /** Adds the bytes that were read for this block, and no others. */
    void hashInto(MessageDigest digest) {
        digest.update(bytes, carried, filled - carried);
    }

    byte[] bytes() {
        return bytes;
    }

    /** The place after the last whole line. */
    int end() {
        return end;
    }

    /** The place after the line that holds a byte; at most the end. */
    int endOfLineAt(int position) {
        int at = position;
        while (at < end && bytes[at] != '\n') {
            at++;
        }
        return Math.min(at + 1, end);
    }

    boolean isLast() {
        return isLast;
    }
}
