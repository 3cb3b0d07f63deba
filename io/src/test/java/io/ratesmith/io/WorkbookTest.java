package io.ratesmith.io;

import static io.ratesmith.io.SpellingsTest.days;
import static io.ratesmith.io.SpellingsTest.levels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.table.Column;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks from their XML, as programs other than Excel write it. The first sheet of each is hidden. */
class WorkbookTest {
    @TempDir
    Path folder;

    private final Map<String, String> parts = new HashMap<>();
    private final List<String> said = new ArrayList<>();
    private Dialect dialect = Dialect.DETECT.reporting(said::add);
    private String properties = "";

    private static String text(String text) {
        return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    private static String sheet(String... cells) {
        StringBuilder rows = new StringBuilder("<row>" + text("id") + text("x") + "</row>");
        for (String cell : cells) {
            rows.append("<row>").append(text("a")).append(cell).append("</row>");
        }
        return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
    }

    private Column column(String... cells) throws IOException {
        parts.put("[Content_Types].xml", "<Types/>");
        parts.put("xl/workbook.xml", """
                <workbook xmlns:r='relationships'>%s<sheets>
                <sheet name='lookup' state='hidden' r:id='a'/><sheet name='book' r:id='b'/></sheets></workbook>
                """.formatted(properties));
        parts.put("xl/_rels/workbook.xml.rels", """
                <Relationships>
                <Relationship Id='a' Type='/worksheet' Target='a.xml'/>
                <Relationship Id='b' Type='/worksheet' Target='/xl/b.xml'/>
                <Relationship Id='c' Type='/styles' Target='styles.xml'/>
                <Relationship Id='d' Type='/sharedStrings' Target='../xl/strings.xml'/>
                </Relationships>
                """);
        parts.put("xl/a.xml", sheet(text("hidden")));
        parts.put("xl/b.xml", sheet(cells));
        Path file = folder.resolve("a.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return Tables.read(file, dialect).column("x");
    }

    private void format(String code) {
        parts.put("xl/styles.xml", """
                <styleSheet><numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts>
                <cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='164'/></cellXfs>
                <dxfs><dxf><numFmt numFmtId='164' formatCode='dd/mm/yyyy'/></dxf></dxfs></styleSheet>
                """.formatted(code));
    }

    @Test
    void theFirstSheetThatShowsIsReadThoughThereAreNoStyles() throws IOException {
        assertThat(column("<c s='3'><v>1.5</v></c>").numbers()).containsExactly(1.5);
        dialect = dialect.with("sheet", "lookup");
        assertThat(levels(column(text("shown")))).containsExactly("hidden");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "#,##0.0|43977",
                "0 \"days\"|43977",
                "0.00 DKK|43977",
                "[Red]0;[Yellow]-0|43977",
                "[h]:mm|43977",
                "000000|043977",
                "[$-407]d. mmm yy;@|2020-05-26",
                "mmmm|2020-05-26",
                "yyyy-mm-dd hh:mm:ss.000|2020-05-26"
            })
    void onlyACellsOwnFormatMakesADate(String code, String expected) throws IOException {
        format(code);
        assertThat(column("<c><v>43977</v></c>").text(0)).isEqualTo(expected);
    }

    @Test
    void datesAreReadInEitherSystemAndAsIsoCells() throws IOException {
        format("dd/mm/yyyy hh:mm");
        assertThat(days(column(
                        "<c><v>43977.99</v></c>",
                        "<c><v>43976.9999999999</v></c>",
                        "<c t='d'><v>2020-05-26T22:00:00Z</v></c>")))
                .containsOnly("2020-05-26");
        properties = "<workbookPr date1904='1'/>";
        assertThat(days(column("<c><v>42515</v></c>"))).containsExactly("2020-05-26");
        format("0");
        dialect = dialect.with("serial-dates", "x");
        assertThat(days(column("<c><v>42515</v></c>"))).containsExactly("2020-05-26");
    }

    @Test
    void formulasGiveTheirSavedValues() throws IOException {
        properties = "<calcPr fullCalcOnLoad='1'/>";
        assertThat(column(
                                "<c><f t='shared' ref='B2:B4' si='0'>DAYS360(A2,A2)/360</f><v>0</v></c>",
                                "<c><f t='shared' si='0'/><v>3</v></c>",
                                "<c t='str'><f>\"\"</f><v></v></c>")
                        .numbers())
                .isEqualTo(new double[] {0, 3, Double.NaN});
        assertThat(said.get(0)).contains("some formulas in \"x\" give 0", "may never have been calculated");
        properties = "";
        assertThat(column("<c><f>1-1</f><v>0</v></c>").numbers()).containsExactly(0);
        assertThat(said.get(1)).contains("every formula in \"x\" gives 0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<c><f>1+1</f></c>",
                "<c><f>1+1</f><v/></c>",
                "<c t='str'><f>1+1</f></c>",
                "<c><f>1+1</f><v>0</v></c>"
            })
    void aFormulaThatWasNeverCalculatedIsRefusedOnUse(String cell) throws IOException {
        properties = "<calcPr fullCalcOnLoad='1'/>";
        Column column = column("<c><v>5</v></c>", cell);
        assertThatThrownBy(column::numbers).hasMessageContainingAll("line 3", "\"x\"", "never calculated");
    }

    @Test
    void formulasThatAwaitCalculationMayBeOld() throws IOException {
        properties = "<calcPr fullCalcOnLoad='1'/>";
        assertThat(column("<c><f>1+1</f><v>3</v></c>").numbers()).containsExactly(3);
        assertThat(said).singleElement().asString().contains("\"x\" await calculation");
    }

    @Test
    void aNumberRemembersTheZerosThatItsFormatShows() throws IOException {
        parts.put("xl/styles.xml", """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0'/></numFmts>
        <cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='2'/></cellXfs></styleSheet>
        """);
        Column column = column("<c s='1'><v>1.1</v></c>", "<c s='2'><v>1.1</v></c>", "<c s='1'><v>2.25</v></c>");
        assertThat(levels(column)).containsExactly("1.1", "1.1", "2.25");
        assertThat(List.of(0, 1, 2))
                .map(row -> column.entryOriginal(column.entry(row)))
                .containsExactly("1.1", "1.10", "2.25");
    }

    @Test
    void errorCellsAreCounted() throws IOException {
        assertThat(column(text("A"), "<c t='e'><f>B9</f><v>#REF!</v></c>").text(1))
                .isEqualTo("#REF!");
        assertThat(said).singleElement().asString().contains("1 error cell from line 3");
    }

    @Test
    void stringsAreJoinedAndUnescaped() throws IOException {
        parts.put(
                "xl/strings.xml",
                "<sst><si><r><t>no</t></r><r><t>rth_x000D_\n</t></r><rPh><t>aid</t></rPh></si></sst>");
        assertThat(levels(column("<c t='s'><v>0</v></c>", text("_x005F_x000D_"), text("A &amp; B"))))
                .containsExactly("north", "_x000D_", "A & B");
    }

    @Test
    void aCodeAsTextStaysApartFromItsNumber() throws IOException {
        assertThat(levels(column("<c><v>1.1000000000000001</v></c>", text("1.10"))))
                .containsExactly("1.1", "1.10");
    }

    @Test
    void aDecimalCommaConcernsOnlyText() throws IOException {
        dialect = dialect.with("decimal", "comma");
        assertThat(column("<c><v>1.234</v></c>", "<c><v>0.5</v></c>", text("1.234"), text("2,5"))
                        .numbers())
                .containsExactly(1.234, 0.5, 1234, 2.5);
    }
}
