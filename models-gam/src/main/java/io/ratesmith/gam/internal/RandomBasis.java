package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.numbers.Vectors;
import java.util.List;
import java.util.Optional;

/** A random effect: a coefficient per level, under the penalty Σβ². So λ is the dispersion over their variance. */
record RandomBasis(int width) implements Basis {
    @Override
    public int functions() {
        return width;
    }

    @Override
    public int nonZeros() {
        return 1;
    }

    // An unseen level gets the mean, which is 0.
    @Override
    public void write(double[] inputs, int shift, BasisRow row) {
        if (inputs[0] >= 0) {
            row.set(shift + (int) inputs[0], 1);
        }
    }

    @Override
    public Optional<double[][]> projection() {
        return Optional.empty();
    }

    @Override
    public Term.Band band() {
        return new Term.Band(width, 0);
    }

    @Override
    public List<TermPenalty> penalties() {
        return List.of(TermPenalty.of(SumOfSquares.diagonal(Vectors.filled(width, 1)), width)
                .withGentlest(width));
    }

    @Override
    public Node save() {
        return Node.builder().put("random_levels", width).build();
    }

    @Override
    public List<Spline> splines() {
        return List.of();
    }
}
