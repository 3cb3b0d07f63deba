package io.ratesmith.design;

import static io.ratesmith.design.Quad.SIZE;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import java.util.List;

/**
 * The part of X'WX that has a {@link Quad} on one side, and a quad or a short block on the other. The rows go in tiles,
 * so each is looked up once for all its products. Each fixed run of rows has sums of its own, and
 * these are added in order.
 */
final class QuadProducts {
    // Long enough to pay for fetching a table of sums, and short enough for two quads to stay in the second-level
    // cache.
    private static final int TILE = 8192;
    private static final int SHORTEST_RUN = 8 * TILE;
    private static final int MOST_RUNS = 32;

    private final List<Quad> quads;
    private final List<Block> blocks;

    QuadProducts(List<Quad> quads, List<Block> blocks) {
        this.quads = quads;
        this.blocks = blocks;
    }

    void addTo(SymmetricMatrix gram, double[] weights, Workers workers) {
        int runs = quads.isEmpty() ? 0 : Math.max(1, Math.min(MOST_RUNS, weights.length / SHORTEST_RUN));
        List<double[][][]> sums = workers.map(
                runs,
                run -> sums(weights, (int) ((long) run * weights.length / runs), (int)
                        ((run + 1L) * weights.length / runs)));
        for (double[][][] ofRun : sums) {
            for (int a = 0; a < quads.size(); a++) {
                int[] columns = quads.get(a).positions();
                for (int b = 0; b < blocks.size(); b++) {
                    add(gram, blocks.get(b).positions(), columns, ofRun[a][b], false);
                }
                for (int b = 0; b <= a; b++) {
                    add(gram, quads.get(b).positions(), columns, ofRun[a][blocks.size() + b], a == b);
                }
            }
        }
    }

    private static void add(SymmetricMatrix gram, int[] rows, int[] columns, double[] product, boolean isSquare) {
        for (int i = 0; i < rows.length && rows[i] >= 0; i++) {
            for (int j = 0; j < (isSquare ? i + 1 : columns.length) && columns[j] >= 0; j++) {
                gram.add(rows[i], columns[j], product[i * columns.length + j]);
            }
        }
    }

    // For each quad, its products with each block, and then with each quad up to itself.
    private double[][][] sums(double[] weights, int from, int to) {
        double[][][] sums = new double[quads.size()][][];
        for (int a = 0; a < sums.length; a++) {
            sums[a] = new double[blocks.size() + a + 1][];
            for (int b = 0; b < sums[a].length; b++) {
                int rows = b < blocks.size()
                        ? blocks.get(b).size()
                        : quads.get(b - blocks.size()).positions().length;
                sums[a][b] = new double[rows * quads.get(a).positions().length];
            }
        }
        int tile = Math.min(TILE, to - from);
        double[][] values = new double[quads.size()][SIZE * tile];
        int[][] firsts = new int[quads.size()][tile];
        double[] weighted = new double[SIZE * tile];
        for (int start = from; start < to; start += TILE) {
            int count = Math.min(TILE, to - start);
            for (int a = 0; a < sums.length; a++) {
                int width = quads.get(a).positions().length;
                quads.get(a).read(start, count, values[a], firsts[a]);
                weigh(values[a], weights, start, count, weighted);
                for (int b = 0; b < blocks.size(); b++) {
                    addByCode(blocks.get(b).codes().ofRow(), start, count, weighted, firsts[a], width, sums[a][b]);
                }
                for (int b = 0; b <= a; b++) {
                    double[] product = sums[a][blocks.size() + b];
                    if (product.length == SIZE * SIZE) {
                        addHalf(values[b], 0, weighted, count, product);
                        addHalf(values[b], 2, weighted, count, product);
                    } else {
                        addByColumn(values[b], firsts[b], weighted, firsts[a], count, width, product);
                    }
                }
            }
        }
        for (int a = 0; a < sums.length; a++) {
            for (int b = 0; b < blocks.size(); b++) {
                sums[a][b] = blocks.get(b).fold(sums[a][b], quads.get(a).positions().length);
            }
        }
        return sums;
    }

    private static void weigh(double[] values, double[] weights, int from, int count, double[] weighted) {
        for (int i = 0; i < count; i++) {
            double weight = weights[from + i];
            weighted[SIZE * i] = weight * values[SIZE * i];
            weighted[SIZE * i + 1] = weight * values[SIZE * i + 1];
            weighted[SIZE * i + 2] = weight * values[SIZE * i + 2];
            weighted[SIZE * i + 3] = weight * values[SIZE * i + 3];
        }
    }

    private static void addByCode(
            int[] codes, int from, int count, double[] weighted, int[] firsts, int width, double[] byCode) {
        for (int i = 0; i < count; i++) {
            int at = SIZE * i;
            addFour(
                    byCode,
                    codes[from + i] * width + firsts[i],
                    1,
                    weighted[at],
                    weighted[at + 1],
                    weighted[at + 2],
                    weighted[at + 3]);
        }
    }

    private static void addByColumn(
            double[] left,
            int[] leftFirsts,
            double[] right,
            int[] rightFirsts,
            int count,
            int width,
            double[] product) {
        for (int i = 0; i < count; i++) {
            double a = right[SIZE * i];
            double b = right[SIZE * i + 1];
            double c = right[SIZE * i + 2];
            double d = right[SIZE * i + 3];
            int at = leftFirsts[i] * width + rightFirsts[i];
            addFour(product, at, left[SIZE * i], a, b, c, d);
            addFour(product, at + width, left[SIZE * i + 1], a, b, c, d);
            addFour(product, at + 2 * width, left[SIZE * i + 2], a, b, c, d);
            addFour(product, at + 3 * width, left[SIZE * i + 3], a, b, c, d);
        }
    }

    private static void addFour(double[] target, int at, double factor, double a, double b, double c, double d) {
        target[at] += factor * a;
        target[at + 1] += factor * b;
        target[at + 2] += factor * c;
        target[at + 3] += factor * d;
    }

    // Where both quads have just four columns, two rows of their product at a time are summed in registers.
    private static void addHalf(double[] left, int top, double[] right, int count, double[] product) {
        double upperA = 0;
        double upperB = 0;
        double upperC = 0;
        double upperD = 0;
        double lowerA = 0;
        double lowerB = 0;
        double lowerC = 0;
        double lowerD = 0;
        for (int at = 0; at < SIZE * count; at += SIZE) {
            double upper = left[at + top];
            double lower = left[at + top + 1];
            upperA += upper * right[at];
            upperB += upper * right[at + 1];
            upperC += upper * right[at + 2];
            upperD += upper * right[at + 3];
            lowerA += lower * right[at];
            lowerB += lower * right[at + 1];
            lowerC += lower * right[at + 2];
            lowerD += lower * right[at + 3];
        }
        addFour(product, SIZE * top, 1, upperA, upperB, upperC, upperD);
        addFour(product, SIZE * (top + 1), 1, lowerA, lowerB, lowerC, lowerD);
    }
}
