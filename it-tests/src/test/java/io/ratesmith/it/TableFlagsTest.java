package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line's ways in and out, beside a plain CSV file. */
class TableFlagsTest {
    @TempDir
    Path folder;

    // The mean of 1.5, 2.5 and 5 is 3.
    private void assertMeanIsThree(Object... dataAndFlags) {
        Node fit = Cli.succeed(
                        Stream.concat(Stream.of("fit", "--formula", "fiyat ~ 1", "--json"), Stream.of(dataAndFlags))
                                .toArray())
                .json(folder);
        Fixtures.assertClose(
                Fixtures.named(fit.get("coefficients"), "(Intercept)")
                        .get("estimate")
                        .asNumber(),
                3,
                1e-12);
    }

    @Test
    void flagsSettleHowATableIsRead() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.csv"),
                "old;title\nil;fiyat\nŞile;1,500\nİzmir;2,500\nVan;5,000\nrest;77\n",
                Charset.forName("ISO-8859-9"));
        assertMeanIsThree(
                file,
                "--encoding",
                "ISO-8859-9",
                "--separator",
                "semicolon",
                "--decimal",
                "comma",
                "--header-line",
                2,
                "--totals",
                "drop",
                "--where",
                "il %in% c(\"Şile\", \"İzmir\", \"Van\", \"rest\")");
    }

    @Test
    void aSheetIsChosenByName() throws IOException {
        Path file = folder.resolve("a.xlsx");
        try (OutputStream stream = Files.newOutputStream(file);
                Workbook book = new Workbook(stream, "test", null)) {
            book.newWorksheet("notes").value(0, 0, "nothing");
            Worksheet sheet = book.newWorksheet("data");
            sheet.value(0, 0, "fiyat");
            IntStream.range(0, 3).forEach(row -> sheet.value(row + 1, 0, new double[] {1.5, 2.5, 5}[row]));
        }
        assertMeanIsThree(file, "--sheet", "data");
    }

    @Test
    void standardInputIsReadInATurkishLocale() {
        InputStream usualInput = System.in;
        Locale usualLocale = Locale.getDefault();
        System.setIn(new ByteArrayInputStream("ID,FIYAT\n1,1.5\n2,2.5\n3,5\n".getBytes(StandardCharsets.UTF_8)));
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            assertMeanIsThree("-");
        } finally {
            System.setIn(usualInput);
            Locale.setDefault(usualLocale);
        }
    }

    @Test
    void predictionsAreWrittenAsParquet() {
        MeanModel model = Fixtures.fit(ModelSpec.of("size ~ zone"), Fixtures.BOOK);
        ModelFiles.save(model, folder.resolve("model.json"));
        Cli.succeed(
                "predict", folder.resolve("model.json"), Fixtures.BOOK_FILE, "--out", folder.resolve("scored.parquet"));
        assertThat(Tables.read(folder.resolve("scored.parquet"))
                        .column("prediction")
                        .numbers())
                .isEqualTo(model.predict(Fixtures.BOOK).values());
    }

    // Spark wrote this file from the cells that are expected here.
    @Test
    void sparksParquetIsReadAsSparkShowsIt() {
        Table table = Tables.read(Fixtures.REFERENCE.resolve("spark.parquet"));
        assertThat(table.column("share").numbers()).containsExactly(0.7, 0.1);
        assertThat(table.column("stamp").numbers())
                .containsExactly((double) LocalDate.of(2020, 1, 31).toEpochDay(), (double)
                        LocalDate.of(1969, 12, 1).toEpochDay());
        assertThat(table.column("flag").numbers()).containsExactly(1, 0);
    }
}
