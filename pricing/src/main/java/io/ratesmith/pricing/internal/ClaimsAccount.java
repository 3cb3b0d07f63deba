package io.ratesmith.pricing.internal;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import java.util.List;
import java.util.function.Predicate;

/** The claims that were read, used, unmatched, without cost and capped; the cost is that of the used ones. */
public record ClaimsAccount(
        long read, long used, long unmatched, double unmatchedCost, long nil, long capped, double excess, double cost) {
    /** Warns of every claim that does not reach the tariff whole. */
    public ClaimsAccount report(Claims settings, String placeOfUnmatched, String placeOfNil, Notices notices) {
        if (unmatched > 0) {
            notices.setAside(
                    placeOfUnmatched,
                    "no policy matches " + Words.count(unmatched, "claim") + ", worth "
                            + Numerals.amount(unmatchedCost),
                    "They are not in the tariff");
        }
        if (nil > 0) {
            notices.warn(placeOfNil + ": the amount is 0 or less for " + Words.count(nil, "claim")
                    + ". Each still counts as a claim.");
        }
        if (capped > 0) {
            notices.warn("The cap of " + Numerals.amount(settings.cap()) + " cuts " + Numerals.amount(excess) + " from "
                    + Words.count(capped, "claim") + ", " + Numerals.rounded(100 * excess / cost, 3) + "% of the cost. "
                    + (settings.spreadsExcess()
                            ? "It is spread back over all policies."
                            : "The premiums leave it out; spread_excess: true adds it back."));
        }
        return this;
    }

    public Node save() {
        return Node.builder()
                .put("read", (double) read)
                .put("used", (double) used)
                .put("on_policies_left_out", (double) (read - used - unmatched))
                .put("unmatched", (double) unmatched)
                .put("unmatched_cost", unmatchedCost)
                .put("capped", (double) capped)
                .put("cost_above_cap", excess)
                .build();
    }

    public static InputException missingAmount(String place) {
        return new InputException(place, "a claim has no amount", "Fill it in, or remove the claim");
    }

    public static InputException sharedKey(String place, String key) {
        return new InputException(
                place,
                "these rows share the key " + Words.quoted(key) + ", so its claims have no single place",
                "Give each row its own key, or name several columns, as in key: [policy, year]");
    }

    public static InputException noMatch(String place, List<String> keys) {
        return new InputException(
                place,
                "no claim matches any policy on " + Words.list(keys),
                "Check that both files spell the key alike, leading zeros included");
    }

    /** Refuses policies that have a column which the join would add. */
    public static void requireRoom(String place, Predicate<String> hasColumn) {
        for (String added : List.of(Claims.COUNT, Claims.AMOUNT)) {
            if (hasColumn.test(added)) {
                throw new InputException(
                        place,
                        "the policies already have the column " + Words.quoted(added) + ", which the claims would add",
                        "Rename it, or take claims out of the study");
            }
        }
    }
}
