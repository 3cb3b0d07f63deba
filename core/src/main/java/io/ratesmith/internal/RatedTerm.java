package io.ratesmith.internal;

import io.ratesmith.Node;
import io.ratesmith.design.Term;
import java.util.List;

/**
 * A term without coefficients, whose levels get a relativity each from their own experience. A model of the mean takes
 * turns between fitting the other terms and rating this one. It needs the log link and a variance μ^p.
 */
public interface RatedTerm extends Term {
    /** This term with new relativities. */
    RatedTerm rate(Experience experience);

    /** The logarithm of each level's relativity. */
    double[] effects();

    /** The variance of a level's effect; -1 stands for an unseen level. */
    double variance(int level);

    /** The degrees of freedom that the relativities use up. */
    double degreesOfFreedom();

    /** The figures of the term as a whole. */
    Node summary();

    /** What the user should know about the last rating. */
    List<String> warnings();

    /**
     * Sums for each level. With m a row's mean under all other terms and γ = m over the base rate, a row has the ratio
     * y/m and the weight wγ^(2-p).
     *
     * @param rows the number of rows
     * @param weights Σ weight
     * @param totals Σ weight · ratio
     * @param squares Σ weight · ratio²
     */
    record Experience(double[] rows, double[] weights, double[] totals, double[] squares) {}
}
