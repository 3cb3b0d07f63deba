package io.ratesmith.pricing.internal.draft;

import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.pricing.internal.survey.Survey;
import io.ratesmith.table.Column;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A column of the policies and one of the claims that may hold the same keys.
 *
 * @param share that of the claims whose cell some policy has
 */
record KeyMatch(Profile ours, Profile theirs, double share) {
    private static final double LEAST_SHARE = 0.3;
    // A column with fewer values for its rows describes policies, and does not name them.
    private static final int MOST_ROWS_PER_KEY = 50;

    /** The likeliest pair. Running numbers of claims match those of policies by chance, so names count as well. */
    static Optional<KeyMatch> best(Survey policies, Survey claims) {
        List<Profile> theirs = claims.where(KeyMatch::couldBeKey).toList();
        return policies.where(KeyMatch::couldBeKey)
                .flatMap(ours -> {
                    Set<String> known = new HashSet<>();
                    for (int level = 0; level < ours.levels().entryCount(); level++) {
                        known.add(ours.levels().entryText(level));
                    }
                    return theirs.stream().map(other -> new KeyMatch(ours, other, shareIn(known, other)));
                })
                .filter(match -> match.share >= LEAST_SHARE)
                .filter(match -> policies.isIdentifier(match.ours)
                        || match.ours.suggests(Meaning.POLICY)
                        || match.hasOneName()
                        || !match.ours.isNumber())
                .max(Comparator.comparingDouble(match -> match.score(policies)));
    }

    private static boolean couldBeKey(Profile column) {
        return column.holdsLabels()
                && !column.holdsYears()
                && column.distinct() * MOST_ROWS_PER_KEY >= column.column().size()
                && (column.suggests(Meaning.IDENTIFIER)
                        || !column.suggests(Meaning.AMOUNT, Meaning.PREMIUM, Meaning.AGE));
    }

    private static double shareIn(Set<String> known, Profile column) {
        Column levels = column.levels();
        return (double) levels.rowsWhere(level -> column.isFilled(level) && known.contains(levels.entryText(level)))
                        .length
                / levels.size();
    }

    private boolean hasOneName() {
        return ours.name().equalsIgnoreCase(theirs.name());
    }

    // Each sign counts as much as a match of every claim.
    private double score(Survey policies) {
        boolean countsRows = theirs.isWhole()
                && theirs.distinct() == theirs.column().size()
                && theirs.highest() - theirs.lowest() + 1 == theirs.distinct();
        long signs = Stream.of(
                        hasOneName(),
                        policies.isIdentifier(ours),
                        ours.suggests(Meaning.POLICY),
                        theirs.suggests(Meaning.POLICY),
                        !theirs.suggests(Meaning.CLAIM),
                        !countsRows,
                        !countsRows || !ours.isWhole())
                .filter(sign -> sign)
                .count();
        return share + (double) signs;
    }
}
