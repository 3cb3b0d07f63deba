package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where each term's coefficients and basis functions lie. They follow the formula, except that a long banded term goes
 * first, where the Cholesky factor keeps its band. Two {@link CrossedTerms} both go there.
 */
final class Layout {
    static final int LONG_TERM = 200;
    static final int MOST_DENSE_COEFFICIENTS = 3000;

    final int[] starts;
    final int[] widths;
    final int[] basisStarts;
    final int size;
    final int basisSize;
    private final Term.Band band;
    private final LinearMap toBasis;
    private final LinearMap fromBasis;
    private final boolean projected;
    // The leading coefficients that are their own basis functions.
    private final int unchanged;

    /** @param replaced the coefficients whose columns are further basis functions, after those of the terms */
    Layout(List<Term> terms, int[] replaced) {
        widths = terms.stream().mapToInt(term -> term.coefficientNames().size()).toArray();
        // A short factor stays in its place, so that aliased columns are dropped in the formula's order.
        double[] lengths = terms.stream()
                .map(Term::band)
                .mapToDouble(own -> own.reach() > 0 || own.columns() > LONG_TERM ? own.columns() : 0)
                .toArray();
        int longest = Vectors.largest(lengths);
        boolean hasLead = !terms.isEmpty() && lengths[longest] > 0;
        int[] crossed = CrossedTerms.positions(terms);
        int follower = crossed.length == 0 ? -1 : crossed[1];
        int followerWidth = follower < 0 ? 0 : widths[follower];
        Term.Band ofLead = hasLead ? terms.get(longest).band() : new Term.Band(0, 0);
        band = new Term.Band(ofLead.columns() + followerWidth, ofLead.reach());
        size = Arrays.stream(widths).sum();
        basisSize = terms.stream().mapToInt(Layout::basisWidth).sum() + replaced.length;
        requireWithinLimit(size - band.columns(), "the formula");
        starts = new int[widths.length];
        basisStarts = new int[widths.length];
        toBasis = LinearMap.empty(basisSize);
        fromBasis = LinearMap.empty(size);
        projected = replaced.length > 0
                || terms.stream().anyMatch(term -> term.projection().isPresent());
        unchanged = Math.min(band.columns(), Arrays.stream(replaced).min().orElse(size));
        int next = hasLead ? widths[longest] + followerWidth : 0;
        int nextBasis = next;
        for (int t = 0; t < widths.length; t++) {
            if (t == follower) {
                starts[t] = widths[longest];
                basisStarts[t] = widths[longest];
            } else if (!hasLead || t != longest) {
                starts[t] = next;
                basisStarts[t] = nextBasis;
                next += widths[t];
                nextBasis += basisWidth(terms.get(t));
            }
            connect(t, terms.get(t).projection().orElse(null));
        }
        for (int i = 0; i < replaced.length; i++) {
            int function = basisSize - replaced.length + i;
            toBasis.set(fromBasis.firstInput()[replaced[i]], 0);
            toBasis.set(function, replaced[i], 1);
            fromBasis.set(replaced[i], function, 1);
        }
    }

    static int basisWidth(Term term) {
        return term.projection()
                .map(rows -> rows.length)
                .orElseGet(() -> term.coefficientNames().size());
    }

    static void requireWithinLimit(long coefficients, String what) {
        if (coefficients > MOST_DENSE_COEFFICIENTS) {
            throw new InputException(
                    Reason.LIMIT,
                    what + " needs " + Words.count(coefficients, "coefficient") + ", above the limit of "
                            + Numerals.amount(MOST_DENSE_COEFFICIENTS),
                    "Use fewer levels, with band() or group(), or fewer interactions");
        }
    }

    private void connect(int term, double @Nullable [][] projection) {
        for (int j = 0; j < widths[term]; j++) {
            int column = j;
            if (projection == null) {
                fromBasis.set(starts[term] + j, basisStarts[term] + j, 1);
                toBasis.set(basisStarts[term] + j, starts[term] + j, 1);
            } else {
                double[] weights = Arrays.stream(projection)
                        .mapToDouble(row -> row[column])
                        .toArray();
                fromBasis.set(starts[term] + j, basisStarts[term], weights);
            }
        }
        for (int i = 0; projection != null && i < projection.length; i++) {
            toBasis.set(basisStarts[term] + i, starts[term], projection[i]);
        }
    }

    /** The weights of the basis functions, for given coefficients. */
    double[] toBasis(double[] coefficients) {
        return projected ? toBasis.apply(coefficients, unchanged) : coefficients;
    }

    /** The covariance of those weights. */
    SymmetricMatrix toBasis(SymmetricMatrix covariance) {
        return projected ? toBasis.congruence(covariance) : covariance;
    }

    /** A row of the design, or a sum of rows, from its values by basis function. */
    double[] fromBasis(double[] byBasisFunction) {
        return projected ? fromBasis.apply(byBasisFunction, unchanged) : byBasisFunction;
    }

    /** X'WX, from its values by basis function. */
    SymmetricMatrix fromBasis(SymmetricMatrix byBasisFunction) {
        return projected ? fromBasis.congruence(byBasisFunction) : byBasisFunction;
    }

    SymmetricMatrix zerosByBasisFunction() {
        return SymmetricMatrix.bordered(basisSize, band.columns(), band.reach());
    }

    /** The number of leading columns that form the band. */
    int bandColumns() {
        return band.columns();
    }

    boolean hasBand() {
        return band.columns() > 0;
    }
}
