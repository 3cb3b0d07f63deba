package io.ratesmith.design;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The design matrix X of a predictor on some rows. It offers products with X, and never builds it: each term is a code
 * per row into a small table of its distinct basis rows. Every product has the same bits on any number of threads.
 */
public final class Design {
    private static final double UNDETERMINED = 1e-6;

    private final List<CodedTerm> terms;
    private final Layout layout;
    private final ThinLevels thinLevels;
    private final int rowCount;
    private final Workers workers;
    private volatile @Nullable CrossProducts crossProducts;

    Design(List<CodedTerm> terms, Layout layout, ThinLevels thinLevels, int rowCount, Workers workers) {
        this.thinLevels = thinLevels;
        this.terms = terms;
        this.layout = layout;
        this.rowCount = rowCount;
        this.workers = workers;
    }

    /** The number of rows. */
    public int rowCount() {
        return rowCount;
    }

    /** The number of coefficients. */
    public int columnCount() {
        return layout.size;
    }

    /** Whether X'WX is stored with a band. */
    @Internal
    public boolean hasBand() {
        return layout.hasBand();
    }

    /** The threads on which this design works. */
    public Workers workers() {
        return workers;
    }

    /** The same design, on other threads. */
    public Design on(Workers others) {
        Design moved = new Design(terms, layout, thinLevels, rowCount, others);
        moved.crossProducts = crossProducts;
        return moved;
    }

    /** The known part of the linear predictor in each row. It is NaN where a number that a term needs is missing. */
    public double[] offsets() {
        double[] offsets = new double[rowCount];
        for (CodedTerm term : terms) {
            if (!Vectors.isZero(term.offsets())) {
                CrossProducts.addCoded(term.offsets(), term.block().codes().ofRow(), 0, rowCount, offsets, 0);
            }
        }
        return offsets;
    }

    /** Xβ, without the offsets. */
    public double[] times(double[] coefficients) {
        double[] product = new double[rowCount];
        Product stretches = product(coefficients);
        workers.blocks(rowCount, (from, to) -> stretches.addTo(from, to, product, from));
        return product;
    }

    /** The same where the terms all but cancel. The rounding of each product and of each sum is added back at the end. */
    double[] timesExactly(double[] coefficients) {
        double[] weights = layout.toBasis(coefficients);
        double[] product = new double[rowCount];
        BasisRow x = new BasisRow(
                terms.stream().mapToInt(term -> term.block().stride()).sum());
        for (int row = 0; row < rowCount; row++) {
            read(row, x);
            double sum = 0;
            double lost = 0;
            for (int i = 0; i < x.count; i++) {
                double part = x.values[i] * weights[x.columns[i]];
                double next = sum + part;
                double added = next - sum;
                lost += Math.fma(x.values[i], weights[x.columns[i]], -part) + ((sum - (next - added)) + (part - added));
                sum = next;
            }
            product[row] = sum + lost;
        }
        return product;
    }

    /** Xβ, to be read a stretch of rows at a time. */
    @Internal
    public Product product(double[] coefficients) {
        return crossProducts().product(layout.toBasis(coefficients));
    }

    /** X'v, for a value per row. */
    public double[] transposeTimes(double[] values) {
        double[] product = new double[layout.basisSize];
        crossProducts().writeSums(values, product, workers);
        return layout.fromBasis(product);
    }

    /** X'WX, for a weight per row. */
    public SymmetricMatrix gram(double[] weights) {
        SymmetricMatrix gram = layout.zerosByBasisFunction();
        crossProducts().addTo(gram, weights, workers);
        return crossProducts().withCrossTable(layout.fromBasis(gram), weights, workers);
    }

