package io.ratesmith.design;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** X'WX as weighted cross-tabulations. Each pair of blocks is one task, which alone writes its part of the result. */
final class CrossProducts {
    private static final int LARGEST_JOINED_TABLE = 160;
    private static final int STRETCH = 512;
    private static final long LARGEST_SCRATCH = 1 << 22;

    private final List<Block> blocks;
    private final List<Pair> pairs = new ArrayList<>();

    CrossProducts(List<Block> terms, int rows) {
        blocks = joinSmall(terms);
        for (int i = 0; i < blocks.size(); i++) {
            for (int j = 0; j < i; j++) {
                pairs.add(cheapest(blocks.get(i), blocks.get(j), rows));
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> -pair.cost));
    }

    /** The design's blocks, with small ones joined: fewer blocks mean fewer passes over the rows. */
    List<Block> blocks() {
        return blocks;
    }

    void addTo(SymmetricMatrix gram, double[] weights, Workers workers) {
        workers.each(pairs.size() + blocks.size(), task -> {
            if (task < pairs.size()) {
                addPair(pairs.get(task), weights, gram);
            } else {
                addSquare(blocks.get(task - pairs.size()), weights, gram);
            }
        });
    }

    private static List<Block> joinSmall(List<Block> terms) {
        List<Block> joined = new ArrayList<>();
        for (Block block : terms.stream()
                .filter(term -> term.width() > 0)
                .sorted(Comparator.comparingInt(term -> -term.size()))
                .toList()) {
            int partner = joined.size() - 1;
            while (partner >= 0 && (long) joined.get(partner).size() * block.size() > LARGEST_JOINED_TABLE) {
                partner--;
            }
            if (partner < 0) {
                joined.add(block);
            } else {
                joined.set(partner, joined.get(partner).join(block));
            }
        }
        return joined;
    }

    private static Pair cheapest(Block first, Block second, double rows) {
        List<Pair> ways = new ArrayList<>();
        ways.add(new Pair(first, second, Way.BY_ROW, rows * first.stride() * (1 + 1.5 * second.stride())));
        for (Block a : List.of(first, second)) {
            Block b = a.positions()[0] == first.positions()[0] ? second : first;
            double cells = (double) a.size() * b.size();
            double mixed = (double) a.size() * b.width();
            double folding = 0.5 * mixed * (1 + a.stride());
            if (mixed <= LARGEST_SCRATCH) {
                ways.add(new Pair(a, b, Way.BY_CODE, 1.5 * rows * b.stride() + folding));
                if (cells <= LARGEST_SCRATCH) {
                    ways.add(new Pair(a, b, Way.BY_BOTH_CODES, rows + cells * (1 + b.stride()) + folding));
                }
            }
        }
        return Collections.min(ways, Comparator.comparingDouble(Pair::cost));
    }

    private static void addSquare(Block block, double[] weights, SymmetricMatrix gram) {
        double[] sums = block.codes().sums(weights);
        int stride = block.stride();
        for (int code = 0; code < sums.length; code++) {
            for (int i = code * stride; i < (code + 1) * stride; i++) {
                double weighted = sums[code] * block.values()[i];
                int row = block.positions()[block.columns()[i]];
                for (int j = code * stride; j <= i; j++) {
                    gram.add(row, block.positions()[block.columns()[j]], weighted * block.values()[j]);
                }
            }
        }
    }

    private static void addPair(Pair pair, double[] weights, SymmetricMatrix gram) {
        Block a = pair.a;
        Block b = pair.b;
        double[] product = switch (pair.way) {
            case BY_ROW -> byRow(a, b, weights);
            case BY_CODE -> fold(a, byCode(a, b, weights), b.width());
            case BY_BOTH_CODES -> fold(a, byBothCodes(a, b, weights), b.width());
        };
        for (int i = 0; i < a.width(); i++) {
            for (int j = 0; j < b.width(); j++) {
                gram.add(a.positions()[i], b.positions()[j], product[i * b.width() + j]);
            }
        }
    }

