package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Guards a study against a condition that chooses policies by their claims. The exposure of the others then leaves the
 * study, and the frequency is that of the claimants alone.
 */
record FilterCheck(String place, List<String> causes) {
    // A condition on columns that the models do not call claims is suspect once nearly all that it keeps have claimed.
    private static final double NEARLY_ALL = 0.95;
    // Fewer policies than this can all have claimed by chance.
    private static final int LEAST_POLICIES = 10;

    /**
     * @param lead the model that must see every policy
     * @param outcomes the columns that are known only after the claims
     */
    static FilterCheck of(Condition condition, PartitionedTable policies, ModelSpec lead, Set<String> outcomes) {
        List<String> causes = new ArrayList<>();
        for (Condition part : condition.conjuncts()) {
            Tally tally = policies.parts().reduce(table -> Tally.of(part, lead, table), Tally::plus);
            boolean readsClaims =
                    part.columns().stream().anyMatch(column -> outcomes.stream().anyMatch(column::equalsIgnoreCase));
            boolean suspect = readsClaims
                    ? tally.claimantsAmongKept() > tally.claimantsAmongAll()
                    : tally.claimantsKept >= LEAST_POLICIES
                            && tally.claimantsAmongKept() > NEARLY_ALL
                            && tally.freeKept < (1 - NEARLY_ALL) * (double) tally.free
                            && tally.claimantsKept > NEARLY_ALL * (double) tally.claimants;
            if (suspect) {
                causes.add(cause(part, tally));
            }
        }
        return new FilterCheck(policies.source().name(), causes);
    }

    private static String cause(Condition condition, Tally tally) {
        return "the condition " + condition + " drops " + Numerals.amount((double) (tally.free - tally.freeKept))
                + " of the " + Words.count(tally.free, "policy") + " without claims, which makes the premiums about "
                + Numerals.rounded(tally.claimantsAmongKept() / tally.claimantsAmongAll(), 2) + " times too high";
    }

    /** Warns of each suspect part of the condition; a strict study is refused. */
    void report(Notices notices) {
        String remedy = "Take it out: the severity model keeps to the policies with claims by itself";
        for (String cause : causes) {
            if (notices.isStrict()) {
                throw new InputException(place, cause, remedy);
            }
            notices.warn(place + ": " + cause + ". " + remedy + ".");
        }
    }

    /** The policies with exposure, by whether they have a claim and pass the condition. */
    private record Tally(long free, long freeKept, long claimants, long claimantsKept) {
        static Tally of(Condition condition, ModelSpec lead, Table policies) {
            Column responses = lead.formula().response().evaluate(policies);
            Column volumes = lead.volume().orElse(new Expression.Constant(1)).evaluate(policies);
            IntPredicate free = row -> volumes.number(row) > 0 && !(responses.number(row) > 0);
            IntPredicate claims = row -> volumes.number(row) > 0 && responses.number(row) > 0;
            int[] kept = condition.passing(policies, Notices.of(false));
            return new Tally(
                    IntStream.range(0, policies.rowCount()).filter(free).count(),
                    IntStream.of(kept).filter(free).count(),
                    IntStream.range(0, policies.rowCount()).filter(claims).count(),
                    IntStream.of(kept).filter(claims).count());
        }

        Tally plus(Tally other) {
            return new Tally(
                    free + other.free,
                    freeKept + other.freeKept,
                    claimants + other.claimants,
                    claimantsKept + other.claimantsKept);
        }

        double claimantsAmongKept() {
            return (double) claimantsKept / (double) (claimantsKept + freeKept);
        }

        double claimantsAmongAll() {
            return (double) claimants / (double) (claimants + free);
        }
    }
}
