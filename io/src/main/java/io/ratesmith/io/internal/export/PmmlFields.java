package io.ratesmith.io.internal.export;

import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Reading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The fields of a PMML document: the policy's columns, and what is derived from them. */
final class PmmlFields {
    static final String DOUBLE = "double";
    static final String STRING = "string";
    static final String BOOLEAN = "boolean";
    private static final String DERIVED = "ratesmith_";

    private final Set<String> textColumns;
    private final Set<String> columns = new LinkedHashSet<>();
    private final Set<String> readAsText = new HashSet<>();
    private final List<XmlElement> derived = new ArrayList<>();
    private final Map<Object, String> names = new HashMap<>();
    private final String prefix;

    /** The given columns are declared as strings, and all others as doubles. */
    PmmlFields(Set<String> textColumns, Set<String> taken) {
        this.textColumns = textColumns;
        StringBuilder free = new StringBuilder(DERIVED);
        while (taken.stream().anyMatch(column -> column.startsWith(free.toString()))) {
            free.append('_');
        }
        this.prefix = free.toString();
    }

    static XmlElement apply(String function, XmlElement... arguments) {
        return new XmlElement("Apply").with("function", function).addAll(List.of(arguments));
    }

    static XmlElement field(String name) {
        return new XmlElement("FieldRef").with("field", name);
    }

    static XmlElement constant(double number) {
        if (Double.isNaN(number)) {
            // An "if" without an "else" is the missing value that every version of PMML has.
            return apply("if", apply("equal", constant(0), constant(1)), constant(0));
        }
        return new XmlElement("Constant").with("dataType", DOUBLE).text(Double.toString(number));
    }

    static XmlElement constant(String text) {
        return new XmlElement("Constant").with("dataType", STRING).text(text);
    }

    private static XmlElement integer(int number) {
        return new XmlElement("Constant").with("dataType", "integer").text(Integer.toString(number));
    }

    static XmlElement typed(String element, String name, String type) {
        return new XmlElement(element)
                .with("name", name)
                .with("optype", type.equals(DOUBLE) ? "continuous" : "categorical")
                .with("dataType", type);
    }

    /** The output of a Discretize at one number. */
    static XmlElement bin(double number, String output) {
        return new XmlElement("DiscretizeBin")
                .with("binValue", output)
                .add(new XmlElement("Interval")
                        .with("closure", "closedClosed")
                        .with("leftMargin", Double.toString(number))
                        .with("rightMargin", Double.toString(number)));
    }

    /** The name of a new derived field. */
    String derive(String type, XmlElement value) {
        String name = prefix + (derived.size() + 1);
        derived.add(typed("DerivedField", name, type).add(value));
        return name;
    }

    /** The name of the derived field of a key, which is made on first use. */
    String deriveOnce(Object key, String type, Supplier<XmlElement> value) {
        String name = names.get(key);
        if (name == null) {
            name = derive(type, value.get());
            names.put(key, name);
        }
        return name;
    }

    /** The field of a column's text without its padding. It is missing where the cell is. */
    String text(String column) {
        columns.add(column);
        readAsText.add(column);
        return deriveOnce(column, STRING, () -> {
            XmlElement spaced = apply("replace", field(column), constant("\u00A0"), space());
            return withPresent(field(column), apply("trimBlanks", spaced));
        });
    }

    // Engines trim a constant, so the space is cut from between two letters.
    private static XmlElement space() {
        return apply("substring", constant("a b"), integer(2), integer(1));
    }

    /** Whether a text is one of these. A missing one counts as empty. */
    static XmlElement isAmong(XmlElement text, List<String> texts, boolean anyCase) {
        XmlElement isListed = apply("isIn", anyCase ? apply("lowercase", text) : text);
        for (String listed : texts) {
            if (!listed.isEmpty()) {
                isListed.add(constant(listed));
            }
        }
        if (texts.contains("")) {
            // An empty constant is a missing one.
            XmlElement isEmpty = apply("not", apply("matches", text, constant("^[\\s\\S]+$")));
            isListed = texts.stream().allMatch(String::isEmpty) ? isEmpty : apply("or", isEmpty, isListed);
        }
        return ifPresent(text, isListed, texts.contains(""));
    }

