package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Bin;
import io.ratesmith.pricing.results.DistributionResult.Box;
import io.ratesmith.pricing.results.DistributionResult.Candidate;
import io.ratesmith.pricing.results.DistributionResult.Moments;
import io.ratesmith.pricing.results.DistributionResult.Tail;
import io.ratesmith.pricing.results.OneWay;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Describes positive amounts, and ranks the distributions that might have given them. */
public final class AmountAnalysis {
    // Two parameters, and enough left over to judge them by.
    private static final int FEWEST_AMOUNTS = 5;
    private static final int ENOUGH_TO_RANK = 30;
    // Amounts whose standard deviation is a smaller share of their mean count as equal.
    private static final double LEAST_VARIATION = 1e-5;
    // No money lies outside these, and the powers of what does would overflow.
    private static final double SMALLEST_AMOUNT = 1e-30;
    private static final double LARGEST_AMOUNT = 1e30;
    // One value that this share of the rows have, and at least this many, is a mass that no density can follow.
    private static final double HEAVY_TIE_SHARE = 0.05;
    private static final int HEAVY_TIE_ROWS = 10;
    private static final int MOST_BINS = 40;

    private final Sample amounts;
    private final Moments moments;
    private final Place place;
    private final Notices notices;

    private record Fit(AmountLaw law, Candidate candidate) {}

    /** The place is that of the column. */
    public AmountAnalysis(Sample amounts, Place place, Notices notices) {
        this.amounts = amounts;
        this.place = place;
        this.notices = notices;
        if (amounts.size() < FEWEST_AMOUNTS) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "a distribution cannot be fitted to " + Words.count(amounts.size(), "amount") + " above 0",
                    "Give at least " + FEWEST_AMOUNTS);
        }
        if (amounts.smallest() < SMALLEST_AMOUNT || amounts.largest() > LARGEST_AMOUNT) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    place,
                    "the amounts run from " + Numerals.amount(amounts.smallest()) + " to "
                            + Numerals.amount(amounts.largest()) + ", which cannot be money",
                    "Correct the extreme ones, or leave them out with `where`");
        }
        this.moments = amounts.moments();
        if (moments.standardDeviation() < LEAST_VARIATION * moments.mean()) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "the amounts do not vary: all are " + Numerals.rounded(moments.mean(), 4) + ", or nearly",
                    "Name a column of claim amounts, or add `counts` for numbers of claims");
        }
    }

    /** Without caps, it chooses round ones. */
    public DistributionResult result(
            String column, List<OneWay<Box>> boxes, OptionalDouble threshold, List<Double> caps) {
        Optional<FittedTail> tail =
                threshold.isPresent() ? Optional.of(tailAbove(threshold.getAsDouble())) : Optional.empty();
        List<Fit> fits = Stream.of(AmountFamily.values())
                .map(this::fit)
                .sorted(Comparator.comparingDouble(fit -> fit.candidate.aic()))
                .toList();
        reportDoubts(fits);
        Optional<Tail> tested = tail.map(fitted -> fitted.result(place, notices));
        LargeLosses large = new LargeLosses(amounts, tail);
        return new DistributionResult(
                column,
                amounts.size(),
                OptionalDouble.empty(),
                moments,
                amounts.box(""),
                fits.stream().map(Fit::candidate).toList(),
                List.of(),
                histogram(fits),
                GoodnessOfFit.quantiles(amounts, 0, level -> ofEach(fits, law -> law.quantile(level))),
                boxes,
                large.meanExcess(),
                tested,
                (caps.isEmpty() ? large.roundCaps() : caps)
                        .stream().map(large::cap).toList(),
                notices.diagnostics());
    }

    private FittedTail tailAbove(double threshold) {
        long above = amounts.size() - amounts.countUpTo(threshold);
        int fewest = LargeLosses.FEWEST_AMOUNTS;
        if (above < fewest) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "a tail needs " + fewest + " amounts, and the threshold of " + Numerals.amount(threshold) + " has "
                            + above + " above it",
                    amounts.size() < fewest
                            ? "Leave `threshold` out"
                            : "Give a `threshold` below "
                                    + Numerals.exact(amounts.ofRank(amounts.size() - fewest + 1)));
        }
        return new FittedTail(amounts, threshold);
    }

    private Fit fit(AmountFamily family) {
        AmountLaw law = family.fit(amounts);
        double logLikelihood = amounts.sum(law::logDensity);
        double ks = amounts.kolmogorovSmirnov(law::cumulativeProbability);
        return new Fit(
                law,
                new Candidate(
                        family.label(),
                        law.parameters(),
                        law.mean(),
                        logLikelihood,
                        2 * AmountFamily.PARAMETERS - 2 * logLikelihood,
                        ks,
                        OptionalDouble.empty(),
                        OptionalDouble.empty(),
                        GoodnessOfFit.pValue(ks, amounts.size(), law, family::fit)));
    }

    private static Map<String, Double> ofEach(List<Fit> fits, ToDoubleFunction<AmountLaw> figure) {
        return Named.each(fits, fit -> fit.candidate.name(), fit -> figure.applyAsDouble(fit.law));
    }

    // Rice's rule gives the number of bins.
    private List<Bin> histogram(List<Fit> fits) {
        double size = (double) amounts.size();
        int count = (int) Math.min(MOST_BINS, Math.ceil(2 * Math.cbrt(size)));
        double[] edges = new double[count + 1];
        for (int i = 0; i < count; i++) {
            edges[i] = amounts.smallest() * Math.pow(amounts.largest() / amounts.smallest(), (double) i / count);
        }
        edges[count] = amounts.largest();
        List<Bin> bins = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double from = edges[i];
            double to = edges[i + 1];
            bins.add(new Bin(
                    from,
                    to,
                    amounts.countUpTo(to) - (i == 0 ? 0 : amounts.countUpTo(from)),
                    ofEach(fits, law -> size * (law.cumulativeProbability(to) - law.cumulativeProbability(from)))));
        }
        return List.copyOf(bins);
    }

    private void reportDoubts(List<Fit> fits) {
        if (amounts.size() < ENOUGH_TO_RANK) {
            notices.warn(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    Words.count(amounts.size(), "amount") + " can hardly tell the distributions apart",
                    "Do not rely on their order");
        }
        int commonest = amounts.commonest();
        double tied = amounts.weight(commonest);
        if (tied >= HEAVY_TIE_ROWS && tied >= HEAVY_TIE_SHARE * (double) amounts.size()) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    place,
                    Numerals.rounded(100 * tied / (double) amounts.size(), 3) + "% of the amounts are exactly "
                            + Numerals.amount(amounts.value(commonest))
                            + ". No continuous distribution can follow that, so ks is large for all of them",
                    "Leave fixed settlements out with `where` to judge the rest, or add `counts` if these are numbers of"
                            + " claims");
        }
        for (Fit fit : fits) {
            if (fit.law instanceof GeneralisedPareto pareto && pareto.shape() == 0) {
                notices.warn(
                        Reason.DOUBTFUL_FAMILY,
                        place,
                        "the tail is too light for a Pareto distribution. Its figures are those of its limit, the"
                                + " exponential",
                        "");
            } else if (Double.isInfinite(fit.law.mean())) {
                notices.warn(
                        Reason.DOUBTFUL_FAMILY,
                        place,
                        "the fitted " + fit.candidate.name() + " distribution has an infinite mean",
                        "Do not price with it unless the claims are capped");
            }
        }
    }
}
