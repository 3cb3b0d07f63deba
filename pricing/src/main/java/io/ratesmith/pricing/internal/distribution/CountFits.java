package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.internal.numbers.Minimum;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Fits one rate for all rows by maximum likelihood, with the log of the exposure as an offset. A second parameter is
 * sought along a line, with the best rate at each point of it.
 */
final class CountFits {
    private static final double FIRST_STEP = 0.25;
    private static final double TOLERANCE = 1e-6;
    // A gain over the Poisson's log-likelihood that is only rounding, for each claim.
    private static final double NO_GAIN = 1e-11;
    // The range of the negative binomial's θ, in multiples of the mean count.
    private static final double LOG_THETA_REACH = 20;
    // Consul's bounds on a negative α, within which the probabilities add up to 1 within half a percent: counts up to 4
    // stay possible, and αμ ≥ −1/2.
    private static final double LOWEST_ALPHA = -0.25;
    private static final double LOWEST_ALPHA_TIMES_MU = -0.5;
    private static final double HIGHEST_ALPHA = 1e9;
    // Keeps a search off an end at which the likelihood is 0.
    private static final double INSIDE = 1 - 1e-9;
    private static final double AT_BOUND = 1e-4;

    private final List<Group> groups = new ArrayList<>();
    private final Sample counts;
    private final double largestExposure;
    private final double claims;
    private final Fit poisson;

    /** The rows with one count. */
    private record Group(double count, Sample exposures) {}

    /** @param isAtBound whether the second parameter lies at the end of its range */
    record Fit(String name, CountLaw law, double rate, double logLikelihood, boolean isAtBound) {
        int parameterCount() {
            return law.parameters(rate).size();
        }

        double aic() {
            return 2 * parameterCount() - 2 * logLikelihood;
        }

        private Fit atBound() {
            return new Fit(name, law, rate, logLikelihood, true);
        }
    }

    /** The exposures are positive, and some count is too. */
    CountFits(double[] countOfRow, double[] exposureOfRow) {
        SortedMap<Double, DoubleStream.Builder> byCount = new TreeMap<>();
        for (int row = 0; row < countOfRow.length; row++) {
            byCount.computeIfAbsent(countOfRow[row], unused -> DoubleStream.builder())
                    .add(exposureOfRow[row]);
        }
        double exposure = 0;
        double largest = 0;
        for (Map.Entry<Double, DoubleStream.Builder> entry : byCount.entrySet()) {
            Sample exposures = Sample.of(entry.getValue().build().toArray());
            groups.add(new Group(entry.getKey(), exposures));
            exposure += exposures.sum(value -> value);
            largest = Math.max(largest, exposures.largest());
        }
        this.largestExposure = largest;
        this.counts = Sample.of(countOfRow);
        this.claims = counts.sum(count -> count);
        this.poisson = at("poisson", new CountLaw.Poisson(), claims / exposure);
    }

    Sample counts() {
        return counts;
    }

    Fit poisson() {
        return poisson;
    }

    /** At its bound it is the Poisson: the counts are not overdispersed. */
    Fit negativeBinomial() {
        String name = "negative-binomial";
        double start = Math.log(counts.mean());
        Fit best = search(
                name,
                logTheta -> new CountLaw.NegativeBinomial(Math.exp(logTheta)),
                start,
                start - LOG_THETA_REACH,
                start + LOG_THETA_REACH);
        return orPoisson(best, new CountLaw.NegativeBinomial(Double.POSITIVE_INFINITY));
    }

    /** At its bound, α is as far below 0 as the distribution allows. */
    Fit generalisedPoisson() {
        double largest = counts.largest();
        double lowest = Math.max(
                Math.max(LOWEST_ALPHA, -INSIDE / largest), LOWEST_ALPHA_TIMES_MU / (poisson.rate * largestExposure));
        // The search variable is log(1 + α / unit), which is 0 for the Poisson and log(1/2) at the bound.
        double unit = -2 * lowest;
        Fit best = search(
                "generalised-poisson",
                position -> new CountLaw.GeneralisedPoisson(unit * Math.expm1(position)),
                0,
                Math.log(0.5),
                Math.log1p(HIGHEST_ALPHA / unit));
        boolean isAtBound =
                best.law instanceof CountLaw.GeneralisedPoisson law && law.alpha() < lowest * (1 - AT_BOUND);
        return isAtBound ? best.atBound() : best;
    }

    /** At its bound it is the Poisson: there are no excess zeros. */
    Fit zeroInflatedPoisson() {
        String name = "zero-inflated-poisson";
        // The search variable is −log(1 − share), and the share cannot exceed that of the zeros.
        double highest = -Math.log1p((double) -counts.countUpTo(0) / (double) counts.size());
        Fit best = search(
                name, position -> new CountLaw.ZeroInflatedPoisson(-Math.expm1(-position)), highest / 2, 0, highest);
        return orPoisson(best, new CountLaw.ZeroInflatedPoisson(0));
    }

    private Fit orPoisson(Fit best, CountLaw limit) {
        return best.logLikelihood > poisson.logLikelihood + NO_GAIN * claims
                ? best
                : new Fit(best.name, limit, poisson.rate, poisson.logLikelihood, true);
    }

    private Fit search(String name, DoubleFunction<CountLaw> lawAt, double start, double lowest, double highest) {
        DoubleUnaryOperator loss = position -> -withBestRate(name, lawAt.apply(position)).logLikelihood;
        Minimum best = Minimum.near(loss, start, FIRST_STEP, lowest, highest, TOLERANCE);
        return withBestRate(name, lawAt.apply(best.at()));
    }

    private Fit withBestRate(String name, CountLaw law) {
        DoubleUnaryOperator score = logRate -> {
            double rate = Math.exp(logRate);
            double sum = 0;
            for (Group group : groups) {
                sum += group.exposures.sum(exposure -> law.score(group.count, rate * exposure));
            }
            return sum;
        };
        double start = Math.log(poisson.rate / law.mean(1));
        double limit = Math.log(INSIDE * law.highestMu() / largestExposure);
        return at(name, law, Math.exp(Roots.ofFalling(score, start, limit)));
    }

    private Fit at(String name, CountLaw law, double rate) {
        double logLikelihood = 0;
        for (Group group : groups) {
            logLikelihood += (double) group.exposures.size() * law.ofCount(group.count)
                    + group.exposures.sum(exposure -> law.kernel(group.count, rate * exposure));
        }
        return new Fit(name, law, rate, logLikelihood, false);
    }
}
