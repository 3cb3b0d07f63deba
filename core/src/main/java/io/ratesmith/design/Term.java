package io.ratesmith.design;

import io.ratesmith.Node;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One term of a linear predictor, with its levels or knots settled: an immutable function from a row's inputs to a few
 * basis values. The kernel calls it once for each distinct combination of inputs.
 */
public interface Term {
    /** The name of the {@link TermKind} that loads this term. */
    String kind();

    /** How results name this term, such as {@code zone} or {@code s(age)}. */
    String name();

    /** What the term reads from a row. */
    List<Input> inputs();

    /** A name for each coefficient. An offset has none. */
    List<String> coefficientNames();

    /** The most basis functions that are non-zero in one row. */
    int nonZeros();

    /** Writes the basis at the given inputs. */
    void basis(double[] inputs, BasisRow row);

    /** The lines of this term's rate table. */
    List<Level> levels();

    /** The position in {@link #levels} of the line that a row counts towards, or -1. */
    int levelOf(double[] inputs);

    /** Everything that its kind needs to load this term again. */
    Node save();

    /** Whether the levels are separate classes, rather than points on a curve or the unit of a slope. */
    default boolean isCategorical() {
        return false;
    }

    /**
     * The weight of each coefficient (columns) in each basis function (rows), where these differ. It lets a spline keep
     * its few non-zeros per row, and yet be centred.
     */
    default Optional<double[][]> projection() {
        return Optional.empty();
    }

    /** Further figures for a line of the rate table, by name. */
    default Map<String, Double> details(int level) {
        return Map.of();
    }

    /** The terms that this one multiplies; just itself unless it is an interaction. */
    default List<Term> factors() {
        return List.of(this);
    }

    /** The model that must fit this term, since it alone knows its penalty; empty if any can. */
    default Optional<String> model() {
        return Optional.empty();
    }

    /** A vector c such that results show the effect (x - c)'β, with c'β moved into the intercept. */
    default double[] reportedCentre() {
        return new double[coefficientNames().size()];
    }

    /** Where the term's own X'WX and penalties are zero. A term with a projection has no band. */
    default Band band() {
        return new Band(0, 0);
    }

    /** This term as a part of an interaction, with or without a column for its base level; empty if it cannot be one. */
    default Optional<Term> inInteraction(boolean withBaseLevel) {
        return Optional.empty();
    }

    /** Of a term's first {@code columns} columns, two that are more than {@code reach} apart never meet in a row. */
    record Band(int columns, int reach) {}
}
