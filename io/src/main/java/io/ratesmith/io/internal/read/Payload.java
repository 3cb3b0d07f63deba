package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.table.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or of standard input, which can be read more than once. Gzip is unpacked. */
final class Payload {
    private static final long MOST_UNPACKED = 2_000_000_000L;

    private final Path file;
    private final byte @Nullable [] piped;
    private final boolean packed;

    Payload(Path file) throws IOException {
        this.file = file;
        if (file.toString().equals("-")) {
            piped = System.in.readAllBytes();
        } else if (Files.isRegularFile(file)) {
            piped = null;
        } else {
            try (InputStream pipe = Files.newInputStream(file)) {
                piped = pipe.readAllBytes();
            }
        }
        try (InputStream stream = raw()) {
            packed = stream.read() == 0x1F && stream.read() == 0x8B;
        }
        if (packed) {
            try (InputStream stream = open()) {
                unpack(stream, 0);
            }
        }
    }

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    String name() {
        return file.toString().equals("-") ? "standard input" : file.toString();
    }

    Path file() {
        return file;
    }

    /** The number of bytes, before any unpacking. */
    long size() throws IOException {
        return piped == null ? Files.size(file) : piped.length;
    }

    /** At most this many bytes from the end, before any unpacking. */
    byte[] lastBytes(int count) throws IOException {
        try (InputStream stream = raw()) {
            stream.skipNBytes(Math.max(0, size() - count));
            return stream.readNBytes(count);
        }
    }

    boolean isPacked() {
        return packed;
    }

    /** The file, for a format that is not read from front to back. */
    Path seekable() {
        if (packed || piped != null) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Place.of(name()),
                    "a workbook or a Parquet file cannot be read from a pipe or from gzip",
                    "Name the file itself");
        }
        return file;
    }

    InputStream raw() throws IOException {
        return piped == null ? Files.newInputStream(file) : new ByteArrayInputStream(piped);
    }

    InputStream open() throws IOException {
        return packed ? new GZIPInputStream(raw(), 1 << 16) : raw();
    }

    /** The first bytes, one character each. */
    String start() throws IOException {
        try (InputStream stream = open()) {
            return new String(stream.readNBytes(8), StandardCharsets.ISO_8859_1);
        }
    }

    /** Text may start with Parquet's mark too, but has no control character after it. */
    boolean isParquet() throws IOException {
        String start = start();
        return start.startsWith("PAR1") && !start.chars().allMatch(character -> character >= ' ');
    }

    Source source() throws IOException {
        MessageDigest digest = sha256();
        try (InputStream stream = new DigestInputStream(raw(), digest)) {
            stream.transferTo(OutputStream.nullOutputStream());
        }
        return source(digest);
    }

    Source source(MessageDigest digest) {
        return new Source(name(), HexFormat.of().formatHex(digest.digest()));
    }

    /** Unpacks a stream without keeping it, so that an outsize one is refused before any of it is parsed. */
    long unpack(InputStream unpacking, long earlierBytes) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long total = earlierBytes;
        for (int count = 0; count >= 0; count = unpacking.read(buffer)) {
            total += count;
            if (total > MOST_UNPACKED) {
                throw new InputException(
                        Reason.LIMIT,
                        Place.of(name()),
                        "it unpacks to more than the limit of 2 GB",
                        "Give the table as a plain CSV file");
            }
        }
        return total;
    }
}
