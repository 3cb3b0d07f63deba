package io.ratesmith.pricing.internal.records;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guards a study against a condition that chooses policies by their claims. The exposure of the others then leaves the
 * study, and the frequency is that of the claimants alone.
 */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public record FilterCheck(List<Diagnostic> doubts) {
    // A condition on columns that the models do not call claims is suspect once nearly all that it keeps have claimed.
    private static final double NEARLY_ALL = 0.95;
    // Fewer policies than this can all have claimed by chance.
    private static final int LEAST_POLICIES = 10;
    private static final String REMEDY = "Take it out: the severity model keeps to the policies with claims by itself";

    /** Checks the condition of a study, and that of its leading model, on the policies before either applies. */
    public static void ofConditions(Study study, PartitionedTable policies, Notices notices) {
        ModelSpec lead = study.model(study.lead());
        Set<String> outcomes = new HashSet<>(Set.of(Claims.COUNT, Claims.AMOUNT));
        study.models()
                .values()
                .forEach(model -> outcomes.addAll(model.formula().response().columns()));
        if (study.lead() != Role.PURE_PREMIUM) {
            study.model(Role.SEVERITY).volume().ifPresent(count -> outcomes.addAll(count.columns()));
        }
        study.claimsJoin()
                .filter(own -> own.key().isEmpty())
                .ifPresent(own -> outcomes.addAll(List.of(own.count().orElseThrow(), own.amount())));
        lead.volume().ifPresent(exposure -> outcomes.removeAll(exposure.columns()));
        Stream.concat(study.condition().stream(), lead.option("where").map(Condition::parse).stream())
                .forEach(condition -> Faults.within(
                                study.place(study.lead()), () -> of(condition, policies, lead, outcomes))
                        .report(notices));
    }

    /**
     * @param lead the model that must see every policy
     * @param outcomes the columns that are known only after the claims
     */
    private static FilterCheck of(
            Condition condition, PartitionedTable policies, ModelSpec lead, Set<String> outcomes) {
        List<Diagnostic> doubts = new ArrayList<>();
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
                doubts.add(Diagnostic.of(
                        Reason.FILTER_ON_CLAIMS, Place.of(policies.source().name()), cause(part, tally), REMEDY));
            }
        }
        return new FilterCheck(doubts);
    }

    /** A file that leaves the response of its policies without claims empty filters them out just as well. */
    public static void ofEmptyResponses(Study study, PartitionedTable policies, Notices notices) {
        Faults.within(study.place(study.lead()), () -> ofEmptyResponses(policies, study.model(study.lead())))
                .report(notices);
    }

    private static FilterCheck ofEmptyResponses(PartitionedTable policies, ModelSpec lead) {
        Expression response = lead.formula().response();
        double[] counts = policies.parts().sums(table -> emptyAndZero(response.evaluate(table)));
        if (counts[0] == 0 || counts[1] > (1 - NEARLY_ALL) * counts[0]) {
            return new FilterCheck(List.of());
        }
        return new FilterCheck(List.of(Diagnostic.of(
                Reason.FILTER_ON_CLAIMS,
                Place.of(policies.source().name()),
                response.label() + " is missing for " + Words.count((long) counts[0], "policy")
                        + ", and hardly ever 0. If those are the"
                        + " policies without claims, the premiums are those of the claimants alone, and far too high",
                "Count them as 0: write the response as ifelse(is.na(" + response + "), 0, " + response + ")")));
    }

    private static double[] emptyAndZero(Column responses) {
        return new double[] {
            responses.rowsWhere(responses::isEntryMissing).length,
            responses.rowsWhere(entry -> responses.entryNumber(entry) == 0).length
        };
    }

    private static String cause(Condition condition, Tally tally) {
        return "the condition " + condition + " drops " + Numerals.amount((double) (tally.free - tally.freeKept))
                + " of the " + Words.count(tally.free, "policy") + " without claims, which makes the premiums about "
                + Numerals.rounded(tally.claimantsAmongKept() / tally.claimantsAmongAll(), 2) + " times too high";
    }

    /** Warns of each doubt; a strict study is refused. */
    void report(Notices notices) {
        for (Diagnostic doubt : doubts) {
            notices.warnOrRefuse(doubt);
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
