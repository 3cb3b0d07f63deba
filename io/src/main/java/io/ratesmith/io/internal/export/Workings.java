package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.SpreadsheetText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Worksheet;

/**
 * The sheet behind the calculator: its tables, and the steps that are too small to show. Every text of the user's stands
 * in a cell here, so that none becomes part of a formula.
 */
final class Workings {
    /** A formula that is longer gets a cell of its own, which keeps all within a spreadsheet's length and nesting. */
    private static final int LONGEST_INLINE = 250;

    private static final int MOST_ROWS = 200_000;
    private static final int KEY = 1;
    private static final int VALUE = 2;
    private static final Pattern PLAIN = Pattern.compile("('[^']+'!)?\\$[A-Z]\\$[0-9]+|[0-9.]+");
    // A reader of xlsx takes _x0041_ for the letter A.
    private static final Pattern ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");

    private final String name;
    private final List<Row> rows = new ArrayList<>();
    private final Map<String, String> cells = new HashMap<>();
    private final Map<List<String>, String> lists = new HashMap<>();
    private String subject = "";

    /** A key is a text or a number, and a value is a formula or empty. */
    private record Row(String subject, Object key, String value) {}

    /** The ranges of a table's keys and of its values. */
    record Ranges(String keys, String values) {}

    Workings(String name) {
        this.name = name;
    }

    /** Labels the rows that follow. */
    void serve(String label) {
        subject = label;
    }

    /** A reference to a cell that holds a formula. */
    String cell(String formula) {
        return PLAIN.matcher(formula).matches()
                ? formula
                : cells.computeIfAbsent(formula, unused -> reference(name, add("", formula), VALUE));
    }

    /** The formula, or a reference to it if it is long. */
    String brief(String formula) {
        return formula.length() > LONGEST_INLINE ? cell(formula) : formula;
    }

    /** A reference to some texts. */
    String texts(List<String> texts) {
        return lists.computeIfAbsent(
                texts,
                unused -> table(texts, texts.stream().map(text -> "").toList()).keys());
    }

    /** A table with a formula for each key. */
    Ranges table(List<?> keys, List<String> values) {
        int first = rows.size() + 1;
        for (int line = 0; line < keys.size(); line++) {
            add(keys.get(line), values.get(line));
        }
        return new Ranges(range(first, KEY), range(first, VALUE));
    }

    private String range(int first, int column) {
        return reference(name, first, column) + (first == rows.size() ? "" : ":" + address(rows.size(), column));
    }

    private int add(Object key, String value) {
        if (rows.size() == MOST_ROWS) {
            throw new InputException(
                    Reason.LIMIT, "the tariff has too many lines for formulas", "Use the rating table, or SQL");
        } else if (key instanceof String text && !WorkbookExport.asRead(text).equals(text)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT, "no cell can hold " + Words.quoted(text), "Clean that level");
        }
        rows.add(new Row(subject, key, value));
        return rows.size();
    }

    /** A cell of a sheet, by its row and column from 0. */
    static String reference(String sheet, int row, int column) {
        return "'" + sheet + "'!" + address(row, column);
    }

    private static String address(int row, int column) {
        return "$" + SpreadsheetText.columnLetters(column) + "$" + (row + 1);
    }

    /** Writes a formula, without the sheet's own name in its references. A constant becomes a plain number. */
    static void formula(Worksheet sheet, int row, int column, String formula) {
        double number = Numerals.parse(formula.replaceFirst("^\\((.*)\\)$", "$1"));
        if (Double.isFinite(number)) {
            sheet.value(row, column, number);
            return;
        }
        // The library puts a formula into the XML as it is.
        String escaped = formula.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        sheet.formula(row, column, escaped.replace("'" + sheet.getName() + "'!", ""));
    }

    /** Writes a text, which a spreadsheet then reads as it is. */
    static void text(Worksheet sheet, int row, int column, String text) {
        if (!text.isEmpty()) {
            sheet.value(row, column, ESCAPE.matcher(text).replaceAll("_x005F_"));
        }
    }

    void writeTo(Worksheet sheet) {
        WorkbookExport.header(sheet, 0, 0, List.of("serves", "key", "coefficient or step"));
        for (int row = 1; row <= rows.size(); row++) {
            Row line = rows.get(row - 1);
            text(sheet, row, 0, line.subject());
            if (line.key() instanceof Double number) {
                sheet.value(row, KEY, number);
            } else {
                text(sheet, row, KEY, line.key().toString());
            }
            if (!line.value().isEmpty()) {
                formula(sheet, row, VALUE, line.value());
            }
        }
        sheet.width(0, 40);
        sheet.width(KEY, 24);
        sheet.width(VALUE, 24);
        sheet.freezePane(0, 1);
    }
}
