package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.rates.EditableRates;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Tariff;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A tariff as a workbook: a summary, a sheet per term, a calculator, and the exact rating table. Text is always a text cell. */
public final class WorkbookExport {
    private static final int LONGEST_NAME = 26;
    private static final int MOST_ROWS = 1_000_000;
    private static final Map<String, String> FORMATS = Map.of(
            "volume",
            "#,##0.0",
            "weight",
            "#,##0.0",
            "relativity",
            "0.0000",
            "fitted",
            "0.0000",
            "lower",
            "0.0000",
            "upper",
            "0.0000",
            "effect",
            "0.0000",
            "std_error",
            "0.0000",
            "experience",
            "0.0000",
            "credibility",
            "0.0%");

    private final Workbook workbook;
    private final Set<String> names = new HashSet<>();

    private WorkbookExport(Workbook workbook) {
        this.workbook = workbook;
    }

    /** What a cell keeps of a text: XML has no place for most control characters. */
    public static String asRead(String text) {
        return text.replaceAll("[\\p{Cntrl}&&[^\\t\\n\\r\\x7F]]", "");
    }

    /**
     * Writes the workbook.
     *
     * @param charged whether the calculator gives the premium that is charged, and not the pure premium
     * @param rating the exact table, or empty with the reason in {@code remark}
     */
    public static void write(Tariff tariff, boolean charged, List<Node> rating, String remark, OutputStream stream)
            throws IOException {
        WorkbookExport export = new WorkbookExport(new Workbook(stream, "Ratesmith", "1.0"));
        Map<List<String>, List<Rate>> byTerm = tariff.rates().stream()
                .collect(Collectors.groupingBy(
                        rate -> List.of(rate.peril(), rate.term()), LinkedHashMap::new, Collectors.toList()));
        List<Node> summary = new ArrayList<>();
        for (RatedPeril peril : tariff.ratedPerils()) {
            summary.add(item(ofPeril(peril.name(), "base rate"), Node.of(peril.baseRate())));
            summary.add(item(ofPeril(peril.name(), "spread excess and balance, within it"), Node.of(peril.factor())));
        }
        String loaded = tariff.commercial().isPresent() ? "risk premium" : "premium";
        tariff.flatLoading().ifPresent(loading -> summary.add(item(loaded + " over pure premium", Node.of(loading))));
        for (RatedPeril peril : tariff.ratedPerils()) {
            peril.models().forEach((role, model) -> {
                String name = ofPeril(peril.name(), role.key());
                summary.add(
                        item(name, Node.of(model.provenance().spec().formula().toString())));
                for (MeanModel.Further kind : model.further().keySet()) {
                    String terms = model.provenance().spec().option(kind.key()).orElseThrow();
                    summary.add(item(name + " " + kind.key(), Node.of(terms)));
                }
                summary.add(item(
                        name + " family and link",
                        Node.of(model.distribution().name() + ", "
                                + model.link().name())));
            });
        }
        Stream.of("input", "input_sha256", "rows", "product_version")
                .forEach(key -> summary.add(
                        item(key.replace('_', ' '), tariff.provenance().get(key))));
        summary.add(item("rating table", Node.of(remark)));
        export.sheet("Summary", summary);
        byTerm.forEach((key, rates) -> export.sheet(ofPeril(key.get(0), key.get(1)), EditableRates.of(rates)));
        CalculatorSheet.add(tariff, charged, export.workbook, export::freeName);
        if (!rating.isEmpty()) {
            List<Node> lookups = DerivationLines.only(DerivationLines.LOOKUP, rating);
            List<Node> derived = DerivationLines.only(DerivationLines.DERIVED, rating);
            if (!lookups.isEmpty()) {
                export.sheet("Look-ups", lookups);
            }
            if (!derived.isEmpty()) {
                export.sheet("Derived columns", derived);
            }
            export.sheet("Rating table", DerivationLines.others(rating));
        }
        export.workbook.finish();
    }

    private static String ofPeril(String peril, String name) {
        return peril.isEmpty() ? name : peril + " " + name;
    }

    private static Node item(String name, Node value) {
        return Node.builder().put("item", name).put("value", value).build();
    }

    private String freeName(String title) {
        String plain = title.replaceAll("[\\p{Cntrl}\\\\/?*:\\[\\]'\"<>&]", " ").strip();
        String stem = plain.isEmpty() ? "term" : plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
        String name = stem;
        for (int copy = 2; !names.add(name.toLowerCase(Locale.ROOT)); copy++) {
            name = stem + " " + copy;
        }
        return name;
    }

    private void sheet(String title, List<Node> records) {
        if (records.size() > MOST_ROWS) {
            throw new InputException(Reason.LIMIT, title + " has more lines than a sheet holds", "Export it as CSV");
        }
        Worksheet sheet = workbook.newWorksheet(freeName(title));
        List<String> keys = records.stream()
                .flatMap(record -> record.asFields().keySet().stream())
                .distinct()
                .toList();
        for (int column = 0; column < keys.size(); column++) {
            String key = keys.get(column);
            int width = Math.max(12, key.length());
            for (int row = 0; row < records.size(); row++) {
                Node value = records.get(row).find(key).orElse(Node.nothing());
                if (value.shape() == Node.Shape.NUMBER) {
                    sheet.value(row + 1, column, value.asNumber());
                } else if (value.shape() == Node.Shape.TEXT) {
                    Workings.text(sheet, row + 1, column, value.asText());
                    width = Math.max(width, Math.min(90, value.asText().length()));
                }
            }
            sheet.width(column, width + 2);
            if (FORMATS.containsKey(key)) {
                sheet.range(1, column, records.size(), column)
                        .style()
                        .format(FORMATS.get(key))
                        .set();
            }
        }
        header(sheet, 0, 0, keys);
        sheet.freezePane(0, 1);
    }

    /** Writes the names of some columns into a row. */
    static void header(Worksheet sheet, int row, int first, List<String> names) {
        for (int column = 0; column < names.size(); column++) {
            sheet.value(row, first + column, names.get(column));
        }
        sheet.range(row, first, row, first + names.size() - 1)
                .style()
                .bold()
                .fontColor("FFFFFF")
                .fillColor("1F5F99")
                .set();
    }
}
