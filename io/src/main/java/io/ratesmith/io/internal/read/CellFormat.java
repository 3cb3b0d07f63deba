package io.ratesmith.io.internal.read;

import io.ratesmith.internal.text.Numerals;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a number format says about the meaning of a cell.
 *
 * @param paddedWidth the digits to which it pads with zeros, as for a postcode; or 0
 * @param decimals the decimals that it always shows
 */
record CellFormat(boolean isDate, int paddedWidth, int decimals) {
    static final CellFormat GENERAL = new CellFormat(false, 0, 0);

    // ECMA-376, 18.8.30: the Western formats, those of East Asia, and the Thai ones.
    private static final Set<Integer> BUILT_IN_DATES =
            Set.of(14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81);
    private static final Set<Integer> BUILT_IN_TWO_DECIMALS = Set.of(2, 4, 39, 40);
    private static final Pattern FIXED_DECIMALS = Pattern.compile(" *[#0,]*\\.(0+)#* *");
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general|s\\.0+");
    private static final Pattern DATE_CODES = Pattern.compile("(?i)[dy]|mmm");
    private static final Pattern DIGIT_CODES = Pattern.compile("[0#?]");

    static CellFormat builtIn(int id) {
        return new CellFormat(BUILT_IN_DATES.contains(id), 0, BUILT_IN_TWO_DECIMALS.contains(id) ? 2 : 0);
    }

    static CellFormat of(String code) {
        String forPositives = LITERALS.matcher(code).replaceAll("").split(";", -1)[0];
        // In 0.00 DKK the D is no day.
        boolean isDate = DATE_CODES.matcher(forPositives).find()
                && !DIGIT_CODES.matcher(forPositives).find();
        Matcher fixed = FIXED_DECIMALS.matcher(forPositives);
        return new CellFormat(
                isDate,
                code.matches("00+") ? code.length() : 0,
                fixed.matches() ? fixed.group(1).length() : 0);
    }

    /** The plain spelling of a number that is no date. */
    String spell(double number) {
        String digits = Numerals.exact(number);
        boolean padded = digits.length() < paddedWidth && digits.chars().allMatch(Character::isDigit);
        return padded ? "0".repeat(paddedWidth - digits.length()) + digits : digits;
    }

    /** The same with the trailing zeros that the sheet shows, which may be all that tells the code 1.10 from 1.1. */
    String show(double number) {
        String digits = spell(number);
        int point = digits.indexOf('.');
        int zeros = decimals - (point < 0 ? 0 : digits.length() - point - 1);
        return zeros <= 0 || digits.contains("E") ? digits : digits + (point < 0 ? "." : "") + "0".repeat(zeros);
    }
}
