package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/** What the sheets of an xlsx file share: their list, the strings, the number formats and the system of dates. */
final class Workbook {
    private final ZipFile zip;
    private final Map<String, ZipEntry> entries = new HashMap<>();
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final List<CellFormat> formats = new ArrayList<>();
    private SerialSystem serialSystem = SerialSystem.EXCEL;
    private boolean awaitsCalculation;
    private boolean calculatedByHand;

    record Sheet(String name, boolean hidden, String part) {}

    private record Relation(String id, String type, String part) {}

    Workbook(ZipFile zip, Payload payload) throws IOException, XMLStreamException {
        this.zip = zip;
        checkEntries(payload);
        String main = partOf(relations(""), "/officeDocument").orElse("xl/workbook.xml");
        if (!entries.containsKey("[content_types].xml") || !main.endsWith(".xml")) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofFile(payload.name()),
                    "this zip file is not an xlsx workbook",
                    "Unpack it, or save it as xlsx or CSV");
        }
        List<Relation> relations = relations(main);
        readSheetList(main, relations);
        Optional<String> shared = partOf(relations, "/sharedStrings");
        if (shared.isPresent()) {
            readStrings(shared.get());
        }
        Optional<String> styles = partOf(relations, "/styles");
        if (styles.isPresent()) {
            readFormats(styles.get());
        }
    }

    // ZipFile trusts sizes and checksums, so the entries are unpacked once to check both.
    private void checkEntries(Payload payload) throws IOException {
        long total = 0;
        for (ZipEntry entry : Collections.list(zip.entries())) {
            try (CheckedInputStream content = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                total = payload.unpack(content, total);
                if (content.getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("wrong checksum");
                }
            }
            entries.put(resolve("", entry.getName()), entry);
        }
    }

    // The name of a part has no case, and is relative to the folder of the part that refers to it.
    private static String resolve(String folder, String target) {
        Deque<String> steps = new ArrayDeque<>();
        String path = (target.startsWith("/") ? target : folder + target).replace('\\', '/');
        for (String step : path.toLowerCase(Locale.ROOT).split("/", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    private List<Relation> relations(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        List<Relation> relations = new ArrayList<>();
        if (entries.containsKey(list)) {
            try (XmlPart xml = open(list)) {
                while (xml.next()) {
                    if (xml.is("Relationship")) {
                        relations.add(new Relation(
                                xml.attribute("Id").orElse(""),
                                xml.attribute("Type").orElse(""),
                                resolve(folder, xml.attribute("Target").orElse(""))));
                    }
                }
            }
        }
        return relations;
    }

    // Some programs refer to parts that they have not written.
    private Optional<String> partOf(List<Relation> relations, String type) {
        return relations.stream()
                .filter(relation -> relation.type().endsWith(type) && entries.containsKey(relation.part()))
                .map(Relation::part)
                .findFirst();
    }

    private void readSheetList(String main, List<Relation> relations) throws IOException, XMLStreamException {
        try (XmlPart xml = open(main)) {
            while (xml.next()) {
                if (xml.is("workbookPr") && xml.isOn("date1904")) {
                    serialSystem = SerialSystem.EXCEL_1904;
                } else if (xml.is("calcPr")) {
                    awaitsCalculation = xml.isOn("fullCalcOnLoad") || xml.isOn("forceFullCalc");
                    calculatedByHand = xml.attribute("calcMode").equals(Optional.of("manual"));
                } else if (xml.is("sheet")) {
                    addSheet(xml, relations);
                }
            }
        }
    }

    // A sheet that is one chart has no cells.
    private void addSheet(XmlPart xml, List<Relation> relations) {
        for (Relation relation : relations) {
            if (xml.attribute("id").equals(Optional.of(relation.id()))
                    && relation.type().endsWith("/worksheet")) {
                boolean hidden = !xml.attribute("state").orElse("visible").equals("visible");
                sheets.add(new Sheet(xml.attribute("name").orElse(""), hidden, relation.part()));
            }
        }
    }

    private void readStrings(String part) throws IOException, XMLStreamException {
        try (XmlPart xml = open(part)) {
            while (xml.next()) {
                if (xml.is("si")) {
                    strings.add(xml.richText());
                }
            }
        }
    }

    // Conditional formats have number formats too, whose ids may repeat those of the cells.
    private void readFormats(String part) throws IOException, XMLStreamException {
        Map<String, String> codes = new HashMap<>();
        List<String> ids = new ArrayList<>();
        try (XmlPart xml = open(part)) {
            while (xml.next()) {
                int outer = xml.depth();
                if (xml.is("numFmts")) {
                    while (xml.nextWithin(outer)) {
                        codes.put(
                                xml.attribute("numFmtId").orElse(""),
                                xml.attribute("formatCode").orElse(""));
                    }
                } else if (xml.is("cellXfs")) {
                    while (xml.nextWithin(outer)) {
                        if (xml.is("xf")) {
                            ids.add(xml.attribute("numFmtId").orElse("0"));
                        }
                    }
                }
            }
        }
        for (String id : ids) {
            String code = codes.get(id);
            formats.add(code == null ? CellFormat.builtIn(Integer.parseInt(id)) : CellFormat.of(code));
        }
    }

    XmlPart open(String part) throws IOException, XMLStreamException {
        ZipEntry entry = entries.get(part);
        if (entry == null) {
            throw new XMLStreamException("the part " + part + " is missing");
        }
        return new XmlPart(zip.getInputStream(entry));
    }

    List<Sheet> sheets() {
        return sheets;
    }

    String string(int index) {
        return strings.get(index);
    }

    CellFormat format(int style) {
        return style < formats.size() ? formats.get(style) : CellFormat.GENERAL;
    }

    SerialSystem serialSystem() {
        return serialSystem;
    }

    /** Whether the program that wrote it asks Excel to calculate all formulas, as one does that cannot do so itself. */
    boolean awaitsCalculation() {
        return awaitsCalculation;
    }

    /** Whether its formulas are calculated only on request, so that their saved values may be old. */
    boolean isCalculatedByHand() {
        return calculatedByHand;
    }
}
