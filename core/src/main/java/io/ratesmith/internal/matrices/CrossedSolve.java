package io.ratesmith.internal.matrices;

import io.ratesmith.internal.numbers.CrossTable;
import java.util.Arrays;

/**
 * Solves Kx = b, where K = [D₁ C; C' D₂]. The first factor is eliminated, and the second follows by conjugate gradients
 * on D₂ - C'D₁⁻¹C, which is never formed. Several right sides share each pass over the cross table, with the numbers of
 * one level side by side.
 */
final class CrossedSolve {
    /** This many numbers fill a cache line, and their sums fit in registers. */
    static final int TOGETHER = 8;

    // The square of the residual that is left, as a share of that of the right side. Both are scaled by the precisions.
    private static final double TOLERANCE = 1e-20;

    private final double[] diagonal;
    private final double[] precisions;
    private final CrossTable table;
    private final int split;
    private final int width;
    private final double[] solution;
    private final double[] residual;
    private final double[] direction;
    // K times the direction.
    private final double[] image;
    private boolean positive = true;

    /**
     * Solves for up to {@link #TOGETHER} right sides, of which only the levels' elements are read.
     *
     * @param precisions roughly 1 over the diagonal of K⁻¹, as the preconditioner
     */
    CrossedSolve(double[] diagonal, double[] precisions, CrossTable table, double[]... rightSides) {
        this.diagonal = diagonal;
        this.precisions = precisions;
        this.table = table;
        this.split = table.firstLevels();
        this.width = rightSides.length == 1 ? 1 : TOGETHER;
        this.solution = new double[diagonal.length * width];
        this.residual = new double[solution.length];
        this.direction = new double[solution.length];
        this.image = new double[solution.length];
        for (int side = 0; side < rightSides.length; side++) {
            for (int level = 0; level < diagonal.length; level++) {
                residual[level * width + side] = rightSides[side][level];
            }
        }
        solve();
    }

    double[] solution(int side) {
        return ofSide(solution, side);
    }

    /** b - Kx. */
    double[] residual(int side) {
        return ofSide(residual, side);
    }

    private double[] ofSide(double[] all, int side) {
        double[] own = new double[diagonal.length];
        Arrays.setAll(own, level -> all[level * width + side]);
        return own;
    }

    /** Whether K curved upwards in every direction that was tried. */
    boolean isPositive() {
        return positive;
    }

    private void solve() {
        double[] limits = scaledSquares(0);
        Arrays.setAll(limits, side -> TOLERANCE * limits[side]);
        eliminateFirst();
        double[] squares = scaledSquares(split);
        double[] memory = new double[width];
        for (int sweep = 0; positive && isAnyAbove(squares, limits); sweep++) {
            if (sweep == CrossedBand.MOST_SWEEPS) {
                throw CrossedBand.unsettled();
            }
            turn(memory);
            move(lengths(squares, limits));
            double[] earlier = squares;
            squares = scaledSquares(split);
            for (int side = 0; side < width; side++) {
                memory[side] = earlier[side] > limits[side] ? squares[side] / earlier[side] : 0;
            }
        }
    }

    // From here on the first factor's equations hold, so its part of the residual and of the image stays 0.
    private void eliminateFirst() {
        for (int at = 0; at < split * width; at++) {
            solution[at] = residual[at] / diagonal[at / width];
            residual[at] = 0;
        }
        for (int level = split; level < diagonal.length; level++) {
            addPartners(level, solution, -1, residual);
        }
    }

    private static boolean isAnyAbove(double[] squares, double[] limits) {
        for (int side = 0; side < squares.length; side++) {
            if (squares[side] > limits[side]) {
                return true;
            }
        }
        return false;
    }

    // A new direction for the second factor, the first factor's best answer to it, and K times both.
    private void turn(double[] memory) {
        for (int level = split; level < diagonal.length; level++) {
            for (int side = 0; side < width; side++) {
                int at = level * width + side;
                direction[at] = residual[at] / precisions[level] + memory[side] * direction[at];
                image[at] = diagonal[level] * direction[at];
            }
        }
        Arrays.fill(direction, 0, split * width, 0);
        for (int level = 0; level < split; level++) {
            addPartners(level, direction, -1 / diagonal[level], direction);
        }
        for (int level = split; level < diagonal.length; level++) {
            addPartners(level, direction, 1, image);
        }
    }

    private double[] lengths(double[] squares, double[] limits) {
        double[] lengths = new double[width];
        for (int side = 0; side < width; side++) {
            double curvature = 0;
            for (int at = split * width + side; at < image.length; at += width) {
                curvature += direction[at] * image[at];
            }
            if (squares[side] > limits[side]) {
                positive &= curvature > 0;
                lengths[side] = squares[side] / curvature;
            }
        }
        return lengths;
    }

    private void move(double[] lengths) {
        for (int start = 0; start < solution.length; start += width) {
            for (int side = 0; side < width; side++) {
                solution[start + side] += lengths[side] * direction[start + side];
                residual[start + side] -= lengths[side] * image[start + side];
            }
        }
    }

    private double[] scaledSquares(int firstLevel) {
        double[] squares = new double[width];
        for (int level = firstLevel; level < diagonal.length; level++) {
            for (int side = 0; side < width; side++) {
                double value = residual[level * width + side];
                squares[side] += value * value / precisions[level];
            }
        }
        return squares;
    }

    // Adds a multiple of a level's row of the cross table, times the source, to that level of the target.
    private void addPartners(int level, double[] source, double multiple, double[] target) {
        if (width == 1) {
            target[level] += multiple * table.times(level, source);
            return;
        }
        int[] partners = table.partners();
        double[] values = table.values();
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        double sum4 = 0;
        double sum5 = 0;
        double sum6 = 0;
        double sum7 = 0;
        int end = table.starts()[level + 1];
        for (int cell = table.starts()[level]; cell < end; cell++) {
            int from = partners[cell] * TOGETHER;
            double value = values[cell];
            sum0 += value * source[from];
            sum1 += value * source[from + 1];
            sum2 += value * source[from + 2];
            sum3 += value * source[from + 3];
            sum4 += value * source[from + 4];
            sum5 += value * source[from + 5];
            sum6 += value * source[from + 6];
            sum7 += value * source[from + 7];
        }
        int to = level * TOGETHER;
        target[to] += multiple * sum0;
        target[to + 1] += multiple * sum1;
        target[to + 2] += multiple * sum2;
        target[to + 3] += multiple * sum3;
        target[to + 4] += multiple * sum4;
        target[to + 5] += multiple * sum5;
        target[to + 6] += multiple * sum6;
        target[to + 7] += multiple * sum7;
    }
}
