package io.ratesmith.pricing.internal.draft;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.internal.survey.ClaimColumns;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.pricing.internal.survey.Survey;
import io.ratesmith.table.Column;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses how a table of claims joins the policies, and what each claim cost. */
final class ClaimsTable {
    private static final int MOST_KEYS_LISTED = 50;
    private static final int MOST_KINDS = 12;
    private static final int DAYS_OF_QUARTER = 92;

    private final Draft draft;
    private final Survey policies;
    private final Survey claims;
    private final KeyMatch match;
    private final Map<String, Node> key = new LinkedHashMap<>();
    private final Map<String, Node> derived = new LinkedHashMap<>();

    ClaimsTable(Draft draft, Survey claims) {
        this.draft = draft;
        this.policies = draft.policies;
        this.claims = claims;
        if (claims.exposure().isPresent()
                && policies.exposure().isEmpty()
                && policies.cover().isEmpty()
                && claims.table().rowCount() > policies.table().rowCount()) {
            throw refusal(
                    Reason.BAD_SETTING,
                    "this file of claims has an exposure, and more rows than the policies",
                    "Give the policies first, and then the claims");
        }
        claims.requireReadable(Meaning.AMOUNT);
        claims.unreadable().values().stream()
                .findFirst()
                .filter(unused -> date().isEmpty())
                .ifPresent(doubt -> {
                    throw doubt;
                });
        this.match = KeyMatch.best(policies, claims)
                .orElseThrow(() -> refusal(
                        Reason.UNMATCHED_CLAIM,
                        "no column holds the keys of a column of the policies",
                        "Check that both files have the policy's number, and spell it alike, leading zeros included"));
        draft.policyKey = Optional.of(match.ours());
        draft.take(match.ours());
    }

    private InputException refusal(Reason reason, String cause, String remedy) {
        return new InputException(reason, Place.ofFile(claims.table().source().name()), cause, remedy);
    }

    /** The column of the day of each claim. A claim happens before it is reported or paid, so that is the earliest. */
    Optional<Profile> date() {
        return claims.where(profile -> profile.isDate() && profile.filled() > profile.missing())
                .filter(profile ->
                        !profile.suggests(Meaning.BIRTH, Meaning.LICENCE, Meaning.BUILT, Meaning.START, Meaning.POLICY))
                .min(Comparator.comparingDouble(profile -> profile.total() / profile.filled()));
    }

    void apply() {
        key.put(match.ours().name(), Node.of(match.theirs().name()));
        String joins = "A claim belongs to the policy whose " + match.ours().quoted() + " is its "
                + match.theirs().quoted();
        Optional<Profile> date = date();
        if (!draft.period.isEmpty() && date.isPresent()) {
            draft.claims.put("date", Node.of(date.get().name()));
            draft.ask(
                    "claims",
                    joins + ", and to the record that covers its " + date.get().quoted()
                            + ". That must be the day of the loss.");
            skipCoverBefore(date.get());
        } else {
            draft.ask("claims", joins + joinByYear() + ".");
        }
        draft.claims.put("key", Draft.fields(key));
        amount();
        if (!derived.isEmpty()) {
            draft.claims.put("derive", Draft.fields(derived));
        }
        repeatedClaims();
        kindsOfClaim();
        ClaimColumns.of(policies).count().ifPresent(this::compareCounts);
    }

    // Years before the first claim would add exposure without its claims.
    private void skipCoverBefore(Profile date) {
        Profile start = policies.cover().orElseThrow().start();
        if (start.quantile(Survey.STRAY_SHARE) >= date.lowest() - DAYS_OF_QUARTER) {
            return;
        }
        int year = LocalDate.ofEpochDay((long) date.lowest() - DAYS_OF_QUARTER).getYear() + 1;
        String seen = "Cover starts on " + start.spell(start.lowest()) + ", but the first claim is of "
                + date.spell(date.lowest()) + ". ";
        if (year > LocalDate.ofEpochDay((long) date.highest()).getYear()
                || policies.table().has(CoverPeriod.YEAR)) {
            draft.ask("period", seen + "If earlier claims are lacking, the premiums are too low.");
            return;
        }
        draft.period.put("split", Node.of("year"));
        draft.require(CoverPeriod.YEAR + " >= " + year);
        draft.ask("where", seen + "So only the years from " + year + " count.");
    }

