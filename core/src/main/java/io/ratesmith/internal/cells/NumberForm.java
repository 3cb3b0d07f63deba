package io.ratesmith.internal.cells;

/** How a number is spelled, as far as that tells a code from a quantity. */
public enum NumberForm {
    /** Such as 2. */
    WHOLE,
    /** Such as 2.0. */
    PADDED_WHOLE,
    /** Such as 1.10 or 12E3, which would not survive as a number. */
    CODE,
    /** Such as 1.1, or R's 1e+05. */
    OTHER;

    /** The form of a text that {@code Numerals.parse} reads. */
    public static NumberForm of(String number) {
        int point = number.indexOf('.');
        int exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
        if (exponent >= 0) {
            return point < 0 && Character.isDigit(number.charAt(exponent + 1)) ? CODE : OTHER;
        } else if (point < 0) {
            return WHOLE;
        }
        int end = number.length();
        while (number.charAt(end - 1) == '0') {
            end--;
        }
        if (end == point + 1) {
            return PADDED_WHOLE;
        }
        return end < number.length() ? CODE : OTHER;
    }
}
