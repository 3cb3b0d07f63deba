package io.ratesmith.internal.matrices;

import io.ratesmith.Node;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.CrossTable;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The factor L of A = LL', which keeps the band of A and finds aliased columns as it goes. A column that the earlier
 * ones explain is <em>dropped</em>, as R drops it: its part of every solution is 0. A pivot is judged against its own
 * diagonal element, which is the same as scaling every column to length 1 first.
 *
 * <p>Where two long factors cross, solutions are exact, but L is that of a nearby matrix: see {@link CrossedBand}.
 */
public final class Cholesky {
    /** The share of its squared length that a column must have of its own, if it is not to count as aliased. */
    public static final double ALIASED = 1e-11;

    private static final double SMALLEST_PIVOT = 1e-16;
    // Below this width, rows are too short for panels and vector instructions to pay.
    static final int WIDE_BORDER = 128;
    private static final Workers ALONE = Workers.of(1);

    // A dropped column has 0 on the diagonal, and keeps the row that expresses it in the earlier columns.
    private final SymmetricMatrix factor;
    private final boolean indefinite;
    private final @Nullable CrossedBand crossed;

    private Cholesky(SymmetricMatrix factor, boolean indefinite, @Nullable CrossedBand crossed) {
        this.crossed = crossed;
        this.factor = factor;
        this.indefinite = indefinite;
    }

    /** Drops the held columns, and each of which less than {@code tolerance} of the squared length is unexplained. */
    public static Cholesky dropping(SymmetricMatrix matrix, BitSet held, double tolerance) {
        return dropping(matrix, SumOfSquares.NONE, held, tolerance);
    }

    /** The same for A = matrix + S. */
    public static Cholesky dropping(SymmetricMatrix matrix, SumOfSquares penalty, BitSet held, double tolerance) {
        return dropping(matrix, penalty, held, tolerance, ALONE);
    }

    /** The same on several threads, with the same bits. */
    public static Cholesky dropping(
            SymmetricMatrix matrix, SumOfSquares penalty, BitSet held, double tolerance, Workers workers) {
        return factorise(matrix, penalty, held, new Pivots(held, tolerance, false), workers);
    }

    /**
     * The factor of A = matrix + S that drops just the held columns. A vanishing pivot is raised to rounding level, and
     * so gives a huge variance.
     */
    public static Cholesky keeping(SymmetricMatrix matrix, SumOfSquares penalty, BitSet held) {
        return keeping(matrix, penalty, held, ALONE);
    }

    /** The same on several threads, with the same bits. */
    public static Cholesky keeping(SymmetricMatrix matrix, SumOfSquares penalty, BitSet held, Workers workers) {
        return factorise(matrix, penalty, held, new Pivots(held, SMALLEST_PIVOT, true), workers);
    }

    private static Cholesky factorise(
            SymmetricMatrix matrix, SumOfSquares penalty, BitSet held, Pivots pivots, Workers workers) {
        SymmetricMatrix factor = matrix.uncrossed();
        penalty.addTo(factor);
        if (matrix.crossing().isPresent()) {
            return factoriseCrossed(factor, matrix.crossing().get(), held, pivots, workers);
        }
        int banded = matrix.bandedRows();
        boolean rotated = matrix.reach() > 0
                && penalty.touches(banded)
                && held.get(0, banded).isEmpty();
        if (rotated && !BandRotations.factorise(matrix, penalty, factor)) {
            pivots.markIndefinite();
        }
        boolean wide = factor.size() - banded >= WIDE_BORDER;
        factoriseRows(factor, rotated ? banded : 0, wide ? banded : factor.size(), pivots);
        if (wide) {
            double[] diagonal = factor.diagonal();
            Panels.eachRow(banded, factor.size(), workers, (unused, row) -> divideByBand(factor, row));
            BlockedFactor blocked = new BlockedFactor(factor, workers);
            blocked.takeOffBand();
            blocked.factoriseBorder(pivots, diagonal);
        }
        return new Cholesky(factor, pivots.isIndefinite(), null);
    }

