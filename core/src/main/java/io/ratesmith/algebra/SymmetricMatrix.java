package io.ratesmith.algebra;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.CrossTable;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A mutable symmetric matrix. Its leading rows may form a band, with the remaining rows as a dense border. That is the
 * shape of X'WX when one term is long (a spline with many knots, a factor with many levels), and it keeps time and
 * memory linear in that term's length. Two long factors share one band, and the few elements between them are kept apart.
 */
public final class SymmetricMatrix {
    private final int banded;
    private final int reach;

    // The lower triangle: rows[i] holds columns first(i) to i.
    private final double[][] rows;
    private final @Nullable CrossTable crossing;

    private SymmetricMatrix(int size, int banded, int reach) {
        this.banded = banded;
        this.reach = reach;
        this.crossing = null;
        this.rows = new double[size][];
        for (int row = 0; row < size; row++) {
            rows[row] = new double[row - first(row) + 1];
        }
    }

    private SymmetricMatrix(SymmetricMatrix original, @Nullable CrossTable crossing) {
        this.crossing = crossing;
        this.banded = original.banded;
        this.reach = original.reach;
        this.rows = new double[original.size()][];
        Arrays.setAll(rows, row -> original.rows[row].clone());
    }

    /** Zeros, with room for every element. */
    public static SymmetricMatrix dense(int size) {
        return new SymmetricMatrix(size, 0, 0);
    }

    /** Zeros, where the first {@code banded} rows have room only within {@code reach} of the diagonal. */
    @Internal
    public static SymmetricMatrix bordered(int size, int banded, int reach) {
        return new SymmetricMatrix(size, banded, reach);
    }

    /** A copy in which a diagonal band has further elements, which cannot be added to. */
    @Internal
    public SymmetricMatrix crossedBy(CrossTable table) {
        if (reach != 0 || table.levels() != banded) {
            throw new IllegalArgumentException("the cross table does not fit the band");
        }
        return new SymmetricMatrix(this, table);
    }

    /** The elements between the two factors of the band, if it has two. They are not among the {@link #rows}. */
    @Internal
    public Optional<CrossTable> crossing() {
        return Optional.ofNullable(crossing);
    }

    private void requireUncrossed() {
        if (crossing != null) {
            throw new UnsupportedOperationException("this is not offered where two long factors cross");
        }
    }

    /** The number of rows, and of columns. */
    public int size() {
        return rows.length;
    }

    /** The number of leading rows that form the band. */
    @Internal
    public int bandedRows() {
        return banded;
    }

    /** How far from the diagonal the band extends. */
    @Internal
    public int reach() {
        return reach;
    }

    /** The first column for which a row has room. */
    @Internal
    public int first(int row) {
        return row < banded ? Math.max(0, row - reach) : 0;
    }

    /** The lower triangle itself, whose row i holds the columns from {@code first(i)} to i. */
    @Internal
    public double[][] rows() {
        return rows;
    }

    /** An element; 0 outside the band. */
    public double get(int row, int column) {
        int lower = Math.max(row, column);
        int at = Math.min(row, column) - first(lower);
        if (at < 0) {
            return crossing == null ? 0 : crossing.get(row, column);
        }
        return rows[lower][at];
    }

    /** Adds to an element, and so to its mirror image. Only 0 can be added outside the band. */
    public void add(int row, int column, double value) {
        if (value != 0) {
            int lower = Math.max(row, column);
            rows[lower][Math.min(row, column) - first(lower)] += value;
        }
    }

    /** The sum of this and a matrix of the same shape, as a new one. */
    @Internal
    public SymmetricMatrix plus(SymmetricMatrix other) {
        other.requireUncrossed();
        SymmetricMatrix sum = copy();
        for (int row = 0; row < rows.length; row++) {
            Vectors.addTimes(sum.rows[row], 0, other.rows[row], 0, rows[row].length, 1);
        }
        return sum;
    }

    /** Adds a multiple of xx', where this matrix has room for it. */
    public void addSquare(double[] x, double weight) {
        for (int row = 0; row < rows.length; row++) {
            Vectors.addTimes(rows[row], 0, x, first(row), rows[row].length, weight * x[row]);
        }
    }

