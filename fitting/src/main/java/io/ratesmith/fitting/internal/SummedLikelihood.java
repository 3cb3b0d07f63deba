package io.ratesmith.fitting.internal;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Likelihood;

/** The likelihood of all shards: each makes its own pass, and the sums are added up. */
record SummedLikelihood(Partitioned<? extends Likelihood> shards) implements Likelihood {
    @Override
    public double deviance(double[] coefficients) {
        return shards.sum(shard -> shard.deviance(coefficients));
    }

    @Override
    public Expansion expand(double[] coefficients, Curvature curvature) {
        return shards.reduce(shard -> shard.expand(coefficients, curvature), SummedLikelihood::add);
    }

    static Expansion add(Expansion first, Expansion second) {
        if (!Double.isFinite(first.deviance()) || !Double.isFinite(second.deviance())) {
            return Double.isFinite(first.deviance()) ? second : first;
        }
        return new Expansion(
                first.deviance() + second.deviance(),
                Vectors.plus(first.score(), 1, second.score()),
                first.information().plus(second.information()));
    }
}
