package io.ratesmith.pricing.internal.survey;

import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The columns in which policies seem to carry the number and the cost of their own claims. */
public record ClaimColumns(Optional<Profile> count, Optional<Profile> amount) {
    // Of the rows that have a count or a cost, the share that must have both: with telling names, and without.
    private static final double LEAST_AGREEMENT = 0.5;
    private static final double LEAST_AGREEMENT_UNNAMED = 0.95;
    // A part of a total, such as what is paid, hardly ever stands without that total. An amount that has no
    // count of its own must stand alone in most of its rows.
    private static final double LEAST_SHARE_ALONE = 0.2;
    // Without a telling name, a count of claims is small and mostly 0.
    private static final int MOST_CLAIMS_UNNAMED = 20;

    public static ClaimColumns of(Survey survey) {
        List<Profile> counts = counts(survey);
        List<Profile> amounts = amounts(survey);
        for (Profile amount : amounts) {
            for (Profile count : counts) {
                boolean named = isNamedCount(count) && amount.suggests(Meaning.AMOUNT, Meaning.CLAIM);
                boolean canBeCost = (amount.suggests(Meaning.AVERAGE) || amount.total() > count.total())
                        && amount.highest() > MOST_CLAIMS_UNNAMED;
                if (canBeCost && agreement(count, amount) >= (named ? LEAST_AGREEMENT : LEAST_AGREEMENT_UNNAMED)) {
                    return new ClaimColumns(Optional.of(count), Optional.of(amount));
                }
            }
        }
        Optional<Profile> amount = amounts.stream()
                .filter(profile -> profile.suggests(Meaning.CLAIM, Meaning.AMOUNT))
                .filter(profile -> profile.suggests(Meaning.CLAIM) || isSparse(profile))
                .filter(profile -> profile.suggests(Meaning.AMOUNT)
                        || !profile.isWhole()
                        || (isSparse(profile)
                                && profile.highest() > MOST_CLAIMS_UNNAMED
                                && !profile.suggests(Meaning.COUNT)))
                .findFirst();
        Optional<Profile> count = counts.stream()
                .filter(profile -> isNamedCount(profile) && !amount.equals(Optional.of(profile)))
                .findFirst();
        return new ClaimColumns(count, amount);
    }

    private static List<Profile> counts(Survey survey) {
        return candidates(survey)
                .filter(profile -> profile.column().kind() == Column.Kind.FLAG || profile.isWhole())
                .filter(profile -> profile.suggests(Meaning.COUNT) || !profile.suggests(Meaning.AMOUNT))
                .filter(profile ->
                        isNamedCount(profile) || (isSparse(profile) && profile.highest() <= MOST_CLAIMS_UNNAMED))
                .sorted(Comparator.comparing(ClaimColumns::isNamedCount)
                        .thenComparingDouble(Profile::total)
                        .reversed())
                .toList();
    }

    /** These columns, and those of any other perils: amounts that often stand where none of the earlier ones does. */
    public List<ClaimColumns> withOtherPerils(Survey survey) {
        List<ClaimColumns> perils = new ArrayList<>(List.of(this));
        List<Profile> found = new ArrayList<>(amount.stream().toList());
        for (Profile other : amounts(survey)) {
            int[] costly = other.rowsWhere(cost -> cost > 0);
            long alone = Arrays.stream(costly)
                    .filter(row ->
                            found.stream().noneMatch(earlier -> earlier.column().number(row) > 0))
                    .count();
            Optional<Profile> own = counts(survey).stream()
                    .filter(counted -> agreement(counted, other) >= LEAST_AGREEMENT_UNNAMED)
                    .findFirst();
            boolean isNamed = other.suggests(Meaning.CLAIM) && other.suggests(Meaning.AMOUNT);
            boolean isCounted = own.isPresent() && !own.get().equals(other);
            boolean isPeril =
                    isCounted ? alone > LEAST_SHARE_ALONE * costly.length : isNamed && 2 * alone > costly.length;
            if (isPeril && other.highest() > MOST_CLAIMS_UNNAMED) {
                found.add(other);
                perils.add(new ClaimColumns(own, Optional.of(other)));
            }
        }
        return perils;
    }

    /** The columns that could be the cost: those with telling names first, and among them the largest. */
    public static List<Profile> amounts(Survey survey) {
        return candidates(survey)
                .filter(profile -> profile.isNumber() && !profile.suggests(Meaning.RESERVE, Meaning.RECOVERY))
                .filter(profile -> profile.suggests(Meaning.AMOUNT) || !profile.suggests(Meaning.COUNT))
                .filter(profile -> profile.suggests(Meaning.AMOUNT, Meaning.CLAIM) || isSparse(profile))
                .sorted(Comparator.comparing((Profile profile) -> profile.suggests(Meaning.AMOUNT, Meaning.CLAIM))
                        .thenComparing(profile -> profile.suggests(Meaning.CLAIM) || isSparse(profile))
                        .thenComparingDouble(Profile::total)
                        .reversed())
                .toList();
    }

    private static Stream<Profile> candidates(Survey survey) {
        return survey.where(profile -> profile.highest() > 0 && !profile.isDate() && !profile.holdsYears())
                .filter(profile -> !profile.suggests(Meaning.HISTORY, Meaning.EARLIER, Meaning.PREMIUM, Meaning.LATER))
                .filter(profile -> !profile.suggests(Meaning.IDENTIFIER));
    }

    private static boolean isNamedCount(Profile profile) {
        return profile.suggests(Meaning.CLAIM);
    }

    private static boolean isSparse(Profile profile) {
        return 2 * profile.share(value -> value > 0) * profile.filled()
                < profile.column().size();
    }

    private static double agreement(Profile count, Profile amount) {
        int both = 0;
        int either = 0;
        for (int row = 0; row < count.column().size(); row++) {
            boolean counted = count.column().number(row) > 0;
            boolean costly = amount.column().number(row) > 0;
            both += counted && costly ? 1 : 0;
            either += counted || costly ? 1 : 0;
        }
        return (double) both / either;
    }
}
