package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * One level of a credibility hierarchy: groups with weights and means, under parents. Bühlmann-Straub is one tier
 * under a single parent. A group without weight takes no part.
 *
 * @param parents the parent of each group
 * @param within the variance of a mean of weight 1 around its group's true mean
 */
record Tier(double[] weights, double[] means, Codes parents, double within) {
    /** The variance between the groups of a parent. It is NaN if no parent has two, and can be negative. */
    double between(Estimator estimator) {
        double[] counts = parents.sums(Arrays.stream(weights).map(Math::signum).toArray());
        double[] totals = parents.sums(weights);
        double[] squares = parents.sums(
                Arrays.stream(weights).map(weight -> weight * weight).toArray());
        double[] spreads = spreads(weights);
        int[] informative = IntStream.range(0, counts.length)
                .filter(parent -> counts[parent] > 1)
                .toArray();
        IntToDoubleFunction excess = parent -> spreads[parent] - (counts[parent] - 1) * within;
        IntToDoubleFunction scale = parent -> totals[parent] - squares[parent] / totals[parent];
        double pooled = Arrays.stream(informative).mapToDouble(excess).sum()
                / Arrays.stream(informative).mapToDouble(scale).sum();
        if (estimator == Estimator.BUHLMANN_GISLER && informative.length > 1) {
            double sum = Arrays.stream(informative)
                    .mapToDouble(parent -> Math.max(0, excess.applyAsDouble(parent) / scale.applyAsDouble(parent)))
                    .sum();
            return sum / informative.length;
        }
        // The iteration has a positive solution exactly when the moment estimator is positive.
        if (estimator != Estimator.ITERATIVE || !(pooled > 0)) {
            return pooled;
        }
        double df = Arrays.stream(informative)
                .mapToDouble(parent -> counts[parent] - 1)
                .sum();
        DoubleUnaryOperator surplus =
                log -> Vectors.sum(spreads(credibilities(Math.exp(log)))) / df / Math.exp(log) - 1;
        double low = Math.log(pooled) - 30;
        return surplus.applyAsDouble(low) > 0
                ? Math.exp(new BrentSolver(1e-15, 1e-14, 0).findRoot(surplus, low, low + 80))
                : 0;
    }

    static double credibility(double weight, double within, double between) {
        return between > 0 && weight > 0 ? weight / (weight + within / between) : 0;
    }

    double[] credibilities(double between) {
        return Arrays.stream(weights)
                .map(weight -> credibility(weight, within, between))
                .toArray();
    }

    /** The parents as groups. The credibilities become their weights, unless the groups do not differ. */
    Tier above(double between, Codes grandparents) {
        double[] shares = between > 0 ? credibilities(between) : weights;
        return new Tier(parents.sums(shares), parentMeans(shares), grandparents, between > 0 ? between : within);
    }

    private double[] parentMeans(double[] shares) {
        double[] totals = parents.sums(IntStream.range(0, means.length)
                .mapToDouble(i -> shares[i] * means[i])
                .toArray());
        double[] sums = parents.sums(shares);
        Arrays.setAll(totals, parent -> sums[parent] > 0 ? totals[parent] / sums[parent] : 0);
        return totals;
    }

    // For each parent, Σ share·(mean - parent's mean)².
    private double[] spreads(double[] shares) {
        double[] centres = parents.spread(parentMeans(shares));
        return parents.sums(IntStream.range(0, means.length)
                .mapToDouble(i -> shares[i] * Math.pow(means[i] - centres[i], 2))
                .toArray());
    }

    /** The τ² that the likelihood clearly prefers to 0, or else 0. Only the parents' means are estimated beside it. */
    double likelyBetween() {
        if (!(within > 0)) {
            return 0;
        }
        double[] totals = parents.spread(parents.sums(weights));
        double[] freeShares = new double[weights.length];
        Arrays.setAll(freeShares, group -> weights[group] > 0 ? 1 - weights[group] / totals[group] : 0);
        double[] residuals = Vectors.plus(means, -1, parents.spread(parentMeans(weights)));
        return new RestrictedLikelihood(Vectors.times(weights, 1 / within), residuals, freeShares)
                .bestIfClearlyAbove(0);
    }

    /**
     * Why a variance counts as 0, or is not to be trusted.
     *
     * @param likely the variance that the likelihood clearly prefers, or else 0
     * @param remedy how to estimate it by the likelihood
     */
    static Optional<Diagnostic> doubt(double between, double likely, String name, String remedy) {
        if (Double.isNaN(between)) {
            return doubt(
                    name,
                    "no two groups can be compared, so the variance between them counts as 0, and none gets credibility",
                    "");
        }
        String estimate = "the variance between groups is estimated at " + Numerals.rounded(between, 4);
        if (likely > 0) {
            return doubt(
                    name,
                    estimate + " by moments, so " + (between > 0 ? "they get little" : "none gets")
                            + " credibility. But the likelihood disagrees: it finds that they differ, with a variance of roughly "
                            + Numerals.rounded(likely, 2),
                    remedy);
        }
        return between > 0
                ? Optional.empty()
                : doubt(
                        name,
                        estimate
                                + ", so they differ no more than chance explains. It counts as 0, and none gets credibility",
                        "");
    }

    private static Optional<Diagnostic> doubt(String name, String cause, String remedy) {
        return Optional.of(Diagnostic.of(Reason.DOUBTFUL_CREDIBILITY, Place.of(name), cause, remedy));
    }
}