    // Rows go in short stretches, with one flat loop for each pair of non-zeros: that is what compiles well.
    private static double[] byRow(Block a, Block b, double[] weights) {
        double[] product = new double[a.width() * b.width()];
        int[] starts = new int[STRETCH];
        double[] factors = new double[STRETCH];
        for (int from = 0; from < weights.length; from += STRETCH) {
            int count = Math.min(STRETCH, weights.length - from);
            for (int slot = 0; slot < a.stride(); slot++) {
                gatherSlot(a, slot, from, count, weights, b.width(), starts, factors);
                addRows(b, from, count, starts, 0, 1, factors, product);
            }
        }
        return product;
    }

    private static void gatherSlot(
            Block block, int slot, int from, int count, double[] weights, int width, int[] starts, double[] factors) {
        int[] codes = block.codes().ofRow();
        for (int i = 0; i < count; i++) {
            int at = codes[from + i] * block.stride() + slot;
            starts[i] = block.columns()[at] * width;
            factors[i] = weights[from + i] * block.values()[at];
        }
    }

    // For each code of a, the weighted sum of b's rows.
    private static double[] byCode(Block a, Block b, double[] weights) {
        double[] mixed = new double[a.size() * b.width()];
        for (int from = 0; from < weights.length; from += STRETCH) {
            int count = Math.min(STRETCH, weights.length - from);
            addRows(b, from, count, a.codes().ofRow(), from, b.width(), weights, mixed);
        }
        return mixed;
    }

    // Adds row from + i of a block, times factors[first + i], to the target at starts[first + i] * spacing.
    private static void addRows(
            Block block, int from, int count, int[] starts, int first, int spacing, double[] factors, double[] target) {
        int[] codes = block.codes().ofRow();
        int[] columns = block.columns();
        double[] values = block.values();
        int stride = block.stride();
        int slot = 0;
        // A spline's four non-zeros share their cache lines, so they go together.
        for (; slot + 4 <= stride; slot += 4) {
            for (int i = 0; i < count; i++) {
                int at = codes[from + i] * stride + slot;
                int start = starts[first + i] * spacing;
                double factor = factors[first + i];
                target[start + columns[at]] += factor * values[at];
                target[start + columns[at + 1]] += factor * values[at + 1];
                target[start + columns[at + 2]] += factor * values[at + 2];
                target[start + columns[at + 3]] += factor * values[at + 3];
            }
        }
        for (; slot < stride; slot++) {
            for (int i = 0; i < count; i++) {
                int at = codes[from + i] * stride + slot;
                target[starts[first + i] * spacing + columns[at]] += factors[first + i] * values[at];
            }
        }
    }

    // The same, through a two-way table of the weights.
    private static double[] byBothCodes(Block a, Block b, double[] weights) {
        double[] table = tabulate(a.codes().ofRow(), b.codes().ofRow(), a.size(), b.size(), weights);
        double[] mixed = new double[a.size() * b.width()];
        for (int codeA = 0; codeA < a.size(); codeA++) {
            for (int codeB = 0; codeB < b.size(); codeB++) {
                b.addRow(codeB, table[codeA * b.size() + codeB], mixed, codeA * b.width());
            }
        }
        return mixed;
    }

    private static double[] tabulate(int[] codesA, int[] codesB, int sizeA, int sizeB, double[] weights) {
        double[] table = new double[sizeA * sizeB];
        for (int row = 0; row < weights.length; row++) {
            table[codesA[row] * sizeB + codesB[row]] += weights[row];
        }
        return table;
    }

    private static double[] fold(Block a, double[] mixed, int width) {
        double[] product = new double[a.width() * width];
        for (int at = 0; at < a.size() * a.stride(); at++) {
            Vectors.addTimes(product, a.columns()[at] * width, mixed, at / a.stride() * width, width, a.values()[at]);
        }
        return product;
    }

    private enum Way {
        BY_ROW,
        BY_CODE,
        BY_BOTH_CODES
    }

    private record Pair(Block a, Block b, Way way, double cost) {}
}
