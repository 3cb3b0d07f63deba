package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Members;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The covariance of the shared coefficients and the levels of some rated terms, at a dispersion of 1.
 *
 * <p>The longest term's precision D is diagonal. With H the precision of the rest, which is called the dense part, and C
 * the cross sums, the dense part has the covariance V = (H - CD⁻¹C')⁻¹. A contrast with the weights g on it and a on the
 * long term has the variance a'D⁻¹a + (g - CD⁻¹a)'V(g - CD⁻¹a).
 */
final class LevelBlock {
    private static final int OUTSIDE = -1;

    private final JointLayout layout;
    private final int longTerm;
    private final int[] shortTerms;

    // The place in the dense part of each joint position.
    private final int[] places;
    private final double[] longPrecisions;
    private final SparseVector[] longCrossed;
    private final double[][] covariance;

    /**
     * Factorises the block.
     *
     * @param shared X'WX + S of the shared columns, which are the last of X
     * @param aliased those of them that stay at 0
     * @param priors for a term, the precision of each level's effect before any data
     */
    LevelBlock(
            JointLayout layout,
            List<LevelInformation.Rows> terms,
            SymmetricMatrix shared,
            BitSet aliased,
            IntFunction<double[]> priors) {
        this.layout = layout;
        LevelInformation.Rows longest = terms.get(terms.size() - 1);
        List<LevelInformation.Rows> others = terms.subList(0, terms.size() - 1);
        longTerm = longest.term();
        shortTerms = others.stream().mapToInt(LevelInformation.Rows::term).toArray();
        places = new int[layout.size()];
        Arrays.fill(places, OUTSIDE);
        int size = 0;
        for (int column = layout.coefficients() - shared.size(); column < layout.coefficients(); column++) {
            places[column] = size++;
        }
        for (int term : shortTerms) {
            for (int level = 0; level < layout.levels(term); level++) {
                places[layout.position(term, level)] = size++;
            }
        }
        longPrecisions = Vectors.plus(longest.diagonal(), 1, priors.apply(longTerm));
        longCrossed = longest.crossed().stream().map(this::placed).toArray(SparseVector[]::new);

        SymmetricMatrix precision = SymmetricMatrix.dense(size);
        for (int row = 0; row < shared.size(); row++) {
            System.arraycopy(shared.rows()[row], 0, precision.rows()[row], 0, row + 1);
        }
        for (LevelInformation.Rows rows : others) {
            addShortTerm(rows, priors.apply(rows.term()), precision);
        }
        eliminateLongTerm(precision);
        covariance = inverse(precision, aliased);
    }

    /** The whole inverse of a dense matrix, row by row, with 0 for the aliased columns. */
    static double[][] inverse(SymmetricMatrix matrix, BitSet aliased) {
        SymmetricMatrix inverse =
                Cholesky.keeping(matrix, SumOfSquares.NONE, aliased).inverse();
        double[][] rows = new double[matrix.size()][matrix.size()];
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < rows.length; column++) {
                rows[row][column] = inverse.get(row, column);
            }
        }
        return rows;
    }

    private SparseVector placed(SparseVector joint) {
        int[] placed = new int[joint.count()];
        for (int at = 0; at < placed.length; at++) {
            placed[at] = places[joint.positions()[at]];
        }
        return new SparseVector(placed, joint.values());
    }

    private void addShortTerm(LevelInformation.Rows rows, double[] priors, SymmetricMatrix precision) {
        for (int level = 0; level < priors.length; level++) {
            int place = places[layout.position(rows.term(), level)];
            precision.add(place, place, rows.diagonal()[level] + priors[level]);
            SparseVector crossed = placed(rows.crossed().get(level));
            for (int at = 0; at < crossed.count(); at++) {
                precision.add(place, crossed.positions()[at], crossed.values()[at]);
            }
        }
    }

    private void eliminateLongTerm(SymmetricMatrix precision) {
        for (int level = 0; level < longCrossed.length; level++) {
            int[] positions = longCrossed[level].positions();
            double[] values = longCrossed[level].values();
            for (int i = 0; i < positions.length; i++) {
                double factor = -values[i] / longPrecisions[level];
                for (int j = 0; j <= i; j++) {
                    precision.add(positions[i], positions[j], factor * values[j]);
                }
            }
        }
    }

    /** The covariance of two shared coefficients, counted from the first shared one. */
    double covariance(int first, int second) {
        return covariance[first][second];
    }

    /** The variance of the part of a contrast that lies in this block. */
    double variance(SparseVector contrast) {
        SparseVector.Sum dense = new SparseVector.Sum(covariance.length);
        double own = 0;
        for (int at = 0; at < contrast.count(); at++) {
            int position = contrast.positions()[at];
            double weight = contrast.values()[at];
            int level = position - layout.position(longTerm, 0);
            if (places[position] != OUTSIDE) {
                dense.add(places[position], weight);
            } else if (level >= 0 && level < longCrossed.length) {
                own += weight * weight / longPrecisions[level];
                dense.add(longCrossed[level], -weight / longPrecisions[level]);
            }
        }
        return own + dense.take().through(covariance);
    }

    /** Adds to each row's variance that of its levels' effects, and twice their covariance with its x'β. */
    void addToRows(JointRows rows, double[] variances) {
        SparseVector.Sum sum = new SparseVector.Sum(layout.coefficients());
        // The rows of an unseen level come last.
        int unseen = longCrossed.length;
        int[] levels = rows.levels(longTerm).clone();
        Arrays.setAll(levels, row -> levels[row] < 0 ? unseen : levels[row]);
        Members members = Members.of(new Codes(levels, unseen + 1));
        for (int level = 0; level <= unseen; level++) {
            int[] own = members.of(level);
            double[] withDense = new double[covariance.length];
            double ofLevel = 0;
            if (level < unseen && own.length > 0) {
                withDense = covarianceWithDensePart(level);
                ofLevel = (1 - longCrossed[level].dot(withDense)) / longPrecisions[level];
            }
            for (int row : own) {
                rows.addCoefficients(row, sum);
                SparseVector earlier = placed(sum.take());
                double variance = ofLevel;
                for (int term : shortTerms) {
                    int shortLevel = rows.levels(term)[row];
                    if (shortLevel >= 0) {
                        int place = places[layout.position(term, shortLevel)];
                        variance += covariance[place][place] + 2 * earlier.dot(covariance[place]);
                        earlier = earlier.with(place, 1);
                    }
                }
                variances[row] += variance + 2 * earlier.dot(withDense);
            }
        }
    }

    // -Vc/d, where c is the level's column of C and d its element of D.
    private double[] covarianceWithDensePart(int level) {
        double[] product = new double[covariance.length];
        SparseVector crossed = longCrossed[level];
        for (int at = 0; at < crossed.count(); at++) {
            double factor = -crossed.values()[at] / longPrecisions[level];
            Vectors.addTimes(product, 0, covariance[crossed.positions()[at]], 0, product.length, factor);
        }
        return product;
    }
}
