package io.ratesmith.io.internal.read;

import java.util.ArrayList;
import java.util.List;

/**
 * The codes of a column while its length is still unknown. They are kept in chunks of as few bytes as they need, since
 * the chunks and the finished column are in memory together.
 */
final class RowCodes {
    static final int CHUNK = 1 << 13;

    private final List<Chunk> chunks = new ArrayList<>();

    /** Copies a full chunk, all of whose codes are below a count. */
    void add(int[] codes, int count) {
        if (count <= 1 << Byte.SIZE) {
            chunks.add(Bytes.of(codes));
        } else if (count <= 1 << Character.SIZE) {
            chunks.add(Chars.of(codes));
        } else {
            chunks.add(new Ints(codes.clone()));
        }
    }

    int size() {
        return chunks.size() * CHUNK;
    }

    /** All codes, followed by the first of some more. The chunks are let go. */
    int[] drain(int[] more, int moreCount) {
        int[] codes = new int[size() + moreCount];
        for (int index = 0; index < chunks.size(); index++) {
            chunks.get(index).copyTo(codes, index * CHUNK);
        }
        System.arraycopy(more, 0, codes, size(), moreCount);
        chunks.clear();
        return codes;
    }

    private interface Chunk {
        void copyTo(int[] target, int start);
    }

    private record Bytes(byte[] codes) implements Chunk {
        static Bytes of(int[] wide) {
            byte[] codes = new byte[wide.length];
            for (int row = 0; row < codes.length; row++) {
                codes[row] = (byte) wide[row];
            }
            return new Bytes(codes);
        }

        @Override
        public void copyTo(int[] target, int start) {
            for (int row = 0; row < codes.length; row++) {
                target[start + row] = Byte.toUnsignedInt(codes[row]);
            }
        }
    }

    private record Chars(char[] codes) implements Chunk {
        static Chars of(int[] wide) {
            char[] codes = new char[wide.length];
            for (int row = 0; row < codes.length; row++) {
                codes[row] = (char) wide[row];
            }
            return new Chars(codes);
        }

        @Override
        public void copyTo(int[] target, int start) {
            for (int row = 0; row < codes.length; row++) {
                target[start + row] = codes[row];
            }
        }
    }

    private record Ints(int[] codes) implements Chunk {
        @Override
        public void copyTo(int[] target, int start) {
            System.arraycopy(codes, 0, target, start, codes.length);
        }
    }
}
