package io.ratesmith.design;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.model.FitRequest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The columns of a design that the data cannot tell from earlier ones. A model without penalties holds them at 0 while
 * it fits, passes its coefficients through {@link #complete}, and keeps {@link #predictor} for scoring.
 */
public final class Aliasing {
    private final Predictor predictor;
    private final Cholesky factor;
    private final UnaryOperator<double[]> filling;

    private Aliasing(Predictor predictor, Cholesky factor, UnaryOperator<double[]> filling) {
        this.predictor = predictor;
        this.factor = factor;
        this.filling = filling;
    }

    /** Finds them in the design of a frame, and warns of them and of the portfolio's levels that have no rows. */
    public static Aliasing of(FitRequest request, Frame frame, Design design) {
        double[] weights = frame.volume().numbers();
        SymmetricMatrix gram = design.gram(weights);
        Cholesky factor = Cholesky.dropping(gram, new BitSet(), Cholesky.ALIASED);
        Predictor predictor = frame.predictor();
        UnaryOperator<double[]> filling = double[]::clone;
        if (request.portfolio().isPresent() && !factor.dropped().isEmpty()) {
            List<double[]> volumes = new ArrayList<>();
            for (int term = 0; term < predictor.terms().size(); term++) {
                volumes.add(design.sumsByLevel(
                        term, predictor.terms().get(term).levels().size(), weights));
            }
            predictor = predictor.with(GapFilling.thinLevels(predictor, volumes, new BitSet(), term -> true));
            filling = new GapFilling(predictor, gram, SumOfSquares.NONE, volumes, term -> true)::fill;
        }
        predictor.reportAliased(factor.dropped(), gram, request.notices());
        predictor.thinLevels().report(predictor.terms(), request.notices());
        return new Aliasing(predictor, factor, filling);
    }

    /** The positions of the aliased columns. */
    public BitSet columns() {
        return (BitSet) factor.dropped().clone();
    }

    /** A change of the coefficients that moves no fitted row, for {@link Predictor#encodeForScoring}. */
    public double[] nullDirection() {
        return factor.nullDirection();
    }

    /** The frame's predictor, which now warns when it scores a level that had no rows. */
    public Predictor predictor() {
        return predictor;
    }

    /** Coefficients with the same fitted values, under which a level without rows has the base relativity, or a band its neighbour's. */
    public double[] complete(double[] coefficients) {
        return filling.apply(coefficients);
    }
}
