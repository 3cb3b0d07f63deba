package io.ratesmith.pricing.internal.survey;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** The two columns that seem to hold the start and the end of each record's cover. */
public record CoverDates(Profile start, Profile end) {
    private static final int LONGEST_YEAR = 366;
    private static final int SHORTEST_YEAR = 364;
    // What a fitting name is worth, beside the shares of records that last up to a year and just a year.
    private static final double NAME_WEIGHT = 0.5;
    // Two names suffice, and so do records of which most last just a year.
    private static final double LEAST_SCORE = 1;
    private static final double LEAST_SHARE_IN_ORDER = 0.6;

    static Optional<CoverDates> among(List<Profile> profiles) {
        List<Profile> dates = profiles.stream()
                .filter(profile -> profile.isDate() || (profile.filled() == 0 && profile.suggests(Meaning.END)))
                .filter(profile -> !profile.suggests(Meaning.BIRTH, Meaning.LICENCE, Meaning.BUILT, Meaning.CLAIM))
                .toList();
        return dates.stream()
                .filter(start -> start.filled() > start.missing() && !start.suggests(Meaning.LATER))
                .flatMap(start ->
                        dates.stream().filter(end -> !end.equals(start)).map(end -> new CoverDates(start, end)))
                .filter(pair -> pair.score() >= LEAST_SCORE)
                .max(Comparator.comparingDouble(CoverDates::score));
    }

    private double score() {
        double[] lengths = IntStream.range(0, start.column().size())
                .mapToDouble(this::days)
                .filter(Double::isFinite)
                .toArray();
        boolean startFits = start.suggests(Meaning.START);
        boolean endFits = end.suggests(Meaning.END) || (startFits && end.suggests(Meaning.LATER));
        double inOrder = share(lengths, days -> days > 0);
        double withinAYear = share(lengths, days -> days > 0 && days <= LONGEST_YEAR);
        double wholeYears = share(lengths, days -> days >= SHORTEST_YEAR && days <= LONGEST_YEAR);
        // An accident and its report also lie within a year of each other.
        boolean hasSign = startFits || endFits || wholeYears > Survey.STRAY_SHARE;
        if (!hasSign
                || (lengths.length > 0
                        && inOrder
                                < LEAST_SHARE_IN_ORDER
                                        * lengths.length
                                        / start.column().size())) {
            return 0;
        }
        return withinAYear + wholeYears + (startFits ? NAME_WEIGHT : 0) + (endFits ? NAME_WEIGHT : 0);
    }

    private double share(double[] lengths, DoublePredicate test) {
        return (double) Arrays.stream(lengths).filter(test).count()
                / start.column().size();
    }

    /** The days from a record's start to its end; NaN if either is missing. */
    public double days(int row) {
        return end.column().number(row) - start.column().number(row);
    }

    /** The records that end before they start. */
    public int[] reversed() {
        return IntStream.range(0, start.column().size())
                .filter(row -> days(row) < 0)
                .toArray();
    }
}