    private static Cholesky factoriseCrossed(
            SymmetricMatrix factor, CrossTable table, BitSet held, Pivots pivots, Workers workers) {
        if (!held.get(0, table.levels()).isEmpty()) {
            throw new IllegalArgumentException("a level of a crossed factor cannot be held");
        }
        double[] diagonal = factor.diagonal();
        Optional<CrossedBand> band = CrossedBand.eliminate(factor, table, workers);
        new BlockedFactor(factor, workers).factoriseBorder(pivots, diagonal);
        return new Cholesky(factor, band.isEmpty() || pivots.isIndefinite(), band.orElse(null));
    }

    private static void divideByBand(SymmetricMatrix factor, int row) {
        eliminate(factor, factor.rows()[row], 0, 0, factor.bandedRows());
    }

    private static void factoriseRows(SymmetricMatrix factor, int from, int to, Pivots pivots) {
        int done = 0;
        for (int i = from; i < to; i++) {
            if (i >= factor.bandedRows() && (i - factor.bandedRows()) % 4 == 0) {
                done = i + 4 <= factor.size() ? eliminateFour(factor, i) : 0;
            }
            double[] row = factor.rows()[i];
            int first = factor.first(i);
            eliminate(factor, row, first, Math.max(first, done), i);
            double diagonal = row[i - first];
            row[i - first] = pivots.root(i, diagonal - Vectors.dot(row, 0, row, 0, i - first), diagonal);
        }
    }

    // Four full rows at once, up to the column of the first: each element of L is then loaded once for four products.
    private static int eliminateFour(SymmetricMatrix factor, int top) {
        double[] a = factor.rows()[top];
        double[] b = factor.rows()[top + 1];
        double[] c = factor.rows()[top + 2];
        double[] d = factor.rows()[top + 3];
        for (int j = 0; j < top; j++) {
            double[] above = factor.rows()[j];
            int first = factor.first(j);
            double restA = a[j];
            double restB = b[j];
            double restC = c[j];
            double restD = d[j];
            for (int k = first; k < j; k++) {
                double element = above[k - first];
                restA -= a[k] * element;
                restB -= b[k] * element;
                restC -= c[k] * element;
                restD -= d[k] * element;
            }
            double scale = above[j - first] == 0 ? 0 : 1 / above[j - first];
            a[j] = restA * scale;
            b[j] = restB * scale;
            c[j] = restC * scale;
            d[j] = restD * scale;
        }
        return top;
    }

    // Solves L x = b in place for the elements start to end - 1. The element first is x[0].
    private static void eliminate(SymmetricMatrix factor, double[] x, int first, int start, int end) {
        for (int j = start; j < end; j++) {
            double[] above = factor.rows()[j];
            int aboveFirst = factor.first(j);
            int from = Math.max(first, aboveFirst);
            double pivot = above[j - aboveFirst];
            x[j - first] = pivot == 0
                    ? 0
                    : (x[j - first] - Vectors.dot(x, from - first, above, from - aboveFirst, j - from)) / pivot;
        }
    }

    /** The number of rows, and of columns. */
    public int size() {
        return factor.size();
    }

    /** Whether the matrix had a direction of clearly negative curvature. Its factor is then of no use. */
    public boolean isIndefinite() {
        return indefinite;
    }

    /** The dropped columns. */
    public BitSet dropped() {
        BitSet dropped = new BitSet();
        for (int j = 0; j < size(); j++) {
            dropped.set(j, pivot(j) == 0);
        }
        return dropped;
    }

    /** The x of A x = b. */
    public double[] solve(double[] b) {
        double[] x = backward(whiten(b), new double[b.length]);
        if (crossed != null) {
            crossed.correct(x, b);
        }
        return x;
    }

    /** L⁻¹b, whose squared length is b'A⁻¹b. */
    public double[] whiten(double[] b) {
        double[] x = b.clone();
        int start = 0;
        while (start < x.length && x[start] == 0) {
            start++;
        }
        for (int j = start; j < x.length; j++) {
            int first = factor.first(j);
            int from = Math.max(first, start);
            x[j] = pivot(j) == 0
                    ? 0
                    : (x[j] - Vectors.dot(x, from, factor.rows()[j], from - first, j - from)) / pivot(j);
        }
        return x;
    }

