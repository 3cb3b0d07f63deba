package io.ratesmith.solvers.internal;

import io.ratesmith.Range;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Penalty;
import java.util.Arrays;

/** The ridge penalty as glmnet scales it: D/(2n) + λ‖β‖²/2, on standardised columns unless told otherwise. */
public final class Ridge implements Penalty {
    private final double lambda;
    private final boolean standardised;

    public Ridge() {
        this(0, true);
    }

    private Ridge(double lambda, boolean standardised) {
        this.lambda = lambda;
        this.standardised = standardised;
    }

    @Override
    public String name() {
        return "ridge";
    }

    @Override
    public String description() {
        return "shrinks coefficients to zero; lambda=, standardize=";
    }

    @Override
    public Penalty configure(Arguments arguments) {
        return new Ridge(arguments.requiredNumber("lambda", Range.NON_NEGATIVE), arguments.flag("standardize", true));
    }

    @Override
    public SumOfSquares quadratic(Block block) {
        return SumOfSquares.diagonal(Arrays.stream(block.spreads())
                .map(spread -> (double) block.rows() * lambda * (standardised ? spread * spread : 1))
                .toArray());
    }
}
