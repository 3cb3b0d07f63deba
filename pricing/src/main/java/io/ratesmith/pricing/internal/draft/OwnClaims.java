package io.ratesmith.pricing.internal.draft;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.survey.ClaimColumns;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Guesses the claims of policies that carry them in columns. */
final class OwnClaims {
    private final Draft draft;
    private final int rows;
    private final List<Profile> counts = new ArrayList<>();
    private final List<Profile> amounts = new ArrayList<>();

    private OwnClaims(Draft draft) {
        this.draft = draft;
        this.rows = draft.policies.table().rowCount();
    }

    static void apply(Draft draft) {
        ClaimColumns columns = ClaimColumns.of(draft.policies);
        if (columns.amount().isEmpty()) {
            withoutCost(draft, columns.count());
            return;
        }
        OwnClaims guess = new OwnClaims(draft);
        for (ClaimColumns peril : columns.withOtherPerils(draft.policies)) {
            peril.count().filter(count -> !guess.counts.contains(count)).ifPresent(guess.counts::add);
            peril.amount().ifPresent(guess.amounts::add);
        }
        guess.counts.forEach(draft::take);
        guess.amounts.forEach(draft::take);
        guess.withCost();
        guess.otherAmounts();
    }

    private static void withoutCost(Draft draft, Optional<Profile> found) {
        Profile count = found.orElseThrow(() -> new InputException(
                Reason.MISSING_COLUMN,
                Place.ofFile(draft.policies.table().source().name()),
                "no column looks like the number or the cost of claims",
                "Give the file of claims as well, or name the columns claim_count and claim_amount"));
        draft.take(count);
        draft.countAlone = sum(List.of(count));
        draft.ask(
                "models",
                count.quoted()
                        + " counts the claims, but no cost was found. So each \"premium\" is a number of claims a year,"
                        + " not money. For money, give the file of claims as well.");
    }

    /** The expression that adds up some columns, in which a gap is 0. */
    static String sum(List<Profile> columns) {
        return columns.stream()
                .map(column -> column.missing() > 0 ? "coalesce(" + column.term() + ", 0)" : column.term())
                .collect(Collectors.joining(" + "));
    }

    static String sumInWords(List<Profile> columns) {
        return columns.stream().map(Profile::quoted).collect(Collectors.joining(" plus "));
    }

    private double[] numbers(String expression) {
        return Expression.parse(expression).evaluate(draft.policies.table()).numbers();
    }

    private void withCost() {
        boolean isAverage =
                counts.size() == 1 && amounts.size() == 1 && amounts.get(0).suggests(Meaning.AVERAGE);
        String count = counts.isEmpty() ? "ifelse(" + sum(amounts) + " != 0, 1, 0)" : sum(counts);
        String cost = isAverage ? sum(amounts) + " * " + count : sum(amounts);
        double[] claims = numbers(count);
        double[] costs = numbers(cost);
        draft.costAsRead = Vectors.sum(costs);
        draft.claimSizes = IntStream.range(0, rows)
                .mapToDouble(row -> costs[row] / Math.max(1, claims[row]))
                .toArray();
        draft.ask(
                "claims",
                (counts.isEmpty()
                                ? "No count was found, so a row with a cost has one claim"
                                : sumInWords(counts) + " is the number of a row's claims")
                        + ", and " + sumInWords(amounts) + " is their " + (isAverage ? "average" : "total") + " cost."
                        + (cost.contains("coalesce(") ? " An empty cost is 0." : ""));
        long uncounted = IntStream.range(0, rows)
                .filter(row -> claims[row] == 0 && costs[row] > 0)
                .count();
        if (uncounted > 0) {
            count = "pmax(" + count + ", ifelse(" + cost + " > 0, 1, 0))";
            draft.ask(
                    "claims",
                    "There is a cost but no claim in " + Words.count(uncounted, "row") + ". Each counts as one claim.");
        }
        draft.claims.put("count", column("claims_counted", count));
        draft.claims.put("amount", column("claims_cost", cost));
        long nil = IntStream.range(0, rows)
                .filter(row -> costs[row] < 0 || (claims[row] > 0 && costs[row] == 0))
                .count();
        if (nil > 0) {
            spreadNil(draft, Words.count(nil, "row"));
        }
    }

    private Node column(String wanted, String expression) {
        return Node.of(
                Expression.parse(expression) instanceof Expression.Name own
                        ? own.name()
                        : draft.derive(wanted, expression));
    }

    private void otherAmounts() {
        askOfOtherAmounts(
                draft,
                draft.policies
                        .where(profile -> profile.isNumber() && !draft.isTaken(profile))
                        .filter(profile -> !profile.suggests(Meaning.PREMIUM, Meaning.HISTORY, Meaning.EARLIER))
                        .filter(profile -> profile.suggests(Meaning.RESERVE, Meaning.AMOUNT))
                        .filter(profile -> profile.highest() > draft.costAsRead / rows)
                        .filter(profile -> !(profile.median() > 0) || profile.suggests(Meaning.CLAIM))
                        .toList());
    }

    static void askOfOtherAmounts(Draft draft, List<Profile> others) {
        if (!others.isEmpty()) {
            draft.ask(
                    "claims",
                    "Amounts that are not in the cost: " + Draft.names(others.stream())
                            + ". If they are further cost, the premiums are too low: derive the sum, and make it the amount.");
        }
    }

    static void spreadNil(Draft draft, String where) {
        draft.claims.put("nil", Node.of("spread"));
        draft.say(
                "claims",
                "The cost is 0 or less in " + where
                        + ". These do not count as claims, and any recoveries lower all premiums alike.");
    }
}