    /** The logarithm of the determinant, without the dropped columns. */
    public double logDeterminant() {
        double sum = crossed == null ? 0 : crossed.excessLogDeterminant();
        for (int j = 0; j < size(); j++) {
            sum += pivot(j) == 0 ? 0 : 2 * Math.log(pivot(j));
        }
        return sum;
    }

    /**
     * A direction v with A v = 0 that involves every dropped column. A row x of a design is determined by the fitted
     * data when x'v is 0.
     */
    public double[] nullDirection() {
        double[] lengths = Arrays.stream(factor.rows())
                .mapToDouble(row -> Math.sqrt(Vectors.dot(row, row)))
                .toArray();
        double[] sorted =
                Arrays.stream(lengths).filter(length -> length > 0).sorted().toArray();
        double typical = sorted.length == 0 ? 1 : sorted[(sorted.length - 1) / 2];
        double[] free = new double[size()];
        // Irregular weights, so that two dropped columns cannot cancel.
        Arrays.setAll(free, j -> (2 + Math.sin(j)) / Math.max(1, lengths[j] / typical));
        return backward(new double[size()], free);
    }

    /** The direction v with A v = 0 that moves one dropped column by 1, and no other dropped column. */
    public double[] nullDirection(int dropped) {
        double[] free = new double[size()];
        free[dropped] = 1;
        return backward(new double[size()], free);
    }

    private double[] backward(double[] x, double[] ofDropped) {
        for (int j = x.length - 1; j >= 0; j--) {
            int first = factor.first(j);
            x[j] = pivot(j) == 0 ? ofDropped[j] : x[j] / pivot(j);
            Vectors.addTimes(x, first, factor.rows()[j], 0, j - first, -x[j]);
        }
        return x;
    }

    /** The elements of A⁻¹ for which A has room. For a dense A that is all of them. */
    public SymmetricMatrix inverse() {
        return inverse(ALONE);
    }

    /** The same on several threads, with the same bits. */
    public SymmetricMatrix inverse(Workers workers) {
        return factor.bandedRows() == 0 && size() >= WIDE_BORDER
                ? wholeInverse(workers)
                : SelectedInverse.of(factor, workers);
    }

    /** All of A⁻¹ as a dense matrix, even where A has a band. */
    public SymmetricMatrix wholeInverse(Workers workers) {
        return BlockedInverse.of(factor, 0, workers);
    }

    /** The diagonal of A⁻¹H, where A = H + S: each coefficient's degrees of freedom. */
    public double[] shares(SymmetricMatrix inverse, SymmetricMatrix information) {
        if (information.crossing().isEmpty()) {
            return inverse.diagonalOfProduct(information);
        }
        // The inverse has no room for the cross table, but A⁻¹H = I - A⁻¹S needs only its diagonal there.
        double[] shares = inverse.diagonalOfProduct(information.uncrossed());
        CrossedBand band = crossedBand().orElseThrow(CrossedBand::unsettled);
        for (int j = 0; j < information.bandedRows(); j++) {
            shares[j] = 1 - (band.diagonal(j) - information.get(j, j)) * inverse.get(j, j);
        }
        return shares;
    }

    /** The band, if two long factors cross in it. A factor that was loaded has only L. */
    public Optional<CrossedBand> crossedBand() {
        return Optional.ofNullable(crossed);
    }

    /** An element of L, for {@code row >= column}. */
    public double get(int row, int column) {
        return factor.get(row, column);
    }

    private double pivot(int j) {
        return factor.rows()[j][factor.rows()[j].length - 1];
    }

    /** The factor, for a model file. */
    public Node save() {
        return factor.save();
    }

    /** Reads what {@link #save} wrote. */
    public static Cholesky load(Node saved) {
        return new Cholesky(SymmetricMatrix.load(saved), false, null);
    }
}
