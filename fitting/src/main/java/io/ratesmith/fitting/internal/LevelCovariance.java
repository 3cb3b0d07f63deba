package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What the effects of rated levels add to a variance, at a dispersion of 1. The fit's own (X'WX + S)⁻¹ takes them as
 * known. Here they are random effects, and the joint precision is [X Z]'W[X Z] plus S and their prior precisions.
 */
final class LevelCovariance {
    private final JointLayout layout;
    private final int firstShared;
    private final List<LevelBlock> blocks = new ArrayList<>();

    // The covariance of the shared coefficients if all else were known. Each block adds what it has beyond this.
    private final double[][] conditional;

    /**
     * Factorises each block.
     *
     * @param factor that of X'WX + S
     * @param priors for a term, the precision of each level's effect before any data
     */
    LevelCovariance(JointLayout layout, LevelInformation information, Cholesky factor, IntFunction<double[]> priors) {
        this.layout = layout;
        firstShared = information.blocks().isEmpty() ? factor.size() : information.firstShared();
        SymmetricMatrix shared = multiplyOut(factor, firstShared);
        BitSet aliased = factor.dropped().get(firstShared, factor.size());
        conditional = LevelBlock.inverse(shared, aliased);
        for (List<LevelInformation.Rows> terms : information.blocks()) {
            blocks.add(new LevelBlock(layout, terms, shared, aliased, priors));
        }
    }

    /** That of a fitted model, whose levels vary with τ² before any data. */
    static LevelCovariance of(FitState state) {
        JointLayout layout = new JointLayout(state.predictor());
        double dispersion = state.statistics().dispersion();
        if (state.levels().isPresent()) {
            return new LevelCovariance(
                    layout,
                    state.levels().get(),
                    state.factor(),
                    term -> Vectors.filled(
                            layout.levels(term), dispersion / layout.rated(term).betweenVariance()));
        }
        // A file of format 1 has no cross sums, so each level stands alone.
        List<List<LevelInformation.Rows>> blocks = new ArrayList<>();
        for (int term : layout.ratedTerms()) {
            double[] precisions = new double[layout.levels(term)];
            Arrays.setAll(precisions, level -> dispersion / layout.rated(term).variance(level));
            blocks.add(List.of(new LevelInformation.Rows(
                    term, precisions, Collections.nCopies(precisions.length, SparseVector.ZERO))));
        }
        return new LevelCovariance(
                layout,
                new LevelInformation(layout.coefficients(), blocks),
                state.factor(),
                term -> new double[layout.levels(term)]);
    }

    // The rows and columns of LL' from the first shared one on.
    private static SymmetricMatrix multiplyOut(Cholesky factor, int firstShared) {
        SymmetricMatrix product = SymmetricMatrix.dense(factor.size() - firstShared);
        double[][] rows = new double[product.size()][];
        for (int i = 0; i < rows.length; i++) {
            int row = firstShared + i;
            rows[i] = new double[row + 1];
            Arrays.setAll(rows[i], column -> factor.get(row, column));
            for (int j = 0; j <= i; j++) {
                product.add(i, j, Vectors.dot(rows[j], rows[i]));
            }
        }
        return product;
    }

    JointLayout layout() {
        return layout;
    }

    /** What is added to the variance of a contrast over coefficients and levels. */
    double added(SparseVector contrast) {
        if (blocks.isEmpty()) {
            return 0;
        }
        SparseVector shared = contrast.where(position -> position >= firstShared && position < layout.coefficients());
        int[] places = shared.positions().clone();
        Arrays.setAll(places, at -> places[at] - firstShared);
        double counted = new SparseVector(places, shared.values()).through(conditional);
        double added = 0;
        for (LevelBlock block : blocks) {
            added += block.variance(contrast) - counted;
        }
        return added;
    }

    /** The coefficients' part of the joint covariance, where the given (X'WX + S)⁻¹ has room for it. */
    SymmetricMatrix ofCoefficients(SymmetricMatrix withLevelsKnown) {
        SymmetricMatrix covariance = withLevelsKnown.copy();
        for (LevelBlock block : blocks) {
            for (int row = firstShared; row < covariance.size(); row++) {
                for (int column = Math.max(firstShared, covariance.first(row)); column <= row; column++) {
                    int i = row - firstShared;
                    int j = column - firstShared;
                    covariance.add(row, column, block.covariance(i, j) - conditional[i][j]);
                }
            }
        }
        return covariance;
    }

    /** Turns the variance of each row's x'β into that of its whole linear predictor. */
    void addToRows(Design design, double[] variances) {
        if (!blocks.isEmpty()) {
            JointRows rows = JointRows.of(layout, design, firstShared);
            blocks.forEach(block -> block.addToRows(rows, variances));
        }
    }
}
