package io.ratesmith.design;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The products with a design. X'WX is made of weighted cross-tabulations: each pair of blocks is one task, which alone
 * writes its part of the result. Numbers and splines with many values go to {@link QuadProducts}.
 */
final class CrossProducts {
    // A two-way table of two such blocks stays in the second-level cache. It must also be short beside the rows.
    private static final int LARGEST_JOINED_TABLE = 256;
    private static final int LEAST_JOINED_TABLE = 160;
    private static final int ROWS_PER_CELL = 8;
    private static final int STRETCH = 512;
    private static final long LARGEST_SCRATCH = 1 << 22;

    // From these sizes on, a table of numbers or of a spline is too long to tabulate against, and a block to sum quads
    // by.
    private static final int LONG_NUMBERS = 256;
    private static final int LONG_SPLINE = 1024;
    private static final int LONG_BLOCK = 1024;
    // A quad's products with itself are dense, so one of more columns stays a block.
    private static final int WIDEST_QUAD = 64;

    // The blocks that are read through their tables, with small ones joined: fewer blocks mean fewer passes.
    private final List<Block> blocks;
    private final List<Block> numberBlocks = new ArrayList<>();
    private final int rows;
    private final int bandColumns;
    private volatile @Nullable Plan plan;

    /**
     * How X'WX is summed. It is made on first use, as scoring needs none of it.
     *
     * @param squares the blocks that are no quads
     */
    private record Plan(
            List<Quad.Numbers> numbers,
            QuadProducts quads,
            List<Pair> pairs,
            List<Block> squares,
            Optional<LongPair> longPair) {}

    /** @param bandColumns the basis functions that lie in the band of X'WX, which has no room for a product of two terms */
    CrossProducts(List<Block> terms, int rows, int bandColumns) {
        this.bandColumns = bandColumns;
        List<Block> others = new ArrayList<>();
        for (Block term : terms) {
            boolean isNumber = term.width() == 1 && term.stride() == 1 && term.size() > LONG_NUMBERS;
            (isNumber ? numberBlocks : others).add(term);
        }
        // A lone number would leave three quarters of its quad empty.
        if (numberBlocks.size() == 1) {
            others.add(numberBlocks.remove(0));
        }
        this.blocks = joinSmall(others, (int)
                Math.max(LEAST_JOINED_TABLE, Math.min(LARGEST_JOINED_TABLE, Math.sqrt((double) rows / ROWS_PER_CELL))));
        this.rows = rows;
    }

    /** Xβ, for given weights of the basis functions. It has the same bits with and without a plan. */
    Design.Product product(double[] weights) {
        Plan known = plan;
        List<Block> coded = new ArrayList<>(blocks);
        coded.addAll(known == null ? numberBlocks : List.of());
        List<double[]> tables =
                coded.stream().map(block -> block.tableTimes(weights)).toList();
        List<int[]> codes = coded.stream().map(block -> block.codes().ofRow()).toList();
        List<Quad.Numbers> numbers = known == null ? List.of() : known.numbers;
        return (from, to, target, start) -> {
            int b = 0;
            for (; b + 1 < coded.size(); b += 2) {
                addTwo(tables.get(b), codes.get(b), tables.get(b + 1), codes.get(b + 1), from, to, target, start);
            }
            if (b < coded.size()) {
                addCoded(tables.get(b), codes.get(b), from, to, target, start);
            }
            for (Quad.Numbers quad : numbers) {
                quad.addProduct(weights, from, to, target, start);
            }
        };
    }

    static void addCoded(double[] table, int[] codes, int from, int to, double[] target, int start) {
        for (int row = from; row < to; row++) {
            target[start + row - from] += table[codes[row]];
        }
    }

    // Stores are what such a loop waits for, and this takes half as many.
    private static void addTwo(
            double[] first,
            int[] firstCodes,
            double[] second,
            int[] secondCodes,
            int from,
            int to,
            double[] target,
            int start) {
        for (int row = from; row < to; row++) {
            target[start + row - from] = target[start + row - from] + first[firstCodes[row]] + second[secondCodes[row]];
        }
    }

