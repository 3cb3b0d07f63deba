package io.ratesmith.fitting.internal;

import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Members;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** The rows of [X Z], where X is a design and Z has a column for each level of the rated terms. */
final class JointRows {
    // A term with more distinct rows than this is read from the design each time, to spare memory.
    private static final int MOST_TABULATED = 100_000;

    // The groups are shared among the threads in this many parts. No sum depends on it.
    private static final int PARTS = 8;

    private final JointLayout layout;
    private final Design design;
    private final int[] cellOfRow;
    private final int[] ratedTerms;
    private final int[][] levelsByTerm;
    private final List<Tabulated> tabulated = new ArrayList<>();
    private final List<Columns> untabulated = new ArrayList<>();
    private int mostCodes;

    /**
     * Leaves out the columns of X before {@code firstColumn}.
     *
     * @param cellOfRow for each row, its row in the design
     * @param levelsOf for a rated term, the level of each row; -1 for an unseen one, which has no column
     */
    JointRows(JointLayout layout, Design design, int firstColumn, int[] cellOfRow, IntFunction<int[]> levelsOf) {
        this.layout = layout;
        this.design = design;
        this.cellOfRow = cellOfRow;
        this.ratedTerms = layout.ratedTerms();
        Predictor predictor = layout.predictor();
        levelsByTerm = new int[predictor.terms().size()][];
        for (int term : ratedTerms) {
            levelsByTerm[term] = levelsOf.apply(term);
        }
        for (int term = 0; term < predictor.terms().size(); term++) {
            int start = predictor.start(term);
            Columns columns = new Columns(Math.max(firstColumn, start), start + predictor.width(term));
            Codes codes = design.codes().get(term);
            if (columns.from < columns.to && codes.count() > MOST_TABULATED) {
                untabulated.add(columns);
            } else if (columns.from < columns.to) {
                tabulated.add(tabulate(codes, columns));
            }
        }
    }

    /** The rows of a design whose cells are not merged. */
    static JointRows of(JointLayout layout, Design design, int firstColumn) {
        int[] rows = new int[design.rowCount()];
        Arrays.setAll(rows, row -> row);
        return new JointRows(layout, design, firstColumn, rows, design::levels);
    }

    private Tabulated tabulate(Codes codes, Columns columns) {
        int[] examples = codes.firstRows();
        SparseVector[] rows = new SparseVector[examples.length];
        int stride = 0;
        for (int code = 0; code < rows.length; code++) {
            rows[code] = examples[code] < 0 ? SparseVector.ZERO : columns.of(design.row(examples[code]));
            stride = Math.max(stride, rows[code].count());
        }
        int[] positions = new int[rows.length * stride];
        double[] values = new double[positions.length];
        Arrays.fill(positions, columns.from);
        for (int code = 0; code < rows.length; code++) {
            System.arraycopy(rows[code].positions(), 0, positions, code * stride, rows[code].count());
            System.arraycopy(rows[code].values(), 0, values, code * stride, rows[code].count());
        }
        mostCodes = Math.max(mostCodes, codes.count());
        return new Tabulated(codes, stride, positions, values);
    }

    /** The level of each row under a rated term. */
    int[] levels(int term) {
        return levelsByTerm[term];
    }

    /** Adds one row of X. */
    void addCoefficients(int row, SparseVector.Sum sum) {
        int cell = cellOfRow[row];
        for (Tabulated term : tabulated) {
            int start = term.codes.ofRow()[cell] * term.stride;
            for (int at = start; at < start + term.stride; at++) {
                sum.add(term.positions[at], term.values[at]);
            }
        }
        addUntabulated(cell, 1, sum);
    }

    private void addUntabulated(int cell, double factor, SparseVector.Sum sum) {
        if (!untabulated.isEmpty()) {
            double[] dense = design.row(cell);
            for (Columns columns : untabulated) {
                sum.add(columns.of(dense), factor);
            }
        }
    }

    private void addCoefficients(int[] rows, double[] factors, Totals totals, SparseVector.Sum sum) {
        int[] cells = new Codes(cellOfRow, design.rowCount()).select(rows).ofRow();
        double[] dense = new double[layout.coefficients()];
        for (Tabulated term : tabulated) {
            totals.add(term.codes.select(cells).ofRow(), factors);
            totals.drainInto(dense, term);
        }
        sum.add(SparseVector.of(dense, 0, dense.length), 1);
        for (int i = 0; i < cells.length && !untabulated.isEmpty(); i++) {
            addUntabulated(cells[i], factors[i], sum);
        }
    }

    /**
     * Hands Σ weight × row of each group to a reader, on several threads.
     *
     * @param groups the group of each row; -1 for none
     * @param terms the rated terms whose columns are wanted
     */
    void sumByGroup(Codes groups, double[] weights, int[] terms, Reader reader) {
        Members members = Members.of(groups);
        design.workers().each(PARTS, part -> {
            SparseVector.Sum sum = new SparseVector.Sum(layout.size());
            Totals totals = new Totals(mostCodes);
            for (int group = part; group < groups.count(); group += PARTS) {
                int[] rows = members.of(group);

                double[] factors = Vectors.select(weights, rows);
                addCoefficients(rows, factors, totals, sum);
                for (int term : terms) {
                    for (int i = 0; i < rows.length; i++) {
                        int level = levelsByTerm[term][rows[i]];
                        if (level >= 0) {
                            sum.add(layout.position(term, level), factors[i]);
                        }
                    }
                }
                reader.read(group, sum.take());
            }
        });
    }

    /** Receives the sum of one group. */
    @FunctionalInterface
    interface Reader {
        void read(int group, SparseVector sum);
    }

    /** A term's code in each cell, and {@code stride} elements for each code, padded with zeros. */
    private record Tabulated(Codes codes, int stride, int[] positions, double[] values) {
        void addTo(double[] dense, int code, double factor) {
            for (int at = code * stride; at < (code + 1) * stride; at++) {
                dense[positions[at]] += factor * values[at];
            }
        }
    }

    /** The weight of each code of a term within one group. A group has far fewer codes than rows, and a curve's row is long. */
    private static final class Totals {
        private final double[] ofCode;
        private final boolean[] isPresent;
        private final int[] present;
        private int count;

        Totals(int codes) {
            ofCode = new double[codes];
            isPresent = new boolean[codes];
            present = new int[codes];
        }

        void add(int[] codes, double[] factors) {
            for (int i = 0; i < codes.length; i++) {
                int code = codes[i];
                if (!isPresent[code]) {
                    isPresent[code] = true;
                    present[count++] = code;
                }
                ofCode[code] += factors[i];
            }
        }

        void drainInto(double[] dense, Tabulated term) {
            for (int i = 0; i < count; i++) {
                int code = present[i];
                term.addTo(dense, code, ofCode[code]);
                ofCode[code] = 0;
                isPresent[code] = false;
            }
            count = 0;
        }
    }

    private record Columns(int from, int to) {
        SparseVector of(double[] row) {
            return SparseVector.of(row, from, to);
        }
    }
}
