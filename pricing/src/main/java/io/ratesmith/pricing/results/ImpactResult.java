package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;
import java.util.Optional;

/**
 * What a new tariff does to the premiums in force.
 *
 * @param total over all the policies that have both premiums
 * @param cap what a limit on increases would cost, if one was given
 * @param retention what a lapse model expects to remain, if one was given
 * @param relativities those of the new tariff beside those of the old one, if that is a tariff
 * @param distribution the policies by the size of their change
 * @param by winners and losers by each variable that was asked for
 */
public record ImpactResult(
        @Inline Change total,
        Optional<Cap> cap,
        Optional<Retention> retention,
        @OmittedIfEmpty List<Relativity> relativities,
        List<Band> distribution,
        List<OneWay<Change>> by,
        List<Diagnostic> diagnostics) {
    /** The results, as {@code impact --json} prints them. */
    public Node summary() {
        return Results.save(this);
    }

    /**
     * The old and the new premiums of some policies, each times its exposure.
     *
     * @param level the level that they share; empty for all policies
     * @param change the new total over the old one, less 1
     * @param expectedLoss the pure premium, before any balancing
     * @param oldLossRatio that over the old premium
     */
    public record Change(
            @OmittedIfEmpty String level,
            long policies,
            double exposure,
            double oldPremium,
            double newPremium,
            double change,
            double sharePayingLess,
            double sharePayingMore,
            double expectedLoss,
            double oldLossRatio,
            double newLossRatio) {}

    /**
     * A limit on increases.
     *
     * @param policies how many would rise by more
     * @param cost the premium that the limit gives up
     */
    public record Cap(double limit, long policies, double cost, double shareOfNewPremium) {}

    /** The policies whose change lies in one range, such as {@code 5% to 10%}. */
    public record Band(String level, long policies, double share) {}

    /**
     * What is expected to remain after the lapses. The margin is the premium less its expenses and the expected loss.
     *
     * @param atOldPremiums if no price changed, for comparison
     */
    public record Retention(Kept atNewPremiums, Kept atOldPremiums) {}

    /** The policies that renew, their share of all, and their premium and margin, each times the exposure. */
    public record Kept(double policies, double share, double premium, double margin) {}

    /**
     * One line of the new pure premium's rate table that the old one has too.
     *
     * @param oldRelativity on the new table's base level, where the old table has that
     */
    public record Relativity(
            @OmittedIfEmpty String peril,
            String term,
            String level,
            double volume,
            double oldRelativity,
            double newRelativity) {}
}
