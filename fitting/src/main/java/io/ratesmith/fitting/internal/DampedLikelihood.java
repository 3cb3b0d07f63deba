package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Likelihood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood whose expected information is not known. Where the observed one H is not positive, H + τD stands in for
 * it, with D a positive yardstick and τ about as small as will do (Levenberg and Marquardt). The products of the scores
 * would be simpler, but they vanish faster than the score where a probability runs to 0, and then give wild steps.
 */
final class DampedLikelihood implements Likelihood {
    private static final double LEAST_DAMPING = 1e-6;
    private static final double MOST_DAMPING = 1e3;
    private static final double GROWTH = 2;
    // A constraint binds within the rounding of a step, and then gets this multiple of the yardstick's curvature.
    private static final double BINDING = 1e-9;
    private static final double STIFFNESS = 10;
    // As in the choice of smoothness: a smaller pivot is that of a column which only a penalty holds.
    private static final double FLAT_PIVOT = 1e-8;

    private final Partitioned<StackedRows> partitions;
    private final Likelihood rows;
    private final BitSet aliased;
    private final SumOfSquares penalty;
    private final List<double[]> constraints;
    // A solver asks for the stand-in at the point where it has just found the observed information wanting.
    private double[] lastPoint = new double[0];
    private @Nullable Expansion lastObserved;

    /** @param partitions give the yardstick for their expected information */
    DampedLikelihood(Partitioned<StackedRows> partitions, BitSet aliased) {
        this(partitions, aliased, SumOfSquares.NONE, List.of());
    }

    private DampedLikelihood(
            Partitioned<StackedRows> partitions, BitSet aliased, SumOfSquares penalty, List<double[]> constraints) {
        this.penalty = penalty;
        this.constraints = constraints;
        this.partitions = partitions;
        this.rows = new SummedLikelihood(partitions);
        this.aliased = aliased;
    }

    /**
     * The same for a solver, which needs only H + S to be positive, and that only along the constraints that bind. Damping
     * for the sake of a direction that those already hold would make all the others crawl.
     */
    DampedLikelihood under(SumOfSquares costs, List<double[]> shapes) {
        return new DampedLikelihood(partitions, aliased, costs, shapes);
    }

    @Override
    public double deviance(double[] coefficients) {
        return rows.deviance(coefficients);
    }

    @Override
    public Expansion expand(double[] coefficients, Curvature curvature) {
        Expansion observed = lastObserved;
        if (observed == null || !Arrays.equals(lastPoint, coefficients)) {
            observed = rows.expand(coefficients, Curvature.OBSERVED);
            lastObserved = observed;
            lastPoint = coefficients.clone();
        }
        if (curvature == Curvature.OBSERVED || Double.isInfinite(observed.deviance())) {
            return observed;
        }
        SymmetricMatrix yardstick =
                rows.expand(coefficients, Curvature.EXPECTED).information();
        SymmetricMatrix information = stiffened(observed.information(), coefficients, yardstick);
        double damping = LEAST_DAMPING;
        while (damping < MOST_DAMPING
                && Cholesky.dropping(damped(information, damping, yardstick), penalty, aliased, FLAT_PIVOT)
                        .isIndefinite()) {
            damping *= GROWTH;
        }
        // The least damping that will do leaves one direction all but flat.
        return new Expansion(observed.deviance(), observed.score(), damped(information, GROWTH * damping, yardstick));
    }

    @Override
    public double[] trusted(double[] coefficients, double[] step) {
        double stretch = partitions.reduce(some -> some.stretch(coefficients, step), Math::max);
        return stretch > 1 ? Vectors.times(step, 1 / stretch) : step;
    }

    // Curvature across a constraint that binds changes no step along it.
    private SymmetricMatrix stiffened(SymmetricMatrix information, double[] coefficients, SymmetricMatrix yardstick) {
        SymmetricMatrix sum = information.copy();
        for (double[] across : constraints) {
            if (Vectors.dot(across, coefficients) < BINDING) {
                double length = Vectors.dot(across, across);
                sum.addSquare(across, STIFFNESS * Vectors.dot(across, yardstick.times(across)) / (length * length));
            }
        }
        return sum;
    }

    private static SymmetricMatrix damped(SymmetricMatrix information, double damping, SymmetricMatrix yardstick) {
        SymmetricMatrix sum = information.copy();
        for (int row = 0; row < sum.size(); row++) {
            Vectors.addTimes(sum.rows()[row], 0, yardstick.rows()[row], 0, sum.rows()[row].length, damping);
        }
        return sum;
    }
}