    /** x'Σx for each row x: the variance of its linear predictor, when Σ is the covariance of the coefficients. */
    public double[] quadraticForms(SymmetricMatrix covariance) {
        SymmetricMatrix sigma = layout.toBasis(covariance);
        double[] forms = new double[rowCount];
        int nonZeros = terms.stream().mapToInt(term -> term.block().stride()).sum();
        workers.blocks(rowCount, (from, to) -> {
            BasisRow x = new BasisRow(nonZeros);
            for (int row = from; row < to; row++) {
                read(row, x);
                double sum = 0;
                for (int i = 0; i < x.count; i++) {
                    double below = 0;
                    for (int j = 0; j < i; j++) {
                        below += sigma.get(x.columns[i], x.columns[j]) * x.values[j];
                    }
                    sum += x.values[i] * (2 * below + sigma.get(x.columns[i], x.columns[i]) * x.values[i]);
                }
                forms[row] = Math.max(0, sum);
            }
        });
        return forms;
    }

    /** One row of X. */
    public double[] row(int row) {
        double[] dense = new double[layout.basisSize];
        for (CodedTerm term : terms) {
            Block block = term.block();
            if (block.width() > 0) {
                block.addRow(block.codes().ofRow()[row], 1, dense, block.positions()[0]);
            }
        }
        return layout.fromBasis(dense);
    }

    private void read(int row, BasisRow x) {
        x.count = 0;
        for (CodedTerm term : terms) {
            Block block = term.block();
            int start = block.codes().ofRow()[row] * block.stride();
            for (int at = start; at < start + block.stride(); at++) {
                if (block.values()[at] != 0) {
                    x.set(block.positions()[block.columns()[at]], block.values()[at]);
                }
            }
        }
    }

    /** The design of some rows. */
    @Internal
    public Design select(int[] rows) {
        return new Design(
                workers.map(terms.size(), t -> terms.get(t).select(rows)), layout, thinLevels, rows.length, workers);
    }

    /** For each row, its line in the rate table of the term at this position in the predictor; or -1. */
    @Internal
    public int[] levels(int term) {
        return terms.get(term)
                .block()
                .codes()
                .recode(terms.get(term).levels(), 0)
                .ofRow();
    }

    /** The sum of a value per row, for each of the {@code levels} lines in a term's rate table. */
    @Internal
    public double[] sumsByLevel(int term, int levels, double[] values) {
        double[] byCode = terms.get(term).block().codes().sums(values);
        int[] levelOfCode = terms.get(term).levels();
        double[] sums = new double[levels];
        for (int code = 0; code < byCode.length; code++) {
            if (levelOfCode[code] >= 0) {
                sums[levelOfCode[code]] += byCode[code];
            }
        }
        return sums;
    }

    /** For each term, codes that are equal where its basis, offset and level are. */
    @Internal
    public List<Codes> codes() {
        return terms.stream().map(term -> term.block().codes()).toList();
    }

    /** Warns of the rows that a fit with dropped columns does not determine, but for those on its thin levels. */
    @Internal
    public void reportUndetermined(double[] nullDirection, Table table, Notices notices) {
        BitSet explained = thinLevels.rowsOf(this);
        double[] free = times(nullDirection);
        double[] offsets = offsets();
        int[] rows = IntStream.range(0, free.length)
                .filter(row -> Math.abs(free[row]) > UNDETERMINED && !Double.isNaN(offsets[row]) && !explained.get(row))
                .toArray();
        if (rows.length > 0) {
            notices.warn(
                    Reason.ALIASED,
                    table.at(rows, ""),
                    "the fit had no data on the level or combination in " + Words.count(rows.length, "row")
                            + ". An aliased coefficient counts as 0 there",
                    "Check these rows, or merge levels");
        }
    }

    private CrossProducts crossProducts() {
        CrossProducts known = crossProducts;
        if (known == null) {
            known = new CrossProducts(terms.stream().map(CodedTerm::block).toList(), rowCount, layout.bandColumns());
            crossProducts = known;
        }
        return known;
    }

    /** The product of a design with some coefficients. */
    @FunctionalInterface
    @Internal
    public interface Product {
        /** Adds its rows from {@code from} up to {@code to} to the elements of {@code target} from {@code start} on. */
        void addTo(int from, int to, double[] target, int start);
    }
}
