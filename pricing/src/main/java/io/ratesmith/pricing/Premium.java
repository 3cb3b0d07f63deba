package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Words;
import java.util.Arrays;
import java.util.List;

/** The rule that turns a policy's risk into its premium. Immutable. */
public final class Premium {
    /** The pure premium itself. */
    public static final Premium NET = new Premium("net", 0);

    private static final List<String> PRINCIPLES = List.of("net", "expected-value");

    private final String principle;
    private final double loading;

    private Premium(String principle, double loading) {
        this.principle = principle;
        this.loading = loading;
    }

    /** A principle by its name, such as {@code expected-value}, with its loading. */
    public static Premium of(String principle, double loading) {
        if (!PRINCIPLES.contains(principle)) {
            throw new InputException(
                    "there is no premium principle " + Words.quoted(principle), Words.choices(principle, PRINCIPLES));
        }
        if (!Range.NON_NEGATIVE.contains(loading) || (principle.equals("net") && loading != 0)) {
            throw new InputException(
                    "the loading is " + Numerals.exact(loading),
                    principle.equals("net") ? "Leave it out, or use expected-value" : "Give 0 or more; 5% is 0.05");
        }
        return new Premium(principle, loading);
    }

    static Premium load(Node saved) {
        saved.allowOnly(List.of("principle", "loading"));
        String principle = saved.get("principle").asText();
        double loading = principle.equals("net") && saved.find("loading").isEmpty()
                ? 0
                : saved.get("loading").asNumber();
        try {
            return of(principle, loading);
        } catch (InputException fault) {
            throw fault.within(saved.place());
        }
    }

    Node save() {
        return Node.builder()
                .put("principle", principle)
                .put("loading", loading)
                .build();
    }

    double[] charge(double[] purePremiums) {
        return Arrays.stream(purePremiums).map(pure -> (1 + loading) * pure).toArray();
    }
}
