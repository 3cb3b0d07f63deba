package io.ratesmith.pricing.results;

import java.util.List;

/**
 * The premium principles, each loaded to one total, so that they differ only in who pays the load.
 *
 * @param purePremium the pure premium times the exposure
 * @param total what each principle's premium times the exposure adds up to, before any expenses
 * @param level that of {@code var} and {@code cvar}
 */
public record PrincipleComparison(
        double purePremium, double total, double level, List<Loaded> loaded, List<LeftOut> leftOut) {
    /**
     * A principle that reaches the total.
     *
     * @param loading its α
     * @param lowestLoad the least premium over pure premium of any class, less 1
     * @param highestLoad the greatest
     * @param column its premiums among the figures of the risk classes
     */
    public record Loaded(String principle, double loading, double lowestLoad, double highestLoad, String column) {}

    /** A principle that does not exist for the fitted distributions, or cannot reach the total. */
    public record LeftOut(String principle, String reason) {}
}
