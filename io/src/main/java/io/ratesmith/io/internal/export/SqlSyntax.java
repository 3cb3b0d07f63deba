package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Database;
import io.ratesmith.internal.text.Numerals;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How one kind of database spells the steps of a {@link Value}.
 *
 * <p>An export cannot know a column's type. So a cell is read through its text, which every type has: that takes a
 * 4-byte 0.7 as 0.7 and not as 0.699999988, and lets a cell such as NA be tested before a cast would fail on it. An
 * argument named {@code source} is a quoted column or its {@link #text}.
 */
public abstract class SqlSyntax {
    static final String LARGEST = "1E30";

    SqlSyntax() {}

    /** Whose forms of the functions it takes. */
    abstract Database database();

    /** The name of a column, in quotes. */
    abstract String name(String column);

    /** A cell's text without its padding. */
    abstract String text(String source);

    /** Whether a cell holds a number of a size below about {@link Cells#LARGEST}. */
    abstract String isNumber(String source);

    /** The double of a cell that holds a number. */
    abstract String number(String source);

    /** Whether a text is {@linkplain Cells#CODE_PATTERN a code}. */
    abstract String isCode(String text);

    /** Whether a cell holds {@linkplain Cells#DATE_PATTERN a date}. */
    abstract String isDate(String source);

    /** The days since 1970 of a cell that holds a date, as a double. */
    abstract String day(String source);

    /** The number that the digits of a cell's date spell, such as 20170201. */
    String dateDigits(String source) {
        return number("REPLACE(" + part(text(source), 1, Cells.DATE_LENGTH) + ", '-', '')");
    }

    /** Some characters of a text, from a start that counts from 1. */
    String part(String text, int start, int length) {
        return "SUBSTRING(" + text + ", " + start + ", " + length + ")";
    }

    /** Two or more texts that are not NULL, one after another. */
    String joined(List<String> texts) {
        return "(" + String.join(" || ", texts) + ")";
    }

    /** A literal that can take the place of a cell's text. */
    String characterLiteral(String text) {
        return literal(text);
    }

    /** The digits of a double that is whole. */
    String digits(String number) {
        return "CAST(CAST(" + number + " AS BIGINT) AS VARCHAR(20))";
    }

    /** Whether a cell that is not NULL has one of the digits 0 to 9. */
    abstract String hasDigit(String source);

    /** A cell, with a boolean as the number 1 or 0. Most databases have no other booleans. */
    String booleanAsDigit(String source) {
        return source;
    }

    /** A test that fails where the database has taken the name of an absent column for text; if it can do that. */
    Optional<String> isPresent(String column) {
        return Optional.empty();
    }

    /** The same as {@link #booleanAsDigit}, for a database whose booleans have the texts true and false. */
    static String wordAsDigit(String text) {
        return "CASE LOWER(" + text + ") WHEN 'true' THEN '1' WHEN 'false' THEN '0' ELSE " + text + " END";
    }

    /** A double. Without its exponent a literal is a decimal, whose arithmetic differs. */
    String constant(double number) {
        String digits = Numerals.exact(number);
        return digits.contains("E") ? digits : digits + "E0";
    }

    String literal(String text) {
        return quoted(text, '\'');
    }

    /** A text that equals only the same characters, whatever the collation of its column. */
    String exactly(String text) {
        return text;
    }

    /** What a level's number is read from. */
    String levelSource(String source) {
        return text(source);
    }

    String isUnknown(String condition) {
        return "(" + condition + ") IS NULL";
    }

    /** A quicker form than CASE of a long list of constants, if there is one; NULL at a key that is not listed. */
    Optional<String> search(String key, Map<String, String> constants) {
        return Optional.empty();
    }

    /** Refuses an expression that is beyond the database's limits. */
    void requireWithinLimits(String sql) {}

    static String quoted(String text, char mark) {
        return mark + text.replace("" + mark, "" + mark + mark) + mark;
    }
}
