package io.ratesmith.design;

import io.ratesmith.algebra.SumOfSquares;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A penalty λ‖Rβ‖² that a term puts on its own coefficients, such as a spline's roughness. The engine chooses λ by
 * REML or GCV, and reports the degrees of freedom that remain. Immutable.
 *
 * <p>A term should not span the constant, which the intercept has. Several penalties may fall on the same columns if
 * each is diagonal there, as those of a surface are.
 *
 * <pre>{@code TermPenalty.of(SumOfSquares.of(secondDifferences), columns - 2)}</pre>
 */
public final class TermPenalty {
    private final SumOfSquares squares;
    private final int rank;
    private final Optional<Part> part;
    private final String variable;
    private final OptionalDouble lambda;
    private final OptionalDouble gentlest;

    /**
     * A part of a term that has a smoothness and a test of its own, such as the curve of one level of {@code by}.
     *
     * @param name how results name it
     * @param firstColumn the first of its coefficients among the term's
     * @param columns the number of its coefficients
     * @param firstLevel the first of its lines in the term's rate table
     * @param levels the number of those lines
     */
    public record Part(String name, int firstColumn, int columns, int firstLevel, int levels) {}

    private TermPenalty(
            SumOfSquares squares,
            int rank,
            Optional<Part> part,
            String variable,
            OptionalDouble lambda,
            OptionalDouble gentlest) {
        this.squares = squares;
        this.rank = rank;
        this.part = part;
        this.variable = variable;
        this.lambda = lambda;
        this.gentlest = gentlest;
    }

    /**
     * A penalty on all of a term's coefficients.
     *
     * @param rank the number of independent directions that it penalises: the columns, less those of the shapes that
     *     cost nothing
     */
    public static TermPenalty of(SumOfSquares squares, int rank) {
        return new TermPenalty(squares, rank, Optional.empty(), "", OptionalDouble.empty(), OptionalDouble.empty());
    }

    /** On one part of the term. The squares then count their columns from that part's first. */
    public TermPenalty on(Part some) {
        return new TermPenalty(squares, rank, Optional.of(some), variable, lambda, gentlest);
    }

    /** Named after the variable along which it smooths, which tells it from others on the same columns. */
    public TermPenalty along(String name) {
        return new TermPenalty(squares, rank, part, name, lambda, gentlest);
    }

    /** With a given λ. */
    public TermPenalty withLambda(double given) {
        return new TermPenalty(squares, rank, part, variable, OptionalDouble.of(given), gentlest);
    }

    /**
     * With roughly its least positive value on an effect whose mean square is 1, which says how far λ must be searched.
     * Give it only if the shapes that cost nothing have columns of their own, so that a huge λ loses no digits.
     */
    public TermPenalty withGentlest(double value) {
        return new TermPenalty(squares, rank, part, variable, lambda, OptionalDouble.of(value));
    }

    /** ‖Rβ‖². */
    public SumOfSquares squares() {
        return squares;
    }

    /** The rank of R. */
    public int rank() {
        return rank;
    }

    /** What it falls on, within the term that has it. */
    public Part partOf(Term term) {
        return part.orElseGet(() -> new Part(
                term.name(), 0, term.coefficientNames().size(), 0, term.levels().size()));
    }

    /** What {@link #along} gave, or empty text. */
    public String variable() {
        return variable;
    }

    /** λ, if it is given. */
    public OptionalDouble lambda() {
        return lambda;
    }

    /** What {@link #withGentlest} gave. */
    public OptionalDouble gentlest() {
        return gentlest;
    }
}