    private String joinByYear() {
        List<Profile> ours = new ArrayList<>(List.of(match.ours()));
        Optional<Profile> ourTime = policies.year().or(policies::time);
        Optional<Profile> theirTime = ourTime.filter(time -> !time.isDate())
                .flatMap(time -> claims.where(other -> other.name().equalsIgnoreCase(time.name()))
                        .findFirst())
                .or(claims::year)
                .or(this::date);
        boolean repeats = policies.repeats(ours).length > 0;
        String words = "";
        // The year of a start is a claim's year only by chance, so it is used only where nothing else tells rows apart.
        if (ourTime.isPresent()
                && theirTime.isPresent()
                && (repeats || !ourTime.get().isDate())) {
            Profile our = ourTime.get();
            Profile their = theirTime.get();
            String ourYear = our.isDate() ? draft.derive("start_year", "year(" + our.term() + ")") : our.name();
            key.put(
                    ourYear,
                    Node.of(their.isDate() ? derive("claim_year", "year(" + their.term() + ")") : their.name()));
            ours.add(our);
            words = ", in the row where " + yearOf(our) + " is " + yearOf(their)
                    + ". That is wrong if a row's year is not a calendar year";
            skipYearsWithoutClaims(our, ourYear, their);
        } else if (repeats) {
            words = joinBySharedNames(ours);
        }
        skipSharedKeys(ours);
        return words;
    }

    private static String yearOf(Profile time) {
        return (time.isDate() ? "the year of " : "") + time.quoted();
    }

    private String joinBySharedNames(List<Profile> ours) {
        for (Profile column : policies.where(profile -> !ours.contains(profile)).toList()) {
            List<Profile> longer =
                    Stream.concat(ours.stream(), Stream.of(column)).toList();
            if (claims.table().has(column.name())
                    && !column.suggests(Meaning.AMOUNT, Meaning.CLAIM)
                    && policies.repeats(longer).length < policies.repeats(ours).length) {
                ours.add(column);
                key.put(column.name(), Node.of(column.name()));
            }
        }
        return ours.size() == 1
                ? ""
                : ", in the row with the same " + Draft.names(ours.stream().skip(1));
    }

    private void skipYearsWithoutClaims(Profile ourTime, String ourYear, Profile theirTime) {
        DoubleSummaryStatistics covered = years(ourTime);
        DoubleSummaryStatistics claimed = years(theirTime);
        if (covered.getMin() < claimed.getMin() || covered.getMax() > claimed.getMax()) {
            Expression year = new Expression.Name(ourYear);
            String first = Numerals.exact(claimed.getMin());
            String last = Numerals.exact(claimed.getMax());
            draft.require(year + " >= " + first + " & " + year + " <= " + last);
            draft.ask(
                    "where",
                    "The claims are of " + first + " to " + last + ", so the policies of other years are left out.");
        }
    }

    private static DoubleSummaryStatistics years(Profile time) {
        return IntStream.range(0, time.column().size())
                .mapToDouble(time::year)
                .filter(Double::isFinite)
                .summaryStatistics();
    }

    // All policies with such a key go, with or without claims, so that the frequency keeps its level.
    private void skipSharedKeys(List<Profile> ours) {
        List<String> shared = Arrays.stream(policies.repeats(ours))
                .mapToObj(match.ours().levels()::text)
                .distinct()
                .toList();
        if (shared.isEmpty()
                || shared.size() > MOST_KEYS_LISTED
                || shared.size() > Survey.STRAY_SHARE * match.ours().distinct()) {
            return;
        }
        String list = shared.stream()
                .map(text -> match.ours().isNumber() ? text : new Expression.Text(text).toString())
                .collect(Collectors.joining(", ", " %in% c(", "))"));
        draft.require("!(" + match.ours().term() + list);
        if (match.theirs()
                        .levels()
                        .rowsWhere(
                                level -> shared.contains(match.theirs().levels().entryText(level)))
                        .length
                > 0) {
            draft.claims.put("where", Node.of("!(" + match.theirs().term() + list));
        }
        draft.ask(
                "where",
                "Rows that differ share the key of " + Words.count(shared.size(), "policy")
                        + ", so a claim cannot tell them apart. These"
                        + " policies are left out with their claims. Correct them to bring them back.");
    }

    private String derive(String wanted, String expression) {
        String name = Draft.freeName(wanted, claims.table()::has);
        derived.put(name, Node.of(expression));
        return name;
    }

