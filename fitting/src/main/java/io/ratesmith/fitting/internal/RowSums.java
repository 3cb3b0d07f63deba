package io.ratesmith.fitting.internal;

import io.ratesmith.internal.numbers.Minimum;
import io.ratesmith.partition.Partitioned;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Deviance, dispersion and likelihood over the rows of all shards. */
public final class RowSums {
    private static final double DISPERSION_SPAN = 40;

    private final Partitioned<Shard> shards;
    private final ResponseTotals totals;

    RowSums(Partitioned<Shard> shards, ResponseTotals totals) {
        this.shards = shards;
        this.totals = totals;
    }

    /** The number of rows. */
    public long count() {
        return totals.rows();
    }

    double deviance(Family family, double[] coefficients) {
        return shards.sum(shard -> shard.rows().deviance(family.distribution(), shard.means(family, coefficients)));
    }

    /** Σ w(y - μ)²/V(μ). */
    public double pearson(Family family, double[] coefficients) {
        return shards.sum(shard -> shard.rows().pearson(family.distribution(), shard.means(family, coefficients)));
    }

    private double logLikelihood(Family family, double deviance, double dispersion) {
        double anyMean = totals.mean();
        return shards.sum(shard -> shard.rows().saturatedLogLikelihood(family.distribution(), anyMean, dispersion))
                - deviance / (2 * dispersion);
    }

    /** The log-likelihood at the dispersion that maximises it; NaN if the family has none, or the fit is perfect. */
    double bestLogLikelihood(Family family, double deviance) {
        return peak(family, deviance).logLikelihood();
    }

    /** The same with that dispersion. */
    Peak peak(Family family, double deviance) {
        if (!family.distribution().hasDispersion()) {
            return new Peak(logLikelihood(family, deviance, 1), Double.NaN);
        }
        return bestDispersion(family, deviance, 0, false)
                .map(best -> new Peak(-best.value(), Math.exp(best.at())))
                .orElse(Peak.NONE);
    }

    /** The greatest log-likelihood and its dispersion, which is NaN where the family fixes it. */
    record Peak(double logLikelihood, double dispersion) {
        static final Peak NONE = new Peak(Double.NaN, Double.NaN);
    }

    /** The dispersion of greatest restricted likelihood, given a penalised deviance; NaN without a likelihood. */
    public double restrictedDispersion(Family family, double deviance, double freeCoefficients) {
        return bestDispersion(family, deviance, freeCoefficients, true)
                .map(best -> Math.exp(best.at()))
                .orElse(Double.NaN);
    }

    private Optional<Minimum> bestDispersion(
            Family family, double deviance, double freeCoefficients, boolean polished) {
        double start = Math.log(deviance / (double) count());
        if (!Double.isFinite(start) || Double.isNaN(logLikelihood(family, deviance, Math.exp(start)))) {
            return Optional.empty();
        }
        DoubleUnaryOperator cost = log -> -logLikelihood(family, deviance, Math.exp(log)) - freeCoefficients * log / 2;
        double lowest = start - DISPERSION_SPAN;
        double highest = start + DISPERSION_SPAN;
        Minimum best = Minimum.near(cost, start, 0.2, lowest, highest, polished ? 1e-5 : 1e-6);
        return Optional.of(polished ? best.polished(cost, lowest, highest) : best);
    }
}
