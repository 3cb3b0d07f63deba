package io.ratesmith.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sizes of workbooks and studies that docs/limits.md promises, from both sides where that is cheap. */
class LimitsTest {
    private static final int MEGABYTE = 1_000_000;
    private static final String STUDY = "data: a.csv\nmodels: {pure_premium: {formula: loss ~ 1}}\n";

    @TempDir
    Path folder;

    private static void assertPastLimit(ThrowingCallable reading, String... words) {
        assertThatThrownBy(reading)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        InputException.class,
                        refusal -> assertThat(refusal.diagnostic().reason()).isEqualTo(Reason.LIMIT));
    }

    private Path workbook(int columns, String cell) throws IOException {
        Path file = folder.resolve("a.xlsx");
        try (OutputStream stream = Files.newOutputStream(file);
                Workbook book = new Workbook(stream, "test", null)) {
            Worksheet sheet = book.newWorksheet("data");
            for (int column = 0; column < columns; column++) {
                sheet.value(0, column, "c" + column);
                sheet.value(1, column, cell);
            }
        }
        return file;
    }

    private Path study(String text) throws IOException {
        return Files.writeString(folder.resolve("study.yaml"), text);
    }

    @Test
    void aSheetHasAtMostTwoThousandColumns() throws IOException {
        assertThat(Tables.read(workbook(2000, "a")).columns()).hasSize(2000);
        assertPastLimit(() -> Tables.read(workbook(2001, "a")), "a.xlsx", "2,000 columns");
    }

    @Test
    void aCellIsAtMostAsLongAsInExcel() throws IOException {
        assertThat(Tables.read(workbook(1, "a".repeat(32_767))).column("c0").text(0))
                .hasSize(32_767);
        assertPastLimit(() -> Tables.read(workbook(1, "a".repeat(32_768))), "column 1", "32,767");
    }

    // Neither part is past the limit by itself.
    @Test
    void theUnpackedPartsOfAWorkbookCountTogether() throws IOException {
        Path file = folder.resolve("a.xlsx");
        byte[] megabyte = new byte[MEGABYTE];
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (String part : new String[] {"xl/workbook.xml", "xl/sharedStrings.xml"}) {
                zip.putNextEntry(new ZipEntry(part));
                for (int written = 0; written <= 1000; written++) {
                    zip.write(megabyte);
                }
            }
        }
        assertPastLimit(() -> Tables.read(file), "a.xlsx", "2 GB");
    }

    @Test
    void aStudyHasAtMostAMegabyte() throws IOException {
        String comment = "#".repeat(99) + "\n";
        assertThat(StudyFile.read(study(STUDY + comment.repeat(9_990))).inputs())
                .contains(folder.resolve("a.csv"));
        assertPastLimit(() -> StudyFile.read(study(STUDY + comment.repeat(10_500))), "study.yaml", "1 MB");
    }

    @Test
    void aStudyHasAtMostTenThousandValues() {
        String many = "impact: {current: now, by: [" + "zone, ".repeat(10_000) + "zone]}\n";
        assertPastLimit(() -> StudyFile.read(study(STUDY + many)), "study.yaml", "10000 values");
    }

    // The greater depth would overflow the stack of the YAML parser.
    @Test
    void aStudyIsAtMostTwentyLevelsDeep() {
        for (int depth : new int[] {21, 20_000}) {
            String nested = "where: " + "[".repeat(depth) + "]".repeat(depth) + "\n";
            assertPastLimit(() -> StudyFile.read(study(STUDY + nested)), "study.yaml", "20 levels");
        }
    }
}
