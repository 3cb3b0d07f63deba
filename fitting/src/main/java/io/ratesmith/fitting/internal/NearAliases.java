package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Tells a column that earlier ones really explain from one that X'WX is too coarse to separate from them, such as the
 * cube of a calendar year. X'WX holds a column's own part to five digits. A pass over the rows holds it to eleven, which
 * is where R draws the line.
 */
final class NearAliases {
    // R's glm drops a column of which less than this share of the length is its own.
    private static final double LEAST_OWN_SHARE = 1e-11;
    // The rounding of a sum, as a share of the sizes of its parts, with room to spare.
    private static final double ROUNDING = 1e-13;
    // What is left after a projection counts only if it stands clear of that projection's own error.
    private static final double CLEAR_SHARE = 1e-3;
    // A penalised column with more than this share in a direction is really part of it.
    private static final double MATERIAL_SHARE = 1e-6;
    // Each test is a pass over the rows, and a model with more true aliases than this has no near ones worth the wait.
    private static final int MOST_TRUE_ALIASES = 30;

    private int nextColumn;
    private int trueAliases;

    /** The predictor with the next nearly aliased column fitted as its remainder; empty if there is none. */
    Optional<Predictor> resolveNext(Estimation estimation, SymmetricMatrix information, Cholesky factor) {
        Predictor predictor = estimation.frame().predictor();
        BitSet penalised = new BitSet();
        for (Cost cost : estimation.start().costs()) {
            penalised.set(cost.start(), cost.start() + cost.block().spreads().length);
        }
        for (int column : factor.dropped().stream().toArray()) {
            if (column < nextColumn || penalised.get(column) || information.get(column, column) == 0) {
                continue;
            }
            Term term = predictor.terms().get(predictor.termOf(column));
            if (term.isCategorical() || term.projection().isPresent() || trueAliases >= MOST_TRUE_ALIASES) {
                continue;
            }
            nextColumn = column + 1;
            double[] direction = factor.nullDirection(column);
            if (clearOf(penalised, direction, column, information)
                    && hasOwnPart(estimation, column, direction, information, factor)) {
                return Optional.of(predictor.withRemainder(column, direction));
            }
            trueAliases++;
        }
        return Optional.empty();
    }

    // A penalty speaks of its term's own coefficients, so a remainder must leave them alone.
    private static boolean clearOf(BitSet penalised, double[] direction, int column, SymmetricMatrix information) {
        for (int other : penalised.stream().toArray()) {
            if (Math.abs(direction[other]) * length(information, other)
                    > MATERIAL_SHARE * length(information, column)) {
                return false;
            }
            direction[other] = 0;
        }
        return true;
    }

    // With r = Xv, the column's own part is what the earlier columns leave of r: r'Wr - |L⁻¹X'Wr|².
    private static boolean hasOwnPart(
            Estimation estimation, int column, double[] direction, SymmetricMatrix information, Cholesky factor) {
        double[] sums = estimation.shards().sums(shard -> products(shard.cells(), direction));
        sums = Vectors.times(sums, estimation.unitInformation());
        double squares = sums[direction.length];
        double[] explained = factor.whiten(Arrays.copyOf(sums, direction.length));
        double own = Math.sqrt(Math.max(0, squares - Vectors.dot(explained, 0, explained, 0, column)));
        double parts = 0;
        for (int other = 0; other <= column; other++) {
            parts += Math.abs(direction[other]) * length(information, other);
        }
        return own > LEAST_OWN_SHARE * length(information, column)
                && own > ROUNDING * parts
                && own > CLEAR_SHARE * Math.sqrt(squares);
    }

    // X'Wr, and then r'Wr.
    private static double[] products(Cells cells, double[] direction) {
        double[] remainder = cells.design().times(direction);
        double[] weighted = new double[remainder.length];
        Arrays.setAll(weighted, cell -> cells.weights()[cell] * remainder[cell]);
        double[] products = Arrays.copyOf(cells.design().transposeTimes(weighted), direction.length + 1);
        products[direction.length] = Vectors.dot(weighted, remainder);
        return products;
    }

    private static double length(SymmetricMatrix information, int column) {
        return Math.sqrt(information.get(column, column));
    }
}
