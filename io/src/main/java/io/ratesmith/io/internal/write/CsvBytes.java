package io.ratesmith.io.internal.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Lines of CSV in UTF-8, put together from cells that are encoded already. */
final class CsvBytes {
    private static final int FULL = 1 << 16;

    private final OutputStream stream;
    private byte[] buffer = new byte[2 * FULL];
    private int filled;

    CsvBytes(OutputStream stream) {
        this.stream = stream;
    }

    /**
     * A cell as it is written, with quotes where it needs or wants them.
     *
     * @param startsLine whether it is in the first column, where some readers take a # for the start of a comment
     */
    static byte[] encode(String cell, boolean startsLine, boolean wantsQuotes) {
        byte[] bare = cell.getBytes(StandardCharsets.UTF_8);
        boolean isQuoted = wantsQuotes || (startsLine && cell.startsWith("#"));
        for (byte next : bare) {
            isQuoted |= next == ',' || next == '"' || next == '\n' || next == '\r';
        }
        return isQuoted ? ('"' + cell.replace("\"", "\"\"") + '"').getBytes(StandardCharsets.UTF_8) : bare;
    }

    void add(byte[] cell) {
        if (filled + cell.length >= buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * (filled + cell.length));
        }
        System.arraycopy(cell, 0, buffer, filled, cell.length);
        filled += cell.length;
        buffer[filled++] = ',';
    }

    void endLine() throws IOException {
        // The comma after a line's last cell gives way.
        if (filled > 0 && buffer[filled - 1] == ',') {
            filled--;
        }
        buffer[filled++] = '\n';
        if (filled >= FULL) {
            stream.write(buffer, 0, filled);
            filled = 0;
        }
    }

    void flush() throws IOException {
        stream.write(buffer, 0, filled);
        filled = 0;
        stream.flush();
    }
}
