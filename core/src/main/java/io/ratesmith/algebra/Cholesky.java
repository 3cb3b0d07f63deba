package io.ratesmith.algebra;

import io.ratesmith.Node;
import io.ratesmith.internal.Vectors;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The factor L of A = LL', which keeps the band of A and finds aliased columns as it goes. A column that the earlier
 * ones explain is <em>dropped</em>, as R drops it: its part of every solution is 0. A pivot is judged against its own
 * diagonal element, which is the same as scaling every column to length 1 first.
 */
public final class Cholesky {
    private static final double SMALLEST_PIVOT = 1e-16;
    private static final double CLEARLY_NEGATIVE = -1e-7;

    // A dropped column has 0 on the diagonal, and keeps the row that expresses it in the earlier columns.
    private final SymmetricMatrix factor;
    private final boolean indefinite;

    private Cholesky(SymmetricMatrix factor, boolean indefinite) {
        this.factor = factor;
        this.indefinite = indefinite;
    }

    /** Drops the held columns, and each of which less than {@code tolerance} of the squared length is unexplained. */
    public static Cholesky dropping(SymmetricMatrix matrix, BitSet held, double tolerance) {
        return factorise(matrix, SumOfSquares.NONE, held, tolerance, false);
    }

    /** The same for A = matrix + S. */
    public static Cholesky dropping(SymmetricMatrix matrix, SumOfSquares penalty, BitSet held, double tolerance) {
        return factorise(matrix, penalty, held, tolerance, false);
    }

    /**
     * The factor of A = matrix + S that drops just the held columns. A vanishing pivot is raised to rounding level, and
     * so gives a huge variance.
     */
    public static Cholesky keeping(SymmetricMatrix matrix, SumOfSquares penalty, BitSet held) {
        return factorise(matrix, penalty, held, SMALLEST_PIVOT, true);
    }

    private static Cholesky factorise(
            SymmetricMatrix matrix, SumOfSquares penalty, BitSet held, double tolerance, boolean raise) {
        SymmetricMatrix factor = matrix.copy();
        penalty.addTo(factor);
        boolean rotated = matrix.reach() > 0
                && penalty.touches(matrix.bandedRows())
                && held.get(0, matrix.bandedRows()).isEmpty();
        boolean indefinite = rotated && !BandRotations.factorise(matrix, penalty, factor);
        for (int i = rotated ? matrix.bandedRows() : 0; i < factor.size(); i++) {
            double[] row = factor.rows[i];
            int first = factor.first(i);
            eliminate(factor, row, first, i);
            double diagonal = row[i - first];
            double pivot = diagonal - Vectors.dot(row, 0, row, 0, i - first);
            double least = Math.max(tolerance * Math.abs(diagonal), Double.MIN_NORMAL);
            indefinite |= !held.get(i) && !(pivot >= CLEARLY_NEGATIVE * Math.abs(diagonal));
            row[i - first] = held.get(i) || !(raise || pivot > least) ? 0 : Math.sqrt(Math.max(pivot, least));
        }
        return new Cholesky(factor, indefinite);
    }

    // Solves L x = b in place for the elements first to end - 1, which start at x[0].
    private static void eliminate(SymmetricMatrix factor, double[] x, int first, int end) {
        for (int j = first; j < end; j++) {
            double[] above = factor.rows[j];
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
        return backward(whiten(b), new double[b.length]);
    }

    /** L⁻¹b, whose squared length is b'A⁻¹b. */
    public double[] whiten(double[] b) {
        double[] x = b.clone();
        eliminate(factor, x, 0, x.length);
        return x;
    }

    /** The logarithm of the determinant, without the dropped columns. */
    public double logDeterminant() {
        double sum = 0;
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
        double[] lengths = Arrays.stream(factor.rows)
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

    private double[] backward(double[] x, double[] ofDropped) {
        for (int j = x.length - 1; j >= 0; j--) {
            int first = factor.first(j);
            x[j] = pivot(j) == 0 ? ofDropped[j] : x[j] / pivot(j);
            Vectors.addTimes(x, first, factor.rows[j], 0, j - first, -x[j]);
        }
        return x;
    }

    /** The elements of A⁻¹ for which A has room, by Takahashi's recurrence. For a dense A that is all of them. */
    public SymmetricMatrix inverse() {
        SymmetricMatrix inverse = factor.zeros();
        int[] below = new int[size() - factor.bandedRows() + factor.reach()];
        double[] multipliers = new double[below.length];
        for (int j = size() - 1; j >= 0; j--) {
            if (pivot(j) == 0) {
                continue;
            }
            int count = 0;
            for (int i = j + 1; i < Math.min(factor.bandedRows(), j + factor.reach() + 1); i++) {
                below[count++] = i;
            }
            int inBand = count;
            for (int i = Math.max(j + 1, factor.bandedRows()); i < size(); i++) {
                below[count++] = i;
            }
            for (int k = 0; k < count; k++) {
                multipliers[k] = -factor.get(below[k], j) / pivot(j);
            }
            double[] column = times(inverse, below, inBand, count, multipliers);
            for (int k = 0; k < count; k++) {
                inverse.add(below[k], j, column[k]);
            }
            inverse.add(j, j, 1 / (pivot(j) * pivot(j)) + Vectors.dot(column, multipliers));
        }
        return inverse;
    }

    // The submatrix on the given rows times a vector. The rows after the first inBand are consecutive.
    private static double[] times(SymmetricMatrix matrix, int[] rows, int inBand, int count, double[] vector) {
        double[] product = new double[count];
        for (int k = 0; k < count; k++) {
            for (int m = 0; m < Math.min(inBand, k + 1); m++) {
                double element = matrix.get(rows[k], rows[m]);
                product[k] += element * vector[m];
                product[m] += m == k ? 0 : element * vector[k];
            }
            if (k >= inBand) {
                double[] row = matrix.rows[rows[k]];
                product[k] += Vectors.dot(row, rows[inBand], vector, inBand, k - inBand + 1);
                Vectors.addTimes(product, inBand, row, rows[inBand], k - inBand, vector[k]);
            }
        }
        return product;
    }

    /** An element of L, for {@code row >= column}. */
    public double get(int row, int column) {
        return factor.get(row, column);
    }

    private double pivot(int j) {
        return factor.rows[j][factor.rows[j].length - 1];
    }

    /** The factor, for a model file. */
    public Node save() {
        return factor.save();
    }

    /** Reads what {@link #save} wrote. */
    public static Cholesky load(Node saved) {
        return new Cholesky(SymmetricMatrix.load(saved), false);
    }
}
