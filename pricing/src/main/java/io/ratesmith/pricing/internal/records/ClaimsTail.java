package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.internal.distribution.FittedTail;
import io.ratesmith.pricing.internal.distribution.Sample;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.TailExcess;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The cost above a peril's cap, as a tail that is fitted to its large claims expects it. */
final class ClaimsTail {
    private static final String WITHOUT_TAIL = "take tail_threshold out to spread the observed excess";
    // Of the cost above a cap, about the share k^(1 - 1/shape) lies beyond k times the cap. From this shape on, that is
    // half of it for k = 500, so the premium would pay for claims far larger than any that the data could show.
    private static final double HIGHEST_SHAPE = 0.9;
    private static final double FAR_BEYOND = 500;

    private final double cap;
    private final double threshold;
    private final Place place;
    private final FittedTail tail;
    private final double claimsAboveThreshold;

    /**
     * Fits the tail.
     *
     * @param sizes of each claim before the cap, or the average of a policy's claims
     * @param counts how many claims each size stands for
     */
    ClaimsTail(Claims settings, double[] sizes, double[] counts, Place place) {
        this.cap = settings.cap();
        this.threshold = settings.tailThreshold().orElseThrow();
        this.place = place;
        int[] large = IntStream.range(0, sizes.length)
                .filter(entry -> sizes[entry] > threshold)
                .toArray();
        if (large.length < FittedTail.ENOUGH_AMOUNTS) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "a tail needs " + FittedTail.ENOUGH_AMOUNTS + " amounts, and the tail_threshold of "
                            + Numerals.amount(threshold) + " has " + large.length + " above it",
                    remedyForTooFew(sizes));
        }
        double[] largeSizes = Vectors.select(sizes, large);
        if (Arrays.stream(largeSizes).allMatch(size -> size == largeSizes[0])) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "all " + Words.count(large.length, "amount") + " above the tail_threshold are "
                            + Numerals.amount(largeSizes[0]) + ", so they have no tail",
                    "Lower it, or " + WITHOUT_TAIL);
        }
        double[] largeCounts = Vectors.select(counts, large);
        this.claimsAboveThreshold = Vectors.sum(largeCounts);
        this.tail = new FittedTail(Sample.weighted(largeSizes, largeCounts), threshold);
        if (tail.shape() >= HIGHEST_SHAPE) {
            throw new InputException(
                    Reason.DOUBTFUL_FAMILY,
                    place,
                    "the tail above " + Numerals.amount(threshold) + " has the shape "
                            + Numerals.rounded(tail.shape(), 3) + ". " + whyTooHeavy(),
                    "Try another tail_threshold, which the command distribution helps to choose, or " + WITHOUT_TAIL);
        }
    }

    private String whyTooHeavy() {
        if (tail.shape() >= 1) {
            return "From 1 up its mean is infinite, and so is the cost above the cap";
        }
        return "From " + HIGHEST_SHAPE + " up it is too near an infinite mean to price with: of the " + money(excess())
                + " that it expects above the cap, "
                + Math.round(100 * tail.costAbove(FAR_BEYOND * cap) / tail.costAbove(cap)) + "% lies above "
                + Numerals.amount(FAR_BEYOND * cap) + " a claim";
    }

    private static String remedyForTooFew(double[] sizes) {
        double[] rising = Arrays.stream(sizes).filter(size -> size > 0).sorted().toArray();
        return rising.length < FittedTail.ENOUGH_AMOUNTS
                ? "There are not so many claims in all, so " + WITHOUT_TAIL
                : "Give one below " + Numerals.exact(rising[rising.length - FittedTail.ENOUGH_AMOUNTS]) + ", or "
                        + WITHOUT_TAIL;
    }

    /** Refuses a threshold that the other keys give nothing to do. */
    static void requireUsable(Claims settings, String peril) {
        if (settings.tailThreshold().isEmpty()) {
            return;
        }
        double threshold = settings.tailThreshold().getAsDouble();
        if (Double.isInfinite(settings.cap()) || !settings.spreadsExcess()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(peril),
                    "tail_threshold gives the cost above a cap that is spread, but the claims have no "
                            + (Double.isInfinite(settings.cap()) ? "cap" : "spread_excess: true"),
                    "Write both cap and spread_excess: true beside it, or "
                            + (peril.isEmpty() ? "take it out" : "tail_threshold: null under this peril's claims"));
        }
        if (threshold > settings.cap()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(peril),
                    "the tail_threshold of " + Numerals.amount(threshold) + " lies above the cap of "
                            + Numerals.amount(settings.cap()) + ", so the tail does not hold all that the cap cuts",
                    "Lower it to the cap or below, or raise the cap");
        }
    }

    /** The expected cost above the cap, of as many large claims as there were. */
    double excess() {
        return claimsAboveThreshold * tail.costAbove(cap);
    }

    /**
     * Sets that beside the observed cost, and says what the study does with it.
     *
     * @param wholeCost what the premiums would bring without the tail, which is net of any recoveries that are spread
     */
    TailExcess result(String peril, double cappedCost, double observed, double wholeCost, Notices notices) {
        double stdError = claimsAboveThreshold * tail.costStdError(cap);
        notices.warn(
                Reason.CAPPED_CLAIMS,
                Place.NOWHERE,
                "The tail above " + Numerals.amount(threshold) + " has the shape " + Numerals.rounded(tail.shape(), 3)
                        + ", and expects " + money(excess()) + " above the cap"
                        + (stdError > 0 ? ", with a standard error of " + money(stdError) : "")
                        + ". That is spread over all policies, in place of the " + money(observed)
                        + " observed in the fitted rows, which multiplies the pure premiums by "
                        + Numerals.rounded(1 + (excess() - observed) / wholeCost, 4),
                "");
        DistributionResult.Tail tested = tail.result(place, notices);
        return new TailExcess(peril, cap, cappedCost, observed, excess(), stdError, tested);
    }

    private static String money(double amount) {
        return Numerals.grouped(Numerals.rounded(amount, 4));
    }
}
