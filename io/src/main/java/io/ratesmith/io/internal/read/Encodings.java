package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.CodePages;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Finds the encoding of a text file, and notices text that was decoded in the wrong one. */
final class Encodings {
    private static final int LONGEST_TEXT = 1 << 20;

    private Encodings() {}

    /** The encoding that the first bytes show; UTF-8 if they show none. */
    static Charset marked(String start) {
        if (start.startsWith("\u00FF\u00FE") || start.indexOf(0) == 1) {
            return StandardCharsets.UTF_16LE;
        }
        return start.startsWith("\u00FE\u00FF") || start.indexOf(0) == 0
                ? StandardCharsets.UTF_16BE
                : StandardCharsets.UTF_8;
    }

    /** The Windows code page of a file that is not UTF-8. */
    static Charset legacy(Payload payload) throws IOException {
        boolean turkish = false;
        try (InputStream stream = payload.open()) {
            int previous = 0;
            for (byte[] bytes = stream.readNBytes(1 << 16); bytes.length > 0; bytes = stream.readNBytes(1 << 16)) {
                for (byte signed : bytes) {
                    int next = signed & 0xFF;
                    // The accented letters of UTF-8, which no word in these code pages spells.
                    if (previous >= 0xC3 && previous <= 0xC5 && next > 0x7F && next < 0xC0) {
                        throw new InputException(
                                Reason.AMBIGUOUS_DATA,
                                Place.ofFile(payload.name()),
                                "the file mixes UTF-8 with another encoding",
                                "Save it again as CSV UTF-8, or give `encoding`");
                    }
                    turkish |= next > 0x7F && CodePages.TURKISH.indexOf(next) >= 0;
                    previous = next;
                }
            }
        }
        return CodePages.of(turkish);
    }

    /** The whole of a small file, such as a study. */
    static String text(Payload payload) throws IOException {
        byte[] bytes;
        try (InputStream stream = payload.open()) {
            bytes = stream.readNBytes(LONGEST_TEXT + 1);
        }
        if (bytes.length > LONGEST_TEXT) {
            throw new InputException(
                    Reason.LIMIT,
                    Place.ofFile(payload.name()),
                    "the file is past the limit of 1 MB for a study",
                    "Check that it is a study");
        }
        try {
            return marked(payload.start())
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replace("\uFEFF", "");
        } catch (CharacterCodingException otherEncoding) {
            return new String(bytes, legacy(payload));
        }
    }
}