    private void amount() {
        List<Profile> amounts = claims.where(
                        profile -> profile.isNumber() && profile.highest() > 0 && !profile.equals(match.theirs()))
                .filter(profile ->
                        profile.suggests(Meaning.AMOUNT, Meaning.RESERVE, Meaning.RECOVERY, Meaning.WHOLE_COST)
                                || !(claims.isIdentifier(profile)
                                        || profile.holdsYears()
                                        || profile.suggests(Meaning.IDENTIFIER, Meaning.COUNT)))
                .filter(profile -> !profile.suggests(Meaning.PREMIUM))
                .toList();
        Profile cost = amounts.stream()
                .filter(profile -> !profile.suggests(Meaning.RESERVE, Meaning.RECOVERY))
                .max(Comparator.comparing((Profile profile) -> profile.suggests(Meaning.WHOLE_COST))
                        .thenComparing(profile -> profile.suggests(Meaning.AMOUNT))
                        .thenComparing(profile -> !profile.isWhole())
                        .thenComparingDouble(Profile::total))
                .orElseThrow(() ->
                        refusal(Reason.MISSING_COLUMN, "no column looks like the cost of a claim", "Name it amount"));
        List<Profile> parts = new ArrayList<>(List.of(cost));
        if (!cost.suggests(Meaning.WHOLE_COST)) {
            amounts.stream()
                    .filter(profile -> profile.suggests(Meaning.RESERVE))
                    .findFirst()
                    .ifPresent(parts::add);
        }
        String sum = OwnClaims.sum(parts);
        draft.claims.put("amount", Node.of(sum.equals(cost.term()) ? cost.name() : derive("claim_cost", sum)));
        draft.claimSizes = IntStream.range(0, claims.table().rowCount())
                .mapToDouble(row -> parts.stream()
                        .mapToDouble(part -> part.column().number(row))
                        .filter(Double::isFinite)
                        .sum())
                .toArray();
        draft.costAsRead = Vectors.sum(draft.claimSizes);
        draft.ask(
                "claims",
                "A claim costs " + OwnClaims.sumInWords(parts)
                        + (cost.missing() > 0
                                ? ", or 0 in the " + Words.count(cost.missing(), "row") + " where that is empty"
                                : "")
                        + ". If that lacks what is still to be paid, the premiums are too low.");
        OwnClaims.askOfOtherAmounts(
                draft,
                amounts.stream()
                        .filter(other -> !parts.contains(other)
                                && other.suggests(Meaning.AMOUNT, Meaning.RESERVE, Meaning.RECOVERY))
                        .toList());
        long nil = Arrays.stream(draft.claimSizes).filter(size -> size <= 0).count();
        if (nil > 0) {
            OwnClaims.spreadNil(draft, Words.count(nil, "claim"));
        }
    }

    private void repeatedClaims() {
        int[] duplicates = claims.duplicates();
        Optional<Profile> claimKey = claims.claimKey();
        String seen = "An earlier claim is repeated in every column by " + Words.count(duplicates.length, "row") + ". ";
        if (duplicates.length > 0 && claimKey.isPresent()) {
            draft.claims.put("duplicates", Node.of("drop"));
            draft.costAsRead -= Vectors.sum(Vectors.select(draft.claimSizes, duplicates));
            draft.ask(
                    "claims",
                    seen + "They are dropped, since they repeat its "
                            + claimKey.get().quoted() + " too.");
        } else if (duplicates.length > 0) {
            draft.ask(
                    "claims",
                    seen
                            + "Each counts, since claims may cost the same. If they were given twice, add duplicates: drop.");
        }
        claimKey.filter(column -> claims.repeats(List.of(column)).length > 0)
                .ifPresent(column -> draft.say(
                        "claims",
                        "An earlier " + column.quoted() + " comes again in "
                                + Words.count(claims.repeats(List.of(column)).length, "row")
                                + ". Each counts as a claim, which changes the frequency but not the cost."));
    }

    private void kindsOfClaim() {
        claims.where(profile -> profile.column().kind() == Column.Kind.TEXT && !profile.equals(match.theirs()))
                .filter(profile -> profile.distinct() > 1
                        && profile.distinct() <= MOST_KINDS
                        && !policies.table().has(profile.name()))
                .forEach(
                        kind -> draft.ask(
                                "claims",
                                "Claims of every " + kind.quoted() + " count: "
                                        + Words.list(Arrays.stream(kind.commonest())
                                                .mapToObj(kind.levels()::entryText)
                                                .toList())
                                        + ". To leave some out, such as void ones or those of a cover that not all policies have, add where under claims."));
    }

    private void compareCounts(Profile count) {
        draft.take(count);
        if (Math.abs(count.total() / claims.table().rowCount() - 1) > Survey.STRAY_SHARE) {
            draft.ask(
                    "claims",
                    count.quoted() + " counts " + Words.count((long) count.total(), "claim")
                            + ", but the file of claims has "
                            + Numerals.amount(claims.table().rowCount())
                            + ". Only those of the file count. If it lacks some that cost money, the premiums are too low.");
        }
    }
}
