package io.ratesmith;

import io.ratesmith.internal.text.Numerals;
import java.util.StringJoiner;

/**
 * An interval of finite numbers.
 *
 * @param lower the lower end, or negative infinity
 * @param lowerIncluded whether the lower end belongs to the range
 * @param upper the upper end, or positive infinity
 * @param upperIncluded whether the upper end belongs to the range
 */
public record Range(double lower, boolean lowerIncluded, double upper, boolean upperIncluded) {
    /** Every finite number. */
    public static final Range ALL = open(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The numbers above zero. */
    public static final Range POSITIVE = open(0, Double.POSITIVE_INFINITY);

    /** Zero and above. */
    public static final Range NON_NEGATIVE = new Range(0, true, Double.POSITIVE_INFINITY, false);

    /** A range without its ends. */
    public static Range open(double lower, double upper) {
        return new Range(lower, false, upper, false);
    }

    /** A range with its ends. */
    public static Range closed(double lower, double upper) {
        return new Range(lower, true, upper, true);
    }

    /** Whether the value lies in this range. NaN never does. */
    public boolean contains(double value) {
        return isInside(value) || (lowerIncluded && value == lower) || (upperIncluded && value == upper);
    }

    /** Whether the value lies strictly between the ends. */
    public boolean isInside(double value) {
        return value > lower && value < upper;
    }

    /** The range in words, such as "above 1 and below 2". */
    @Override
    public String toString() {
        StringJoiner words = new StringJoiner(" and ").setEmptyValue("of any size");
        if (Double.isFinite(lower)) {
            words.add((lowerIncluded ? "at least " : "above ") + Numerals.exact(lower));
        }
        if (Double.isFinite(upper)) {
            words.add((upperIncluded ? "at most " : "below ") + Numerals.exact(upper));
        }
        return words.toString();
    }
}