    /** The diagonal. */
    @Internal
    public double[] diagonal() {
        double[] diagonal = new double[size()];
        Arrays.setAll(diagonal, row -> rows[row][rows[row].length - 1]);
        return diagonal;
    }

    /** The diagonal of the product with a matrix whose shape fits within this one's. */
    @Internal
    public double[] diagonalOfProduct(SymmetricMatrix other) {
        other.requireUncrossed();
        double[] diagonal = new double[size()];
        for (int row = 0; row < diagonal.length; row++) {
            int first = other.first(row);
            int ownFirst = first(row);
            double[] own = rows[row];
            double[] others = other.rows[row];
            double sum = 0;
            for (int column = first; column < row; column++) {
                double product = own[column - ownFirst] * others[column - first];
                sum += product;
                diagonal[column] += product;
            }
            diagonal[row] = sum + own[row - ownFirst] * others[row - first];
        }
        return diagonal;
    }

    /** The matrix of some rows and columns, in the given order. Those of the band must come first, consecutively. */
    @Internal
    public SymmetricMatrix select(int... positions) {
        int inBand = (int) Arrays.stream(positions)
                .takeWhile(position -> position < banded)
                .count();
        if (crossing != null
                && inBand > 0
                && positions[0] < crossing.firstLevels()
                && positions[inBand - 1] >= crossing.firstLevels()) {
            requireUncrossed();
        }
        SymmetricMatrix part = new SymmetricMatrix(positions.length, inBand, inBand == 0 ? 0 : reach);
        for (int row = 0; row < positions.length; row++) {
            for (int column = part.first(row); column <= row; column++) {
                part.add(row, column, get(positions[row], positions[column]));
            }
        }
        return part;
    }

    /** Adds a multiple of one column to a vector. */
    @Internal
    public void addColumn(int column, double factor, double[] target) {
        Vectors.addTimes(target, first(column), rows[column], 0, rows[column].length, factor);
        for (int row = column + 1; row < rows.length; row = row < banded && row >= column + reach ? banded : row + 1) {
            target[row] += first(row) <= column ? factor * rows[row][column - first(row)] : 0;
        }
        if (crossing != null && column < banded) {
            crossing.addRow(column, factor, target);
        }
    }

    /** This matrix times a vector. */
    public double[] times(double[] vector) {
        double[] product = new double[size()];
        for (int row = 0; row < product.length; row++) {
            int first = first(row);
            product[row] += Vectors.dot(rows[row], 0, vector, first, row - first + 1);
            Vectors.addTimes(product, first, rows[row], 0, row - first, vector[row]);
        }
        for (int row = 0; crossing != null && row < banded; row++) {
            product[row] += crossing.times(row, vector);
        }
        return product;
    }

    /** A matrix of zeros with this shape. */
    @Internal
    public SymmetricMatrix zeros() {
        return new SymmetricMatrix(size(), banded, reach);
    }

    /** An independent copy. */
    public SymmetricMatrix copy() {
        return new SymmetricMatrix(this, crossing);
    }

    /** A copy without the {@link #crossing}. */
    @Internal
    public SymmetricMatrix uncrossed() {
        return new SymmetricMatrix(this, null);
    }

    /** The lower triangle, row by row. */
    @Internal
    public Node save() {
        requireUncrossed();
        return Node.builder()
                .put("banded_rows", banded)
                .put("reach", reach)
                .put("lower_triangle", Arrays.asList(rows), Node::of)
                .build();
    }

    /** Reads what {@link #save} wrote. */
    @Internal
    public static SymmetricMatrix load(Node saved) {
        List<Node> rows = saved.get("lower_triangle").asList();
        SymmetricMatrix matrix = bordered(
                rows.size(),
                saved.get("banded_rows").asInt(),
                saved.get("reach").asInt());
        Arrays.setAll(matrix.rows, row -> rows.get(row).asNumbers(matrix.rows[row].length));
        return matrix;
    }
}
