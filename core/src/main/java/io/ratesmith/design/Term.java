package io.ratesmith.design;

import io.ratesmith.Node;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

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

    /** The penalties that it puts on its own coefficients. A term that has some is shown as a whole, not by coefficient. */
    default List<TermPenalty> penalties() {
        return List.of();
    }

    /** Whether its effect is learnt from the data. That of an offset, or of given relativities, is not. */
    default boolean isEstimated() {
        return !coefficientNames().isEmpty();
    }

    /** Rows a, over this term's coefficients, for each of which a'β must not be negative. */
    default List<double[]> constraints() {
        return List.of();
    }

    /** The order of a categorical term's levels, if they have one. */
    default Optional<Order> order() {
        return Optional.empty();
    }

    /** Whether the term states relativities, which have a meaning only under the log link. */
    default boolean needsLogLink() {
        return false;
    }

    /** For each numeric input, in order, the pieces on which the term is a polynomial in it. Without them it cannot be exported. */
    default List<Pieces> pieces() {
        return List.of();
    }

    /** The terms that this one multiplies; just itself unless it is an interaction. */
    default List<Term> factors() {
        return List.of(this);
    }

    /** The model that must fit this term; empty if any can. One with {@link #penalties} suits any model on the engine. */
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

    /**
     * Levels that are rising intervals of a number.
     *
     * @param base the position of the level that has no coefficient
     * @param cuts where each level but the first begins
     */
    record Order(int base, double[] cuts) {
        /** The change at each cut, given the coefficients of all levels but the base. */
        public double[] steps(double[] coefficients) {
            IntToDoubleFunction effect = level -> level == base ? 0 : coefficients[level < base ? level : level - 1];
            return IntStream.range(0, cuts.length)
                    .mapToDouble(cut -> effect.applyAsDouble(cut + 1) - effect.applyAsDouble(cut))
                    .toArray();
        }
    }

    /**
     * Intervals that each include their lower end.
     *
     * @param breaks where one ends and the next begins, rising
     * @param degree of the polynomial between two breaks
     * @param outerDegree of the polynomial below the first break and above the last
     */
    record Pieces(double[] breaks, int degree, int outerDegree) {}
}
