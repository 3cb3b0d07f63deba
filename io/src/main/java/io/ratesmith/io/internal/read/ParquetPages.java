package io.ratesmith.io.internal.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;

/** Hands the pages of one column of one row group to Parquet's decoders. Parquet's own class for that needs Hadoop. */
final class ParquetPages implements PageReader {
    private final ColumnMetaData column;
    private final ByteArrayInputStream chunk;

    ParquetPages(ColumnMetaData column, byte[] chunk) {
        this.column = column;
        this.chunk = new ByteArrayInputStream(chunk);
    }

    @Override
    public long getTotalValueCount() {
        return column.getNum_values();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            PageHeader header = Util.readPageHeader(chunk);
            if (header.getType() != PageType.DICTIONARY_PAGE) {
                chunk.reset();
                return null;
            }
            DictionaryPageHeader dictionary = header.getDictionary_page_header();
            return new DictionaryPage(unpacked(header), dictionary.getNum_values(), encoding(dictionary.getEncoding()));
        } catch (IOException damaged) {
            throw new UncheckedIOException(damaged);
        }
    }

    @Override
    public DataPage readPage() {
        try {
            PageHeader header = Util.readPageHeader(chunk);
            return switch (header.getType()) {
                case DATA_PAGE -> firstVersion(header);
                case DATA_PAGE_V2 -> secondVersion(header);
                case DICTIONARY_PAGE, INDEX_PAGE -> throw new ParquetDecodingException("a page holds no data");
            };
        } catch (IOException damaged) {
            throw new UncheckedIOException(damaged);
        }
    }

    private DataPage firstVersion(PageHeader header) throws IOException {
        DataPageHeader data = header.getData_page_header();
        return new DataPageV1(
                unpacked(header),
                data.getNum_values(),
                header.getUncompressed_page_size(),
                null,
                encoding(data.getRepetition_level_encoding()),
                encoding(data.getDefinition_level_encoding()),
                encoding(data.getEncoding()));
    }

    // Here the levels, which mark the missing values, come first and are not packed.
    private DataPage secondVersion(PageHeader header) throws IOException {
        DataPageHeaderV2 data = header.getData_page_header_v2();
        byte[] body = body(header);
        int repetitions = data.getRepetition_levels_byte_length();
        int levels = repetitions + data.getDefinition_levels_byte_length();
        byte[] values = ParquetCodecs.unpack(
                data.isIs_compressed() ? column.getCodec() : CompressionCodec.UNCOMPRESSED,
                Arrays.copyOfRange(body, levels, body.length),
                header.getUncompressed_page_size() - levels);
        return DataPageV2.uncompressed(
                data.getNum_rows(),
                data.getNum_nulls(),
                data.getNum_values(),
                BytesInput.from(body, 0, repetitions),
                BytesInput.from(body, repetitions, levels - repetitions),
                encoding(data.getEncoding()),
                BytesInput.from(values),
                null);
    }

    private BytesInput unpacked(PageHeader header) throws IOException {
        return BytesInput.from(
                ParquetCodecs.unpack(column.getCodec(), body(header), header.getUncompressed_page_size()));
    }

    private byte[] body(PageHeader header) throws IOException {
        byte[] body = chunk.readNBytes(header.getCompressed_page_size());
        CRC32 checksum = new CRC32();
        checksum.update(body);
        if (body.length < header.getCompressed_page_size()
                || (header.isSetCrc() && header.getCrc() != (int) checksum.getValue())) {
            throw new ParquetDecodingException("a page is cut short, or has the wrong checksum");
        }
        return body;
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
        return Encoding.valueOf(stored.name());
    }
}
