package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.List;

/** The claims that were read, used, unmatched, without cost and capped; the cost is that of the used ones. */
@Internal
public record ClaimsAccount(
        long read,
        long used,
        long onPoliciesLeftOut,
        long unmatched,
        double unmatchedCost,
        long nil,
        long capped,
        double excess,
        double cost) {
    /** Warns of every claim that does not reach the tariff whole. */
    public ClaimsAccount report(Claims settings, Place placeOfUnmatched, Place placeOfNil, Notices notices) {
        if (unmatched > 0) {
            notices.setAside(
                    Reason.UNMATCHED_CLAIM,
                    placeOfUnmatched,
                    "no policy matches " + Words.count(unmatched, "claim") + ", worth "
                            + Numerals.amount(unmatchedCost),
                    "They are not in the tariff");
        }
        if (nil > 0) {
            notices.warn(
                    Reason.NIL_CLAIM,
                    placeOfNil,
                    "the amount is 0 or less for " + Words.count(nil, "claim") + ". Each still counts as a claim",
                    "To leave them out, write nil: drop or nil: spread under claims");
        }
        if (capped > 0) {
            String cut = "The cap of " + Numerals.amount(settings.cap()) + " cuts " + Numerals.amount(excess) + " from "
                    + Words.count(capped, "claim") + ", " + Numerals.rounded(100 * excess / cost, 3)
                    + "% of the cost. ";
            String spread = settings.tailThreshold().isPresent()
                    ? "A fitted tail says how much is spread back"
                    : "It is spread back over all policies";
            notices.warn(
                    Reason.CAPPED_CLAIMS,
                    Place.NOWHERE,
                    cut + (settings.spreadsExcess() ? spread : "The premiums leave it out"),
                    settings.spreadsExcess() ? "" : "Write spread_excess: true to add it back");
        }
        return this;
    }

    /** The figures under their JSON keys. */
    public Node save() {
        return Node.builder()
                .put("read", (double) read)
                .put("used", (double) used)
                .put("on_policies_left_out", (double) onPoliciesLeftOut)
                .put("unmatched", (double) unmatched)
                .put("unmatched_cost", unmatchedCost)
                .put("capped", (double) capped)
                .put("cost_above_cap", excess)
                .build();
    }

    /** The refusal of a claim without an amount. */
    public static InputException missingAmount(Place place) {
        return new InputException(
                Reason.MISSING_VALUE, place, "a claim has no amount", "Fill it in, or remove the claim");
    }

    /** The refusal of policies that a claim cannot tell apart. */
    public static InputException sharedKey(Place place, String key) {
        return new InputException(
                Reason.UNMATCHED_CLAIM,
                place,
                "these rows share the key " + Words.quoted(key) + ", so its claims have no single place",
                "Give each row its own key, or name several columns, as in key: [policy, year]"
                        + (key.contains(".") && !Double.isNaN(Numerals.parse(key.strip()))
                                ? ". If keys such as 1.1 and 1.10 differ, put them in quotes or store them as text, in both files"
                                : ""));
    }

    /** The refusal of claims of which none has a policy. */
    public static InputException noMatch(Place place, List<String> keys) {
        return new InputException(
                Reason.UNMATCHED_CLAIM,
                place,
                "no claim matches any policy on " + Words.list(keys),
                "Check that both files spell the key alike, leading zeros included");
    }

    /** The refusal of policies that have a column which the claims would add. */
    public static InputException noRoom(Place place, String column) {
        return new InputException(
                Reason.MISSING_COLUMN,
                place,
                "the policies already have the column " + Words.quoted(column) + ", which the claims would add",
                "Rename it, or take claims out of the study");
    }

    /** The account of these claims and of others. */
    public ClaimsAccount plus(ClaimsAccount more) {
        return new ClaimsAccount(
                read + more.read,
                used + more.used,
                onPoliciesLeftOut + more.onPoliciesLeftOut,
                unmatched + more.unmatched,
                unmatchedCost + more.unmatchedCost,
                nil + more.nil,
                capped + more.capped,
                excess + more.excess,
                cost + more.cost);
    }
}