    /** A result that is missing where a value is. */
    static XmlElement withPresent(XmlElement value, XmlElement result) {
        return apply("if", apply("isNotMissing", value), result);
    }

    /** A test on a value, with the outcome for a missing one. */
    static XmlElement ifPresent(XmlElement value, XmlElement test, boolean otherwise) {
        XmlElement ifMissing =
                new XmlElement("Constant").with("dataType", BOOLEAN).text(Boolean.toString(otherwise));
        return apply("if", apply("isMissing", value), ifMissing, test);
    }

    /** The field of a cell's number, given that of its text. */
    String number(Cell cell, Supplier<String> textField) {
        if (cell.column() instanceof Text.Raw raw) {
            columns.add(raw.name());
        }
        return deriveOnce(
                cell,
                DOUBLE,
                () -> cell.reading().isDate() ? date(field(textField.get()), cell.reading()) : finite(cell, textField));
    }

    private XmlElement finite(Cell cell, Supplier<String> textField) {
        XmlElement number = field(cell.column().name());
        if (!(cell.column() instanceof Text.Raw raw) || textColumns.contains(raw.name())) {
            XmlElement text = field(textField.get());
            XmlElement digits = apply("if", apply("matches", text, constant(Cells.javaNumberPattern())), text);
            if (cell.reading() == Reading.LEVEL_NUMBER) {
                digits = apply("if", apply("not", apply("matches", text, constant(Cells.CODE_PATTERN))), digits);
            }
            number = field(derive(DOUBLE, digits));
        }
        return apply("if", apply("lessThan", apply("abs", number), constant(Cells.LARGEST)), asDouble(number));
    }

    /** Engines may keep an integer as one, and then divide it as one. */
    static XmlElement asDouble(XmlElement number) {
        return apply("*", constant(1), number);
    }

    // 365 × year + leap days so far + day of the year. January and February come before their year's leap day.
    private XmlElement date(XmlElement text, Reading reading) {
        XmlElement date =
                field(derive(STRING, apply("if", apply("matches", text, constant(Cells.DATE_PATTERN)), text)));
        XmlElement year = field(derive(DOUBLE, apply("substring", date, integer(1), integer(4))));
        XmlElement month = field(derive(DOUBLE, apply("substring", date, integer(6), integer(2))));
        XmlElement day = field(derive(DOUBLE, apply("substring", date, integer(9), integer(2))));
        if (reading == Reading.DATE_DIGITS) {
            return apply("+", apply("*", constant(10_000), year), apply("+", apply("*", constant(100), month), day));
        }
        XmlElement leapYear =
                apply("+", year, apply("floor", apply("/", apply("-", month, constant(3)), constant(12))));
        XmlElement daysBefore = constant(0);
        for (int i = 1; i < Cells.DAYS_BEFORE_MONTH.size(); i++) {
            daysBefore = apply(
                    "if",
                    apply("greaterThan", month, constant(i)),
                    constant(Cells.DAYS_BEFORE_MONTH.get(i)),
                    daysBefore);
        }
        XmlElement days = apply("+", apply("*", constant(365), year), apply("+", daysBefore, day));
        days = apply("+", days, apply("floor", apply("/", leapYear, constant(4))));
        days = apply("-", days, apply("floor", apply("/", leapYear, constant(100))));
        days = apply("+", days, apply("floor", apply("/", leapYear, constant(400))));
        return apply("-", days, constant(Cells.DAYS_TO_1970));
    }

    Set<String> columns() {
        return columns;
    }

    /** The columns whose text was asked for. */
    Set<String> readAsText() {
        return readAsText;
    }

    List<XmlElement> derived() {
        return derived;
    }

    XmlElement dataField(String column) {
        return typed("DataField", column, textColumns.contains(column) ? STRING : DOUBLE);
    }
}
