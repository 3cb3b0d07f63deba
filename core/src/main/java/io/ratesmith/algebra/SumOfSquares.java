package io.ratesmith.algebra;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A quadratic ‖Rβ‖² = β'Sβ, held as the sparse rows of R. Rounding S = R'R would lose half the digits of a spline's
 * penalty, which is why R is kept. Immutable.
 */
public final class SumOfSquares {
    /** The sum of no squares. */
    public static final SumOfSquares NONE = new SumOfSquares(List.of());

    private final List<Part> parts;

    private SumOfSquares(List<Part> parts) {
        this.parts = parts;
    }

    /** The sum of the squares of some weighted sums of coefficients. */
    public static SumOfSquares of(List<Row> rows) {
        return new SumOfSquares(List.of(new Part(List.copyOf(rows), 0, 1)));
    }

    /** Σ dⱼβⱼ². */
    public static SumOfSquares diagonal(double... diagonal) {
        return of(IntStream.range(0, diagonal.length)
                .filter(j -> diagonal[j] != 0)
                .mapToObj(j -> new Row(j, Math.sqrt(diagonal[j])))
                .toList());
    }

    /** The sum of several. */
    @Internal
    public static SumOfSquares sum(List<SumOfSquares> terms) {
        return new SumOfSquares(
                terms.stream().flatMap(term -> term.parts.stream()).toList());
    }

    /** This quadratic times a strength, with its coefficients moved up by {@code shift}. */
    @Internal
    public SumOfSquares placed(int shift, double strength) {
        return new SumOfSquares(parts.stream()
                .map(part -> new Part(part.rows, part.shift + shift, part.strength * strength))
                .toList());
    }

    /** β'Sβ. */
    public double value(double[] coefficients) {
        double sum = 0;
        for (Part part : parts) {
            for (Row row : part.rows) {
                double value = row.times(coefficients, part.shift);
                sum += part.strength * value * value;
            }
        }
        return sum;
    }

    /** Sβ. */
    public double[] times(double[] coefficients) {
        double[] product = new double[coefficients.length];
        for (Part part : parts) {
            for (Row row : part.rows) {
                double factor = part.strength * row.times(coefficients, part.shift);
                Vectors.addTimes(product, part.shift + row.first, row.weights, 0, row.weights.length, factor);
            }
        }
        return product;
    }

    /** Adds S to a matrix. */
    public void addTo(SymmetricMatrix matrix) {
        for (Part part : parts) {
            for (Row row : part.rows) {
                int first = part.shift + row.first;
                for (int i = 0; i < row.weights.length; i++) {
                    for (int j = 0; j <= i; j++) {
                        matrix.add(first + i, first + j, part.strength * row.weights[i] * row.weights[j]);
                    }
                }
            }
        }
    }

    /** The trace of SM. */
    @Internal
    public double trace(SymmetricMatrix matrix) {
        double sum = 0;
        for (Part part : parts) {
            for (Row row : part.rows) {
                sum += part.strength * row.through(matrix, part.shift, row, part.shift);
            }
        }
        return sum;
    }

    /** The trace of SMTM, where T is the other's matrix. */
    @Internal
    public double trace(SymmetricMatrix matrix, SumOfSquares other) {
        double sum = 0;
        for (Part left : parts) {
            for (Part right : other.parts) {
                for (Row row : left.rows) {
                    for (Row second : right.rows) {
                        double value = row.through(matrix, left.shift, second, right.shift);
                        sum += left.strength * right.strength * value * value;
                    }
                }
            }
        }
        return sum;
    }

    /** Whether any square involves one of the first {@code columns} coefficients. */
    @Internal
    public boolean touches(int columns) {
        return parts.stream().anyMatch(part -> part.shift < columns && !part.rows.isEmpty());
    }

    /** The rows of R that start among the first {@code columns} coefficients, placed and scaled. */
    @Internal
    public List<Row> rowsBefore(int columns) {
        List<Row> found = new ArrayList<>();
        for (Part part : parts) {
            for (Row row : part.rows) {
                if (part.shift + row.first < columns) {
                    found.add(new Row(part.shift + row.first, Vectors.times(row.weights, Math.sqrt(part.strength))));
                }
            }
        }
        return found;
    }

    /**
     * A row of R: weights on consecutive coefficients.
     *
     * @param first the position of the first of them
     * @param weights the weights, which are not copied
     */
    public record Row(int first, double... weights) {
        private double times(double[] coefficients, int shift) {
            return Vectors.dot(weights, 0, coefficients, shift + first, weights.length);
        }

        private double through(SymmetricMatrix matrix, int shift, Row other, int otherShift) {
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                for (int j = 0; j < other.weights.length; j++) {
                    sum += weights[i] * other.weights[j] * matrix.get(shift + first + i, otherShift + other.first + j);
                }
            }
            return sum;
        }
    }

    private record Part(List<Row> rows, int shift, double strength) {}
}
