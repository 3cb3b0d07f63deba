package io.ratesmith.io.internal.export;

import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Test.HasDigit;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.table.Column;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How an export reads a cell. It follows {@link Column}, so that a table means the same in a database as in a file. */
final class Cells {
    /** A number of this size or more gives no premium. Below it, a product of ten numbers cannot overflow. */
    static final double LARGEST = 1e30;

    /** The spellings of a missing value. */
    static final List<String> MISSING = CellWords.MISSING;

    /** The errors of a spreadsheet that are no spelling of a missing value. */
    static final List<String> ERRORS =
            CellWords.ERRORS.stream().filter(error -> !MISSING.contains(error)).toList();

    // The patterns have no backslash, which databases read in different ways.
    /** A plain decimal of a size that no database refuses to convert. */
    static final String NUMBER_PATTERN =
            "^[[:space:]]*[+-]?([0-9]{1,30}([.][0-9]{0,60})?|[.][0-9]{1,60})([eE]([+]?0*[12]?[0-9]|-0*[0-9]{1,2}))?[[:space:]]*$";

    /** More digits than this are a code. */
    static final int LONGEST_NUMBER = 15;

    /** Digits with a leading zero, or too many for a number. */
    static final String CODE_PATTERN = "^(0[0-9]+|[0-9]{" + (LONGEST_NUMBER + 1) + ",})$";

    /** A day of the calendar as in 2017-02-01, with or without a time. */
    static final String DATE_PATTERN = "^(?!0000)([0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])"
            + "|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
            + "|([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29)([ T].*)?$";

    /** The days of a common year before each month. */
    static final List<Integer> DAYS_BEFORE_MONTH = List.of(0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334);

    /** What 365 × year + leap days + day of the year gives on 1 January 1970. */
    static final int DAYS_TO_1970 = 719_528;

    static final int DATE_LENGTH = "2017-02-01".length();

    // Some databases lower only the letters A to Z, so the Turkish words are listed as those leave them too.
    private static final List<String> YES = withAlso(CellWords.YES, "1", "doĞru");
    private static final List<String> NO = withAlso(CellWords.NO, "0", "hayir", "yanliş", "yanliŞ");
    private static final Pattern CODE = Pattern.compile(CODE_PATTERN);
    private static final Pattern DATE = Pattern.compile(DATE_PATTERN);

    private Cells() {}

    private static List<String> withAlso(List<String> words, String... more) {
        return Stream.concat(words.stream(), Stream.of(more)).distinct().toList();
    }

    /** {@link #NUMBER_PATTERN} for engines that use Java's patterns. */
    static String javaNumberPattern() {
        return NUMBER_PATTERN.replace("[[:space:]]", "\\s");
    }

    static String trim(String text) {
        return text.replace('\u00A0', ' ').strip();
    }

    static boolean hasDigit(String text) {
        return text.chars().anyMatch(character -> character >= '0' && character <= '9');
    }

    /** The number of a cell without padding, or NaN. */
    static double number(String text, Reading reading) {
        if (reading == Reading.DATE_DIGITS) {
            return DATE.matcher(text).matches()
                    ? Numerals.parse(text.substring(0, DATE_LENGTH).replace("-", ""))
                    : Double.NaN;
        } else if (reading == Reading.DAY) {
            return DATE.matcher(text).matches() ? Column.dayOf(text.substring(0, DATE_LENGTH)) : Double.NaN;
        }
        double number = Numerals.parse(text);
        boolean isCode = reading == Reading.LEVEL_NUMBER && CODE.matcher(text).matches();
        return Math.abs(number) < LARGEST && !isCode ? number : Double.NaN;
    }

    /** 1 for a word that means yes, 0 for one that means no, and else NaN. */
    static double flag(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        if (YES.contains(word)) {
            return 1;
        }
        return NO.contains(word) ? 0 : Double.NaN;
    }

    /** The cell is empty, or spells a missing value. A damaged number is neither that nor a number. */
    static Test isBlank(Text column) {
        return new Among(column, column.isComputed() ? List.of("") : MISSING, false);
    }

    /** A yes/no column as 1, 0 or missing. */
    static Value flagOf(Text column) {
        Value no = Value.onlyIf(isFlag(column, false), Constant.ZERO);
        return Value.either(isFlag(column, true), Constant.ONE, no).shared();
    }

    /** The cell is any word for yes, or any for no. */
    static Test isFlag(Text column, boolean value) {
        return new Among(column, value ? YES : NO, true);
    }

    /** The cell has a digit, but is no plain number or date. It may be one in another notation, such as 50%. */
    static Test isInOtherNotation(Text column) {
        return Test.all(List.of(
                new IsMissing(new Cell(column, Reading.NUMBER)),
                new HasDigit(column),
                new IsMissing(new Cell(column, Reading.DAY))));
    }

    /** The cell is a database's boolean of this value, which some print as a word and some as a digit. */
    static Test isBoolean(Text column, boolean value) {
        return new Among(column, value ? List.of("true", "1") : List.of("false", "0"), true);
    }
}
