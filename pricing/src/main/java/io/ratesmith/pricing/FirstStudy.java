package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.pricing.internal.draft.Drafting;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;

/**
 * A study that is guessed from a user's own tables, with the reasons.
 *
 * @param keys those of a study file, but for the ones that name files
 */
@Internal
public record FirstStudy(Node keys, List<Guess> guesses) {
    /**
     * One thing that was guessed or seen, in whole sentences.
     *
     * @param key the key of the study that it concerns
     * @param mustCheck whether the premiums may be wrong unless the user confirms it
     */
    public record Guess(String key, String text, boolean mustCheck) {}

    /** Guesses a study for some policies, and any table of their claims. */
    public static FirstStudy of(Table policies, Optional<Table> claims) {
        return Drafting.of(policies, claims);
    }
}
