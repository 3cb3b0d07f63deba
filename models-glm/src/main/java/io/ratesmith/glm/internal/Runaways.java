package io.ratesmith.glm.internal;

import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.Partitioned;
import io.ratesmith.internal.Vectors;
import io.ratesmith.internal.Words;
import io.ratesmith.spi.Link;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Where the likelihood has no maximum, further steps keep pushing some means to the edge of their range. This finds
 * them, and names the levels or the rows.
 *
 * @param nextStep one more Newton step from the optimum
 * @param support the values at whose ends a mean can come to rest
 * @param atRest the change in a linear predictor below which a cell has stopped
 */
record Runaways(Family family, double[] coefficients, double[] nextStep, Range support, double atRest) {
    // One more Newton step moves a mean at a true optimum by about 1e-10 of its residual.
    private static final double STILL_MOVING = 0.05;

    /** The number of running cells, and the number of them whose linear predictor is small. */
    double[] count(Shard shard) {
        BitSet running = running(shard.cells());
        double[] predictors = running.isEmpty() ? new double[0] : shard.cells().predictors(coefficients);
        return new double[] {
            running.cardinality(),
            (double) running.stream()
                    .filter(cell -> Math.abs(predictors[cell]) < 1)
                    .count()
        };
    }

    private BitSet running(Cells cells) {
        BitSet running = new BitSet();
        double[] changes = cells.design().times(nextStep);
        if (Vectors.dot(changes, changes) < atRest * atRest) {
            return running;
        }
        double[] predictors = cells.predictors(coefficients);
        Link link = family.link();
        for (int cell = 0; cell < changes.length; cell++) {
            double y = cells.y()[cell];
            if (Math.abs(changes[cell]) > atRest && !support.isInside(y)) {
                double move = Math.abs(link.slope(predictors[cell]) * changes[cell]);
                running.set(cell, move > STILL_MOVING * Math.abs(y - link.mean(predictors[cell])));
            }
        }
        return running;
    }

    void report(Partitioned<Shard> shards, Predictor predictor, Notices notices) {
        Map<Integer, BitSet> explaining = new TreeMap<>();
        for (int term = 0; term < predictor.terms().size(); term++) {
            if (predictor.terms().get(term).isCategorical() && predictor.width(term) > 0) {
                explaining.put(
                        term,
                        reportLevels(shards, term, predictor.terms().get(term), new TreeMap<>(explaining), notices));
            }
        }
        shards.tryReduce(shard -> separated(shard, explaining), Separated::plus)
                .filter(found -> found.rows > 0)
                .ifPresent(
                        found -> notices.warn(
                                found.place + ": separation. The terms predict " + Words.count(found.rows, "row")
                                        + " perfectly, so some coefficients have no finite estimate and"
                                        + " must not be used to price. Drop or band the term that does it, or add a ridge penalty."));
    }

    /** Warns of the running levels that lie wholly at one edge, and returns them. */
    private BitSet reportLevels(
            Partitioned<Shard> shards, int position, Term term, Map<Integer, BitSet> earlier, Notices notices) {
        ByLevel found = shards.reduce(shard -> byLevel(shard.cells(), position, earlier), ByLevel::plus);
        BitSet without = (BitSet) found.running.clone();
        without.andNot(found.aboveLower);
        BitSet always = (BitSet) found.running.clone();
        always.andNot(found.belowUpper);
        warn(term, without, "no claims or events, so the fitted rate there runs to 0", notices);
        warn(term, always, "an event in every row, so the fitted probability there runs to 1", notices);
        without.or(always);
        return without;
    }

    private ByLevel byLevel(Cells cells, int term, Map<Integer, BitSet> earlier) {
        int[] levels = cells.design().levels(term);
        ByLevel found = new ByLevel(new BitSet(), new BitSet(), new BitSet());
        unexplained(cells, earlier).stream().forEach(cell -> found.running.set(levels[cell]));
        for (int cell = 0; cell < levels.length; cell++) {
            if (cells.y()[cell] > support.lower()) {
                found.aboveLower.set(levels[cell]);
            }
            if (cells.y()[cell] != support.upper()) {
                found.belowUpper.set(levels[cell]);
            }
        }
        return found;
    }

    private BitSet unexplained(Cells cells, Map<Integer, BitSet> explaining) {
        BitSet running = running(cells);
        explaining.forEach((term, explained) -> {
            int[] levels = cells.design().levels(term);
            Arrays.stream(running.stream().toArray())
                    .filter(cell -> explained.get(levels[cell]))
                    .forEach(running::clear);
        });
        return running;
    }

    private Separated separated(Shard shard, Map<Integer, BitSet> explaining) {
        BitSet running = unexplained(shard.cells(), explaining);
        int[] cellOfRow = shard.cells().ofRow().ofRow();
        int[] rows = IntStream.range(0, cellOfRow.length)
                .filter(row -> running.get(cellOfRow[row]))
                .toArray();
        return new Separated(shard.table().place(rows, ""), rows.length);
    }

    private static void warn(Term term, BitSet found, String fault, Notices notices) {
        if (!found.isEmpty()) {
            List<Level> levels = term.levels();
            List<String> labels = found.stream()
                    .mapToObj(level -> Words.quoted(levels.get(level).label()))
                    .toList();
            notices.warn(term.name() + ": " + Words.list(labels) + (labels.size() == 1 ? " has " : " have ") + fault
                    + " and must not be used to price. Merge levels with group(), or add a ridge penalty.");
        }
    }

    /** The levels that have a running cell, a response above the lower edge, and one below the upper edge. */
    private record ByLevel(BitSet running, BitSet aboveLower, BitSet belowUpper) {
        ByLevel plus(ByLevel other) {
            return new ByLevel(
                    either(running, other.running),
                    either(aboveLower, other.aboveLower),
                    either(belowUpper, other.belowUpper));
        }

        private static BitSet either(BitSet first, BitSet second) {
            BitSet both = (BitSet) first.clone();
            both.or(second);
            return both;
        }
    }

    private record Separated(String place, long rows) {
        Separated plus(Separated later) {
            return new Separated(rows > 0 ? place : later.place, rows + later.rows);
        }
    }
}
