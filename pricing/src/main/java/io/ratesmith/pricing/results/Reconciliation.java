package io.ratesmith.pricing.results;

import java.math.BigDecimal;
import java.util.List;

/**
 * The way from the files as read to what was modelled. The first line holds what was read, and the last what was
 * modelled. Each line between is a change, so all the lines above the last add up to it exactly.
 */
public record Reconciliation(List<Line> lines) {
    /** What the files held. */
    public Line read() {
        return lines.get(0);
    }

    /** What the models were fitted on. */
    public Line modelled() {
        return lines.get(lines.size() - 1);
    }

    /**
     * One total, or one change, which is negative for what leaves. Figures are rounded to at least two decimals and seven
     * digits of the column's total.
     *
     * @param code what a program can act on, such as {@code unmatched-claim}
     * @param reason the same in words
     * @param policies rows of the policies
     */
    public record Line(
            String code, String reason, long policies, BigDecimal exposure, BigDecimal claims, BigDecimal cost) {}
}
