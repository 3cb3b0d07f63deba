package io.ratesmith.io.internal.read;

import io.ratesmith.io.internal.SpreadsheetText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One cell of a sheet.
 *
 * @param stored its text, with the escapes that the file has
 * @param original the same; but of a number, with the trailing zeros that its format shows
 */
record SheetCell(String stored, String original, Type type, Formula formula) {
    static final SheetCell EMPTY = new SheetCell("", Type.OTHER, Formula.NONE);

    // XML cannot hold every character, so a carriage return is _x000D_.
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final int HEXADECIMAL = 16;

    enum Type {
        NUMBER,
        TEXT,
        ERROR,
        OTHER
    }

    /** Whether the cell has a formula, and what was saved as its value. */
    enum Formula {
        NONE,
        CALCULATED,
        /** 0 or empty text, which is also what some programs write in place of a value. */
        NIL,
        /** No value. The cell's text is then the formula. */
        UNCALCULATED
    }

    SheetCell(String stored, Type type, Formula formula) {
        this(stored, stored, type, formula);
    }

    String text() {
        String text = stored.contains("_x")
                ? ESCAPE.matcher(stored)
                        .replaceAll(escape -> Matcher.quoteReplacement(
                                Character.toString(Integer.parseInt(escape.group(1), HEXADECIMAL))))
                : stored;
        return SpreadsheetText.unguard(text);
    }
}
