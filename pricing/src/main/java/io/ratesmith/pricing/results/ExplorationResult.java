package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;
import java.util.Optional;

/**
 * A first look at a portfolio.
 *
 * @param claimSize if a column of amounts was named, and there are claims
 * @param tables the one-way and two-way tables
 */
public record ExplorationResult(
        Total total,
        Overdispersion overdispersion,
        Optional<ClaimSizes> claimSize,
        List<OneWay<Experience>> tables,
        List<Diagnostic> diagnostics) {
    /** The results, as {@code explore --json} prints them. */
    public Node summary() {
        return Results.save(this);
    }

    /** The whole portfolio. */
    public record Total(long rows, @Inline Experience experience) {}

    /**
     * The claims of some policies.
     *
     * @param level the level that they share; empty for all policies
     */
    public record Experience(
            @OmittedIfEmpty String level,
            double exposure,
            double claims,
            double amount,
            double frequency,
            double severity,
            double purePremium) {}

    /** Dean and Lawless's (1989) score test of one Poisson rate against the negative binomial. */
    public record Overdispersion(double pearsonDispersion, double statistic, double pValue) {}

    /**
     * The sizes of claims. A policy's claims count at their average size.
     *
     * @param cv the standard deviation over the mean
     */
    public record ClaimSizes(double mean, double cv, double largest, List<SizeQuantile> quantiles) {}

    /** The size that a share of the claims do not exceed, and the share of the cost in the larger ones. */
    public record SizeQuantile(double level, double size, double shareOfCostAbove) {}
}
