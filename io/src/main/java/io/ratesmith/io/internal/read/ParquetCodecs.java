package io.ratesmith.io.internal.read;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lzo.LzoDecompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.io.ParquetDecodingException;
import org.brotli.dec.BrotliInputStream;

/** Unpacks the pages of a Parquet file. All codecs are in Java, so no native library is put on the disk. */
final class ParquetCodecs {
    private ParquetCodecs() {}

    static byte[] unpack(CompressionCodec codec, byte[] packed, int size) throws IOException {
        if (size == 0) {
            return new byte[0];
        }
        byte[] page = switch (codec) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> block(new SnappyDecompressor(), packed, size);
            case ZSTD -> block(new ZstdDecompressor(), packed, size);
            case LZ4_RAW -> block(new Lz4Decompressor(), packed, size);
            case LZ4 -> oldLz4(packed, size);
            case LZO -> frames(new LzoDecompressor(), packed, size);
            case GZIP -> drain(new GZIPInputStream(new ByteArrayInputStream(packed)), size);
            case BROTLI -> Brotli.unpack(packed, size);
        };
        requireSize(page.length, size);
        return page;
    }

    private static byte[] drain(InputStream unpacking, int size) throws IOException {
        try (unpacking) {
            // Asking for one byte more reaches the checksum at the stream's end.
            return unpacking.readNBytes(size + 1);
        }
    }

    private static byte[] block(Decompressor codec, byte[] packed, int size) {
        byte[] page = new byte[size];
        requireSize(codec.decompress(packed, 0, packed.length, page, 0, size), size);
        return page;
    }

    // Under this name Java programs write Hadoop's frames, and others one bare block.
    private static byte[] oldLz4(byte[] packed, int size) {
        try {
            return frames(new Lz4Decompressor(), packed, size);
        } catch (RuntimeException unframed) {
            return block(new Lz4Decompressor(), packed, size);
        }
    }

    // A frame is its unpacked size, and then blocks that each start with their packed size.
    private static byte[] frames(Decompressor codec, byte[] packed, int size) {
        ByteBuffer input = ByteBuffer.wrap(packed);
        byte[] page = new byte[size];
        int filled = 0;
        while (filled < size) {
            int frameEnd = filled + input.getInt();
            while (filled < frameEnd) {
                int length = input.getInt();
                filled += codec.decompress(packed, input.position(), length, page, filled, size - filled);
                input.position(input.position() + length);
            }
        }
        return page;
    }

    private static void requireSize(int found, int size) {
        if (found != size) {
            throw new ParquetDecodingException("a page has " + found + " bytes, not " + size);
        }
    }

    /** Apart, so that the other codecs work where this library is absent. */
    private static final class Brotli {
        private Brotli() {}

        static byte[] unpack(byte[] packed, int size) throws IOException {
            return drain(new BrotliInputStream(new ByteArrayInputStream(packed)), size);
        }
    }
}
