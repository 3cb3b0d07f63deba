package io.ratesmith.solvers.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.spi.Penalty;
import java.util.OptionalDouble;

/** A penalty with no quadratic part, whose only arguments are those of its {@link Scaling}. */
abstract class SparsePenalty implements Penalty {
    final Scaling scaling;

    SparsePenalty(Scaling scaling) {
        this.scaling = scaling;
    }

    @Override
    public OptionalDouble strength() {
        return scaling.lambda();
    }

    @Override
    public SumOfSquares quadratic(Block block) {
        return SumOfSquares.NONE;
    }

    @Override
    public boolean isQuadratic() {
        return false;
    }
}
