package io.ratesmith.internal.matrices;

import io.ratesmith.Workers;
import io.ratesmith.internal.numbers.CrossTable;
import java.util.Arrays;

/**
 * Solves KX = B for several columns at once, where K = [D₁ C; C' D₂]. The first factor is eliminated, and the second
 * follows by conjugate gradients on D₂ - C'D₁⁻¹C, which is never formed. A matrix here has a row for each level.
 */
final class CrossedSolve {
    // The square of the residual that is left, as a share of that of the right side. Both are scaled by the precisions.
    private static final double TOLERANCE = 1e-20;

    private final double[] diagonal;
    private final double[] precisions;
    private final CrossTable table;
    private final Workers workers;
    private final int split;
    private final int width;
    private final double[][] solution;

    // These three use only the second factor's rows, but for the first factor's response to the direction.
    private final double[][] residual;
    private final double[][] direction;
    private final double[][] image;
    private boolean positive = true;

    /** @param precisions roughly 1 over the diagonal of K⁻¹, as the preconditioner */
    CrossedSolve(double[] diagonal, double[] precisions, CrossTable table, double[][] right, Workers workers) {
        this.diagonal = diagonal;
        this.precisions = precisions;
        this.table = table;
        this.workers = workers;
        this.split = table.firstLevels();
        this.width = right[0].length;
        this.solution = new double[diagonal.length][width];
        this.direction = new double[diagonal.length][width];
        this.residual = new double[diagonal.length][];
        this.image = new double[diagonal.length][];
        solve(right);
    }

    double[][] solution() {
        return solution;
    }

    /** A level's row of B - KX, for a level of the second factor. That of the first is 0. */
    double[] residual(int level) {
        return residual[level];
    }

    /** Whether K curved upwards in every direction that was tried. */
    boolean isPositive() {
        return positive;
    }

    private void solve(double[][] right) {
        eliminateFirst(right);
        Panels.eachRow(split, diagonal.length, workers, (sum, level) -> {
            residual[level] = right[level].clone();
            image[level] = new double[width];
            addPartners(level, solution, -1, residual[level], sum);
        });
        double[] limits = scaledSquares(right, 0);
        Arrays.setAll(limits, column -> TOLERANCE * limits[column]);
        double[] squares = scaledSquares(residual, split);
        double[] memory = new double[width];
        for (int sweep = 0; positive && isAnyAbove(squares, limits); sweep++) {
            if (sweep == CrossedBand.MOST_SWEEPS) {
                throw CrossedBand.unsettled();
            }
            turn(memory);
            move(lengths(squares, limits));
            double[] earlier = squares;
            squares = scaledSquares(residual, split);
            for (int column = 0; column < width; column++) {
                memory[column] = earlier[column] > limits[column] ? squares[column] / earlier[column] : 0;
            }
        }
    }

    private void eliminateFirst(double[][] right) {
        for (int level = 0; level < split; level++) {
            for (int column = 0; column < width; column++) {
                solution[level][column] = right[level][column] / diagonal[level];
            }
        }
    }

    private static boolean isAnyAbove(double[] squares, double[] limits) {
        for (int column = 0; column < squares.length; column++) {
            if (squares[column] > limits[column]) {
                return true;
            }
        }
        return false;
    }

    // A new direction for the second factor, the first factor's best answer to it, and K times both.
    private void turn(double[] memory) {
        for (int level = split; level < diagonal.length; level++) {
            for (int column = 0; column < width; column++) {
                direction[level][column] =
                        residual[level][column] / precisions[level] + memory[column] * direction[level][column];
                image[level][column] = diagonal[level] * direction[level][column];
            }
        }
        Panels.eachRow(0, split, workers, (sum, level) -> {
            Arrays.fill(direction[level], 0);
            addPartners(level, direction, -1 / diagonal[level], direction[level], sum);
        });
        Panels.eachRow(
                split, diagonal.length, workers, (sum, level) -> addPartners(level, direction, 1, image[level], sum));
    }

    private double[] lengths(double[] squares, double[] limits) {
        double[] curvatures = new double[width];
        for (int level = split; level < diagonal.length; level++) {
            for (int column = 0; column < width; column++) {
                curvatures[column] += direction[level][column] * image[level][column];
            }
        }
        double[] lengths = new double[width];
        for (int column = 0; column < width; column++) {
            if (squares[column] > limits[column]) {
                positive &= curvatures[column] > 0;
                lengths[column] = squares[column] / curvatures[column];
            }
        }
        return lengths;
    }

    private void move(double[] lengths) {
        for (int level = 0; level < diagonal.length; level++) {
            for (int column = 0; column < width; column++) {
                solution[level][column] += lengths[column] * direction[level][column];
            }
        }
        for (int level = split; level < diagonal.length; level++) {
            for (int column = 0; column < width; column++) {
                residual[level][column] -= lengths[column] * image[level][column];
            }
        }
    }

    private double[] scaledSquares(double[][] matrix, int firstLevel) {
        double[] squares = new double[width];
        for (int level = firstLevel; level < diagonal.length; level++) {
            double variance = 1 / precisions[level];
            for (int column = 0; column < width; column++) {
                squares[column] += variance * matrix[level][column] * matrix[level][column];
            }
        }
        return squares;
    }

    // Adds a multiple of one level's row of the cross table, times a matrix.
    private void addPartners(int level, double[][] matrix, double multiple, double[] target, RowSum sum) {
        int[] partners = table.partners();
        double[] values = table.values();
        sum.begin(target, 0, width);
        for (int cell = table.starts()[level]; cell < table.starts()[level + 1]; cell++) {
            sum.add(matrix[partners[cell]], multiple * values[cell]);
        }
        sum.finish();
    }
}
