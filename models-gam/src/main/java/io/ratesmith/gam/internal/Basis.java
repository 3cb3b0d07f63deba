package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import java.util.List;
import java.util.Optional;

/** The functions of one curve or surface, with their penalties. A smooth with {@code by} repeats them for each level. */
sealed interface Basis permits CurveBasis, CyclicBasis, TensorBasis, RandomBasis {
    /** The number of coefficients. */
    int width();

    /** The number of functions, which a projection mixes into the coefficients. */
    int functions();

    int nonZeros();

    /** Writes the functions at some inputs, with their positions moved up by {@code shift}. */
    void write(double[] inputs, int shift, BasisRow row);

    /** As {@link Term#projection}. */
    Optional<double[][]> projection();

    /** One for each smoothing parameter. */
    List<TermPenalty> penalties();

    Node save();

    /** The spline of each numeric input. */
    List<Spline> splines();

    default Term.Band band() {
        return new Term.Band(0, 0);
    }

    default double[] reportedCentre() {
        return new double[width()];
    }
}
