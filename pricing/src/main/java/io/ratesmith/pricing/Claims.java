package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import java.util.List;
import java.util.Optional;

/** How a file with a row per claim joins the policies, to which it adds {@code claim_count} and {@code claim_amount}. */
public final class Claims {
    /** The added column of each policy's number of claims. */
    public static final String COUNT = "claim_count";

    /** The added column of each policy's total of capped claims. */
    public static final String AMOUNT = "claim_amount";

    private final List<String> keys;
    private final String amount;
    private final double cap;
    private final boolean spreadExcess;

    private Claims(List<String> keys, String amount, double cap, boolean spreadExcess) {
        this.keys = List.copyOf(keys);
        this.amount = amount;
        this.cap = cap;
        this.spreadExcess = spreadExcess;
    }

    /** Claims that name their policy in the key columns, which both tables have, and their cost in {@code amount}. */
    public static Claims of(List<String> keys, String amount) {
        if (keys.isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "no key joins the claims to the policies",
                    "Name the column that both files have");
        }
        return new Claims(keys, amount, Double.POSITIVE_INFINITY, false);
    }

    /** With each claim limited to a cap. The cost above it is reported, and left out of the premium. */
    public Claims cappedAt(double newCap) {
        if (!(newCap > 0)) {
            throw new InputException(
                    Reason.BAD_SETTING, "the cap is " + Numerals.exact(newCap), "Give an amount above 0");
        }
        return new Claims(keys, amount, newCap, spreadExcess);
    }

    /** With the cost above the cap spread back over all policies, in proportion to their pure premium. */
    public Claims spreadingExcess() {
        return new Claims(keys, amount, cap, true);
    }

    /** The columns that name a claim's policy. */
    @Internal
    public List<String> keys() {
        return keys;
    }

    /** The column of a claim's cost. */
    @Internal
    public String amount() {
        return amount;
    }

    /** The most that one claim counts for; infinite without a cap. */
    @Internal
    public double cap() {
        return cap;
    }

    /** Whether the cost above the cap is spread back. */
    @Internal
    public boolean spreadsExcess() {
        return spreadExcess;
    }

    static Claims load(Node saved) {
        saved.allowOnly(List.of("data", "key", "amount", "cap", "spread_excess"));
        Node key = saved.get("key");
        List<String> keys = key.shape() == Node.Shape.LIST ? key.asTexts() : List.of(key.asText());
        String amount = saved.get("amount").asText();
        Optional<Double> cap = saved.find("cap").map(Node::asNumber);
        boolean spread = saved.find("spread_excess").map(Node::asFlag).orElse(false);
        try {
            Claims claims = of(keys, amount).cappedAt(cap.orElse(Double.POSITIVE_INFINITY));
            return spread ? claims.spreadingExcess() : claims;
        } catch (InputException fault) {
            throw fault.within(saved.place());
        }
    }

    /** Its keys, as a tariff saves them. */
    @Internal
    public Node save() {
        return Node.builder()
                .put("key", Node.texts(keys))
                .put("amount", amount)
                .put("cap", cap)
                .put("spread_excess", spreadExcess)
                .build();
    }
}
