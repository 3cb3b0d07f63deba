package io.ratesmith.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers to and from text, the same in every locale. */
public final class Numerals {
    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private Numerals() {}

    /** A plain decimal such as {@code -1.5e3}. NaN for anything else, Java's {@code 1d} and {@code Infinity} too. */
    public static double parse(String text) {
        int at = skipSign(text, 0);
        long mantissa = 0;
        int digits = 0;
        int decimals = -1;
        for (; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9') {
                mantissa = mantissa * 10 + (next - '0');
                digits++;
                decimals += decimals >= 0 ? 1 : 0;
            } else if (next == '.' && decimals < 0) {
                decimals = 0;
            } else {
                break;
            }
        }
        if (digits == 0 || (at < text.length() && !isExponent(text, at))) {
            return Double.NaN;
        }
        if (at == text.length() && digits <= EXACT_DIGITS) {
            // Both operands are exact, so the quotient is correctly rounded.
            double size = (double) mantissa / POWERS_OF_TEN[Math.max(decimals, 0)];
            return text.charAt(0) == '-' ? 0 - size : size;
        }
        double value = Double.parseDouble(text);
        return Double.isFinite(value) ? value + 0.0 : Double.NaN;
    }

    /** Whether a text is digits that would not survive as a number: they have a leading zero, or are too many. */
    public static boolean isCode(String text) {
        boolean suspect = text.length() > EXACT_DIGITS || (text.length() > 1 && text.charAt(0) == '0');
        for (int i = 0; suspect && i < text.length(); i++) {
            suspect = Character.isDigit(text.charAt(i));
        }
        return suspect;
    }

    /** As {@link #parse}, but NaN for a {@linkplain #isCode code} too. */
    public static double quantity(String text) {
        return isCode(text) ? Double.NaN : parse(text);
    }

    private static int skipSign(String text, int at) {
        return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
    }

    private static boolean isExponent(String text, int at) {
        int first = skipSign(text, at + 1);
        boolean valid = (text.charAt(at) == 'e' || text.charAt(at) == 'E') && first < text.length();
        for (int i = first; valid && i < text.length(); i++) {
            valid = text.charAt(i) >= '0' && text.charAt(i) <= '9';
        }
        return valid;
    }

    /** Text that reads back as exactly this number; whole numbers have no decimal point. */
    public static String exact(double number) {
        if (number == Math.rint(number) && Math.abs(number) < 1e15) {
            return Long.toString((long) number);
        }
        String text = Double.toString(number);
        boolean moderate = Math.abs(number) > 1e-10 && Math.abs(number) < 1e15;
        return moderate && text.indexOf('E') >= 0
                ? new BigDecimal(text).stripTrailingZeros().toPlainString()
                : text;
    }

    /** A number rounded to significant digits, for people to read. Digits before the point are never dropped. */
    public static String rounded(double number, int digits) {
        if (!Double.isFinite(number) || number == 0) {
            return exact(number);
        }
        int magnitude = (int) Math.floor(Math.log10(Math.abs(number)));
        if (magnitude < -4 || magnitude >= EXACT_DIGITS) {
            BigDecimal value = BigDecimal.valueOf(number).round(new MathContext(Math.min(digits, 4)));
            int exponent = value.precision() - value.scale() - 1;
            return value.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
        }
        return BigDecimal.valueOf(number)
                .setScale(Math.max(0, digits - 1 - magnitude), RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A count or a sum of money for people to read: seven significant digits, with thousands set apart. */
    public static String amount(double number) {
        return grouped(rounded(number, 7));
    }

    /** Puts commas between the thousands of a written number. */
    public static String grouped(String plain) {
        int start = skipSign(plain, 0);
        int end = start;
        while (end < plain.length() && Character.isDigit(plain.charAt(end))) {
            end++;
        }
        StringBuilder text = new StringBuilder(plain);
        for (int at = end - 3; at > start; at -= 3) {
            text.insert(at, ',');
        }
        return text.toString();
    }
}
