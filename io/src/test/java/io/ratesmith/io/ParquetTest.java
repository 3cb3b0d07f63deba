package io.ratesmith.io;

import static io.ratesmith.io.SpellingsTest.days;
import static io.ratesmith.io.SpellingsTest.levels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark's own files, in its codecs, are read in the spark module. */
class ParquetTest {
    @TempDir
    Path folder;

    private Path write(String name, String column, double... values) {
        Tables.write(Table.of(Column.ofNumbers(column, values)), folder.resolve(name));
        return folder.resolve(name);
    }

    // DuckDB wrote this file from the values that are expected here.
    @Test
    void anotherProgramsTypesAreReadFromBrotli() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("/brotli.parquet")) {
            Files.copy(fixture, folder.resolve("a.parquet"));
        }
        List<String> said = new ArrayList<>();
        Table table = Tables.read(
                folder.resolve("a.parquet"),
                Dialect.DETECT.with("decimal", "comma").reporting(said::add));
        assertThat(said).singleElement().asString().contains("nested column \"tags\" left out");
        assertThat(table.column("big").numbers()).containsExactly(4e9, 4e9 + 1, 4e9 + 2);
        assertThat(table.column("rate").numbers()).containsExactly(0, 0.125, 0.25);
        assertThat(days(table.column("seen"))).containsExactly("2020-05-26", "2020-05-27", "2020-05-28");
        assertThat(days(table.column("start"))).isEqualTo(days(table.column("seen")));
        assertThat(table.column("clock").text(0)).isEqualTo("09:30:00.000000");
        assertThat(levels(table.column("class"))).containsExactly("1.1", "1.10", "(missing)");
    }

    @Test
    void aFolderIsOneTableWithItsPartitions() throws IOException {
        write("zone=a%2Fb+c/part-1.parquet", "x", 3);
        write("zone=a%2Fb+c/part-0.parquet", "x", 1.234, 2);
        write("zone=a%2Fb+c/part-2.parquet", "x");
        write("zone=__HIVE_DEFAULT_PARTITION__/part-0.parquet", "x", 0);
        Files.createFile(folder.resolve("_SUCCESS"));
        Table table = Tables.read(folder);
        assertThat(table.column("x").numbers()).containsExactly(0, 1.234, 2, 3);
        assertThat(levels(table.column("zone"))).containsExactly("(missing)", "a/b+c", "a/b+c", "a/b+c");
    }

    @Test
    void aFolderThatIsNotOneWholeTableIsRefused() throws IOException {
        write("a.parquet", "x", 1);
        Path other = write("b.parquet", "y", 1);
        assertThatThrownBy(() -> Tables.read(folder)).hasMessageContainingAll("b.parquet", "columns y");
        Files.writeString(other, "");
        assertThatThrownBy(() -> Tables.read(folder)).hasMessageContainingAll("b.parquet", "this is not one");
        Files.createDirectory(folder.resolve("_temporary"));
        assertThatThrownBy(() -> Tables.read(folder)).hasMessageContaining("has not finished");
        Files.createDirectory(folder.resolve("_delta_log"));
        assertThatThrownBy(() -> Tables.read(folder)).hasMessageContaining("deleted rows");
    }

    @Test
    void noOutputJoinsTheFolderThatWasRead() {
        try (Outputs outputs = Outputs.beside(List.of(folder))) {
            assertThatThrownBy(() -> outputs.write(folder.resolve("scored.parquet"), stream -> stream.write(1)))
                    .hasMessageContaining("a part of the input");
        }
    }

    @Test
    void noChangedByteChangesANumber() throws IOException {
        Path file = write("a.parquet", "x", 1.25, 2.5, 7);
        byte[] whole = Files.readAllBytes(file);
        int refused = 0;
        for (int at = "PAR1".length(); at < whole.length; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= 0x10;
            try {
                Table table = Tables.read(Files.write(file, damaged));
                assertThat(table.columns().get(0).numbers()).as("byte " + at).containsExactly(1.25, 2.5, 7);
            } catch (InputException noticed) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(3 * Double.BYTES);
    }

    @Test
    void thereIsNoHadoopClassToClashWithSparks() {
        assertThat(Tables.class.getResource("/org/apache/hadoop/conf/Configuration.class"))
                .isNull();
    }

    @Test
    void whatMayBeACodeIsWrittenAsText() throws IOException {
        Path text = Files.writeString(
                folder.resolve("a.csv"), "lone,bare,share,doors\n\"1.1\",1.1,1.1,\"2\"\n\"1.1\",1.10,0.50,\"4\"\n");
        Tables.write(Tables.read(text), folder.resolve("a.parquet"));
        Table table = Tables.read(folder.resolve("a.parquet"));
        assertThat(table.columns())
                .extracting(Column::storage)
                .containsExactly(Storage.TEXT, Storage.TEXT, Storage.NUMBERS, Storage.NUMBERS);
        assertThat(levels(table.column("bare"))).containsExactly("1.1", "1.10");
    }
}