    /** Writes X'v by basis function. */
    void writeSums(double[] values, double[] product, Workers workers) {
        List<Quad.Numbers> numbers = numberBlocks.isEmpty() ? List.of() : plan(workers).numbers;
        workers.each(numbers.size() + blocks.size(), task -> {
            if (task < numbers.size()) {
                numbers.get(task).writeSums(values, product);
                return;
            }
            Block block = blocks.get(task - numbers.size());
            double[] sums = block.columnSums(block.codes().sums(values));
            for (int column = 0; column < sums.length; column++) {
                product[block.positions()[column]] = sums[column];
            }
        });
    }

    void addTo(SymmetricMatrix gram, double[] weights, Workers workers) {
        Plan known = plan(workers);
        workers.each(known.pairs.size() + known.squares.size(), task -> {
            if (task < known.pairs.size()) {
                addPair(known.pairs.get(task), weights, gram);
            } else {
                addSquare(known.squares.get(task - known.pairs.size()), weights, gram);
            }
        });
        known.quads.addTo(gram, weights, workers);
    }

    /** X'WX with the sparse table of two long factors, if the band holds two. */
    SymmetricMatrix withCrossTable(SymmetricMatrix gram, double[] weights, Workers workers) {
        return plan(workers)
                .longPair
                .map(pair -> gram.crossedBy(pair.sums(weights)))
                .orElse(gram);
    }

    private synchronized Plan plan(Workers workers) {
        Plan known = plan;
        if (known == null) {
            known = planned(workers);
            plan = known;
        }
        return known;
    }

    private Plan planned(Workers workers) {
        List<Quad.Numbers> numbers = workers.map(
                (numberBlocks.size() + Quad.SIZE - 1) / Quad.SIZE,
                quad -> Quad.Numbers.of(
                        numberBlocks.subList(Quad.SIZE * quad, Math.min(numberBlocks.size(), Quad.SIZE * (quad + 1))),
                        rows));
        List<Quad> quads = new ArrayList<>(numbers);
        List<Block> inQuads = new ArrayList<>(numberBlocks);
        List<Block> squares = new ArrayList<>();
        for (Block block : blocks) {
            Optional<Quad> spline = block.size() > LONG_SPLINE && block.width() <= WIDEST_QUAD && !isInBand(block)
                    ? Quad.Spline.of(block)
                    : Optional.empty();
            spline.ifPresent(quads::add);
            (spline.isPresent() ? inQuads : squares).add(block);
        }
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < squares.size(); i++) {
            Block block = squares.get(i);
            squares.subList(0, i).stream()
                    .filter(earlier -> !isInBand(block) || !isInBand(earlier))
                    .forEach(earlier -> pairs.add(cheapest(block, earlier, rows)));
            if (block.size() > LONG_BLOCK) {
                inQuads.forEach(other -> pairs.add(cheapest(block, other, rows)));
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> -pair.cost));
        List<Block> shortBlocks =
                squares.stream().filter(block -> block.size() <= LONG_BLOCK).toList();
        return new Plan(
                numbers, new QuadProducts(quads, shortBlocks), pairs, squares, LongPair.among(blocks, bandColumns));
    }

    private boolean isInBand(Block block) {
        return block.positions()[0] < bandColumns;
    }

    private List<Block> joinSmall(List<Block> terms, int largest) {
        List<Block> joined = new ArrayList<>();
        for (Block block : terms.stream()
                .filter(term -> term.width() > 0)
                .sorted(Comparator.comparingInt(term -> -term.size()))
                .toList()) {
            int partner = isInBand(block) ? -1 : joined.size() - 1;
            while (partner >= 0
                    && ((long) joined.get(partner).size() * block.size() > largest || isInBand(joined.get(partner)))) {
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
            case BY_CODE -> a.fold(byCode(a, b, weights), b.width());
            case BY_BOTH_CODES -> a.fold(byBothCodes(a, b, weights), b.width());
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

    private enum Way {
        BY_ROW,
        BY_CODE,
        BY_BOTH_CODES
    }

    private record Pair(Block a, Block b, Way way, double cost) {}
}
