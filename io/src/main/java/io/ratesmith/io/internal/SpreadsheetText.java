package io.ratesmith.io.internal;

import io.ratesmith.internal.text.Numerals;

/** Keeps text such as {@code =1+1} from running as a formula when a CSV file is opened in a spreadsheet. */
public final class SpreadsheetText {
    private static final String TRIGGERS = "=+-@\t\r";
    private static final int LETTERS = 26;

    private SpreadsheetText() {}

    /** The text, after an apostrophe if a spreadsheet would run it. */
    public static String guard(String text) {
        return isFormula(text) ? "'" + text : text;
    }

    /** Undoes {@link #guard}. */
    public static String unguard(String text) {
        return text.startsWith("'") && isFormula(text.substring(1)) ? text.substring(1) : text;
    }

    /** The letters of a column that counts from 0: AB for 27. */
    public static String columnLetters(int column) {
        return (column < LETTERS ? "" : columnLetters(column / LETTERS - 1)) + (char) ('A' + column % LETTERS);
    }

    private static boolean isFormula(String text) {
        return text.length() > 1 && TRIGGERS.indexOf(text.charAt(0)) >= 0 && Double.isNaN(Numerals.parse(text.strip()));
    }
}
