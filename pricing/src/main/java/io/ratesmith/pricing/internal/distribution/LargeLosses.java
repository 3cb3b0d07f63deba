package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.pricing.results.DistributionResult.Cap;
import io.ratesmith.pricing.results.DistributionResult.MeanExcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** The largest amounts: what helps to choose a threshold, and what a cap would cut. */
final class LargeLosses {
    /** No tail is fitted to fewer amounts, and no mean excess is drawn of them. */
    static final int FEWEST_AMOUNTS = 10;

    private static final int THRESHOLDS = 30;
    // A threshold with more amounts above it is far from the tail, and its fit would only take time.
    private static final int MOST_FOR_A_SHAPE = 20_000;
    // Without a threshold, candidate caps begin at this quantile.
    private static final double LOWEST_CAP_LEVEL = 0.9;
    private static final int MOST_CAPS = 15;
    private static final int[] ROUND_DIGITS = {1, 2, 5};

    private final Sample amounts;
    private final Optional<FittedTail> tail;

    LargeLosses(Sample amounts, Optional<FittedTail> tail) {
        this.amounts = amounts;
        this.tail = tail;
    }

    /** From the median up, with the number of amounts above each threshold falling by one ratio. */
    List<MeanExcess> meanExcess() {
        double most = (double) amounts.size() / 2;
        SortedSet<Double> thresholds = new TreeSet<>();
        for (int step = 0; most >= FEWEST_AMOUNTS && step < THRESHOLDS; step++) {
            long above = Math.round(most * Math.pow(FEWEST_AMOUNTS / most, (double) step / (THRESHOLDS - 1)));
            thresholds.add(amounts.ofRank(amounts.size() - above));
        }
        return thresholds.stream()
                .filter(threshold -> amounts.size() - amounts.countUpTo(threshold) >= FEWEST_AMOUNTS)
                .map(this::meanExcess)
                .toList();
    }

    private MeanExcess meanExcess(double threshold) {
        Sample excesses = amounts.excessOver(threshold);
        double mean = excesses.mean();
        double reach =
                FittedTail.NORMAL_POINT * excesses.moments().standardDeviation() / Math.sqrt((double) excesses.size());
        Optional<FittedTail> own =
                excesses.size() > MOST_FOR_A_SHAPE ? Optional.empty() : Optional.of(new FittedTail(amounts, threshold));
        double shape = own.map(FittedTail::shape).orElse(Double.NaN);
        double shapeReach =
                FittedTail.NORMAL_POINT * own.map(FittedTail::shapeStdError).orElse(Double.NaN);
        double fromTail = tail.filter(fitted -> fitted.threshold() <= threshold)
                .map(fitted -> fitted.meanExcess(threshold))
                .orElse(Double.NaN);
        return new MeanExcess(
                threshold,
                excesses.size(),
                mean,
                Math.max(0, mean - reach),
                mean + reach,
                fromTail,
                shape,
                shape - shapeReach,
                shape + shapeReach);
    }

    /** The round amounts 1, 2 and 5 times a power of ten, up to the first that cuts nothing. */
    List<Double> roundCaps() {
        double lowest = tail.map(FittedTail::threshold)
                .filter(threshold -> threshold > 0)
                .orElse(amounts.quantile(LOWEST_CAP_LEVEL));
        List<Double> caps = new ArrayList<>();
        for (int power = (int) Math.floor(Math.log10(lowest)); ; power++) {
            for (int digit : ROUND_DIGITS) {
                double cap = Double.parseDouble(digit + "e" + power);
                if (cap >= lowest) {
                    caps.add(cap);
                }
                if (cap >= amounts.largest() || caps.size() == MOST_CAPS) {
                    return caps;
                }
            }
        }
    }

    Cap cap(double cap) {
        Sample excesses = amounts.excessOver(cap);
        double observed = excesses.sum(excess -> excess);
        double capped = amounts.sum(amount -> Math.min(amount, cap));
        double fromTail = Double.NaN;
        double stdError = Double.NaN;
        if (tail.isPresent()) {
            FittedTail fitted = tail.get();
            double start = Math.max(cap, fitted.threshold());
            double inTail = (double) (amounts.size() - amounts.countUpTo(fitted.threshold()));
            double belowThreshold = excesses.sum(excess -> Math.min(excess, start - cap));
            fromTail = belowThreshold + inTail * fitted.costAbove(start);
            stdError = inTail * fitted.costStdError(start);
        }
        return new Cap(
                cap,
                excesses.size(),
                observed,
                observed / (capped + observed),
                1 + observed / capped,
                fromTail,
                stdError,
                1 + fromTail / capped);
    }
}
