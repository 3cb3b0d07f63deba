package io.ratesmith.fitting.spi;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.design.Term;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A term without coefficients, whose levels get a relativity each from their own experience. The engine takes
 * turns between fitting the other terms and rating this one. It needs the log link and a variance μ^p.
 */
public interface RatedTerm extends Term {
    @Override
    default boolean isEstimated() {
        return true;
    }

    @Override
    default List<String> coefficientNames() {
        return List.of();
    }

    @Override
    default int nonZeros() {
        return 0;
    }

    @Override
    default boolean isCategorical() {
        return true;
    }

    /** This term with new relativities. */
    RatedTerm rate(Experience experience);

    /** The logarithm of each level's relativity. */
    double[] effects();

    /** The variance τ² of the levels' true relativities; 0 where they do not differ. */
    double betweenVariance();

    /** The share z of a level's own experience in its relativity. */
    double credibility(int level);

    /** The variance of a level's effect if all other terms were known. */
    double variance(int level);

    /** Whether every rating needs the levels' free shares. */
    boolean needsFreeShares();

    /** Whether the last rating should be repeated with them, to hold it against the likelihood. */
    boolean isInDoubt();

    /** The degrees of freedom that the relativities use up. */
    double degreesOfFreedom();

    /** The figures of the term as a whole. */
    Node summary();

    /** What the user should know about the last rating. */
    List<Diagnostic> diagnostics();

    /**
     * Sums for each level. With m a row's mean under all other terms and γ = m over the base rate, a row has the ratio
     * y/m and the weight wγ^(2-p).
     *
     * @param rows the number of rows
     * @param weights Σ weight
     * @param totals Σ weight · ratio
     * @param squares Σ weight · ratio²
     * @param knownWithin the variance of a ratio of weight 1, where the family fixes it
     * @param freeShares the share of the weight that the rest of the model does not take up, where it was worked out
     */
    record Experience(
            double[] rows,
            double[] weights,
            double[] totals,
            double[] squares,
            OptionalDouble knownWithin,
            Optional<double[]> freeShares) {}
}
