package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.internal.read.Page;
import io.ratesmith.io.internal.read.ReadSettings;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Does to a workbook what a user does: types into its cells, and has LibreOffice calculate and save it. */
final class Spreadsheets {
    private Spreadsheets() {}

    static List<Page> sheets(Path workbook) {
        return Page.allOf(workbook, new ReadSettings(Map.of(), line -> {}));
    }

    static Page sheet(Path workbook, String name) {
        return sheets(workbook).stream()
                .filter(page -> page.sheet().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** A copy with other cells. A number becomes a number, a text that starts with "formula " a formula, and "" empty. */
    static Path edited(Path workbook, String sheet, Map<String, ?> cells, Path copy) throws IOException {
        int number = sheets(workbook).stream().map(Page::sheet).toList().indexOf(sheet) + 1;
        Files.copy(workbook, copy);
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            Path part = zip.getPath("xl/worksheets/sheet" + number + ".xml");
            String xml = Files.readString(part, StandardCharsets.UTF_8);
            for (Map.Entry<String, ?> cell : cells.entrySet()) {
                xml = with(xml, cell.getKey(), cell.getValue());
            }
            Files.writeString(part, xml, StandardCharsets.UTF_8);
        }
        return copy;
    }

    // A cell that the sheet lacks goes to the end of its row.
    private static String with(String xml, String address, Object value) {
        String text = value.toString().replace("&", "&amp;").replace("<", "&lt;");
        String content = " t=\"inlineStr\"><is><t xml:space=\"preserve\">" + text + "</t></is>";
        if (value instanceof Number) {
            content = "><v>" + text + "</v>";
        } else if (text.startsWith("formula ")) {
            content = "><f>" + text.substring("formula ".length()) + "</f>";
        } else if (text.isEmpty()) {
            content = ">";
        }
        Matcher old = Pattern.compile("<c r=\"" + address + "\"( s=\"\\d+\")?[^>]*?(/>|>.*?</c>)")
                .matcher(xml);
        String start = "<c r=\"" + address + "\"";
        if (old.find()) {
            String style = old.group(1) == null ? "" : old.group(1);
            return xml.substring(0, old.start()) + start + style + content + "</c>" + xml.substring(old.end());
        }
        int end = xml.indexOf("</row>", xml.indexOf("<row r=\"" + address.substring(1) + "\""));
        return xml.substring(0, end) + start + content + "</c>" + xml.substring(end);
    }

    /** Saves each file under its own name in another folder. */
    static void save(List<Path> files, String format, Path folder) throws IOException, InterruptedException {
        Files.createDirectories(folder);
        List<String> command = new ArrayList<>(List.of(
                Fixtures.program("soffice").toString(),
                "-env:UserInstallation=" + folder.resolveSibling("profile").toUri(),
                "--headless",
                "--convert-to",
                format,
                "--outdir",
                folder.toString()));
        files.forEach(file -> command.add(file.toString()));
        Process office = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("office.log").toFile())
                .start();
        assertThat(office.waitFor()).isZero();
    }
}
