package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.Faults;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What brings a claim's amount to next year's cost: its development, and then its trend.
 *
 * @param factors by the year of the claim. It is 1 before the first
 * @param rate the yearly trend
 * @param to the day that the trend runs to; empty for no trend
 */
@Internal
public record Adjustment(NavigableMap<Integer, Double> factors, double rate, Optional<LocalDate> to) {
    static final Adjustment NONE = new Adjustment(Collections.emptyNavigableMap(), 0, Optional.empty());

    // Beyond this, a percentage was given for a factor.
    private static final double LARGEST_FACTOR = 50;
    // A tariff looks a few years ahead. Beyond this, the year was mistyped.
    private static final int MOST_YEARS_AHEAD = 15;
    private static final double DAYS_PER_YEAR = 365.25;

    Adjustment developedBy(Map<Integer, Double> byYear) {
        byYear.forEach((year, factor) -> {
            if (!Range.open(0, LARGEST_FACTOR).contains(factor)) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        "the development factor of " + year + " is " + Numerals.exact(factor),
                        "Give the final cost over the cost so far; 8% more is 1.08");
            }
        });
        return new Adjustment(Collections.unmodifiableNavigableMap(new TreeMap<>(byYear)), rate, to);
    }

    Adjustment trended(double yearly, LocalDate day) {
        if (!Range.open(-1, 1).contains(yearly)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the rate of the trend is " + Numerals.exact(yearly),
                    "Give the change in a year as a share; 4% is 0.04");
        }
        return new Adjustment(factors, yearly, Optional.of(day));
    }

    /** Whether it leaves every amount as it is. */
    public boolean isEmpty() {
        return factors.isEmpty() && to.isEmpty();
    }

    /** The development factor of a year; NaN if it needs one and has none. */
    public double development(int year) {
        return factors.isEmpty() || year < factors.firstKey() ? 1 : factors.getOrDefault(year, Double.NaN);
    }

    /** The trend's factor from a day, counted from 1970. */
    public double trend(int day) {
        return to.isEmpty() ? 1 : Math.pow(1 + rate, (double) (to.get().toEpochDay() - day) / DAYS_PER_YEAR);
    }

    /** Warns of a trend that runs to a day before all claims, or long after them. Their days count from 1970. */
    public void reportDoubtfulTrend(IntSummaryStatistics days, Notices notices) {
        if (to.isEmpty() || days.getCount() == 0) {
            return;
        }
        LocalDate first = LocalDate.ofEpochDay(days.getMin());
        LocalDate last = LocalDate.ofEpochDay(days.getMax());
        if (to.get().isBefore(first) || to.get().isAfter(last.plusYears(MOST_YEARS_AHEAD))) {
            notices.warn(
                    Reason.DOUBTFUL_PREMIUM,
                    Place.of("trend"),
                    "it runs to " + to.get() + ", but the claims run from " + first + " to " + last
                            + ", so the last one is multiplied by " + Numerals.rounded(trend(days.getMax()), 3),
                    "Give the average day of the claims that the new premiums will pay for");
        }
    }

    static Adjustment load(Node claims) {
        Adjustment developed =
                claims.find("develop").map(Adjustment::development).orElse(NONE);
        Optional<Node> trend = claims.find("trend").map(keys -> keys.allowOnly(List.of("rate", "to")));
        if (trend.isEmpty()) {
            return developed;
        }
        double rate = trend.get().get("rate").asNumber();
        LocalDate day = StudyKeys.date(trend.get().get("to"));
        return Faults.within(trend.get().place(), () -> developed.trended(rate, day));
    }

    private static Adjustment development(Node byYear) {
        Map<Integer, Double> factors = new HashMap<>();
        byYear.asFields().forEach((year, factor) -> {
            if (!year.matches("\\d{4}")) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        factor.location(),
                        Words.quoted(year) + " is not a year",
                        "Write a factor for each year of the claims, as in {2024: 1.08, 2025: 1.31}");
            }
            factors.put(Integer.valueOf(year), factor.asNumber());
        });
        return Faults.within(byYear.place(), () -> NONE.developedBy(factors));
    }

    Node save() {
        Node.Builder saved = Node.builder();
        if (!factors.isEmpty()) {
            Node.Builder byYear = Node.builder();
            factors.forEach((year, factor) -> byYear.put(year.toString(), factor));
            saved.put("develop", byYear.build());
        }
        to.ifPresent(day -> saved.put(
                "trend",
                Node.builder().put("rate", rate).put("to", day.toString()).build()));
        return saved.build();
    }
}
