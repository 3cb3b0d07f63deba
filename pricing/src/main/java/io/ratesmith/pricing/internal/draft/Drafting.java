package io.ratesmith.pricing.internal.draft;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.FirstStudy;
import io.ratesmith.pricing.Holdout;
import io.ratesmith.pricing.Records;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Survey;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Optional;

/** The steps from a user's tables to a first study. The study's own first steps are run on the way, to try the guesses. */
public final class Drafting {
    private static final double HELD_OUT_SHARE = 0.2;
    // With fewer, a fifth of them judges nothing, and the fit needs them all.
    private static final int FEWEST_CLAIMANTS_TO_HOLD_OUT = 500;
    // The cap leaves this share of the claims whole. It is set only if one claim would sway the severity.
    private static final double SHARE_BELOW_CAP = 0.995;
    private static final int FEWEST_CLAIMS_TO_CAP = 200;
    private static final int SWAYING_MULTIPLE_OF_MEAN = 20;

    private Drafting() {}

    public static FirstStudy of(Table policies, Optional<Table> claims) {
        Survey survey = new Survey(policies);
        survey.requireReadable(Meaning.EXPOSURE, Meaning.START, Meaning.END, Meaning.CLAIM);
        Draft draft = new Draft(survey);
        Optional<ClaimsTable> ledger = claims.map(table -> new ClaimsTable(draft, new Survey(table)));
        duplicates(draft);
        ExposureGuess.apply(draft, ledger.flatMap(ClaimsTable::date));
        ledger.ifPresentOrElse(ClaimsTable::apply, () -> OwnClaims.apply(draft));
        Variables variables = new Variables(draft);

        Records records;
        try {
            Study trial = Study.load(draft.with("1", "1").keys());
            records = claims.isPresent() ? trial.prepare(policies, claims.get()) : trial.prepare(policies);
        } catch (InputException refusal) {
            draft.ask("data", "This study does not run yet, and so has no rating variables. " + refusal.getMessage());
            return draft.with("1", "1");
        }
        Experience experience = new Experience(records, cap(draft));
        Plausibility.check(draft, experience);
        holdout(draft, experience);
        TermChoice terms = new TermChoice(variables.usable(experience), experience);
        terms.explain(draft);
        return draft.with(terms.frequency(), terms.severity());
    }

    private static void duplicates(Draft draft) {
        int count = draft.policies.duplicates().length;
        String seen = "An earlier row is repeated in every column by " + Words.count(count, "row") + ". ";
        if (count > 0 && draft.policyKey.isPresent()) {
            draft.set("duplicates", Node.of("drop"));
            draft.ask(
                    "duplicates",
                    seen + "They are dropped, since they repeat its key too. If they are separate risks, write keep.");
        } else if (count > 0) {
            draft.set("duplicates", Node.of("keep"));
            draft.say("duplicates", seen + "They are kept, since without a key they may be different policies.");
        }
    }

    private static double cap(Draft draft) {
        double[] sizes = Arrays.stream(draft.claimSizes)
                .filter(size -> size > 0)
                .sorted()
                .toArray();
        if (sizes.length < FEWEST_CLAIMS_TO_CAP
                || sizes[sizes.length - 1] < SWAYING_MULTIPLE_OF_MEAN * Vectors.sum(sizes) / sizes.length) {
            return Double.POSITIVE_INFINITY;
        }
        double cap = BigDecimal.valueOf(sizes[(int) (SHARE_BELOW_CAP * sizes.length)])
                .round(new MathContext(2, RoundingMode.UP))
                .doubleValue();
        draft.claims.put("cap", Node.of(cap));
        draft.claims.put("spread_excess", Node.of(true));
        draft.say(
                "claims",
                "Claims are capped at " + Numerals.amount(cap)
                        + ", so that a few large ones do not set the relativities. The largest is "
                        + Numerals.amount(sizes[sizes.length - 1])
                        + ". The cost above the cap is spread over all premiums.");
        return cap;
    }

    private static void holdout(Draft draft, Experience experience) {
        if (experience.claimants() < FEWEST_CLAIMANTS_TO_HOLD_OUT
                || draft.policies.table().has(Holdout.COLUMN)) {
            draft.say("models", "No rows are held out, so every figure of the report is in-sample.");
            return;
        }
        Node.Builder holdout = Node.builder().put("share", HELD_OUT_SHARE);
        draft.policyKey.ifPresent(key -> holdout.put("key", key.name()));
        draft.set("holdout", holdout.build());
        draft.say(
                "holdout",
                Draft.percent(HELD_OUT_SHARE)
                        + " of the policies are kept out of the fit, to judge it on. Remove the hold-out"
                        + " for the final tariff, so that all claims set its level.");
    }
}
