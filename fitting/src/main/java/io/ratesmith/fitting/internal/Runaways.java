package io.ratesmith.fitting.internal;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Link;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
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

    /** The running cells that have no claims. */
    BitSet runningToZero(Cells cells) {
        BitSet running = running(cells);
        for (int cell : running.stream().toArray()) {
            running.set(cell, cells.y()[cell] <= support.lower());
        }
        return running;
    }

    /**
     * Warns of what still runs once the gaps are filled.
     *
     * @return the thin levels, with those whose rate runs to 0
     */
    ThinLevels report(Partitioned<Shard> shards, Predictor predictor, Gaps gaps, Notices notices) {
        double[] filled = gaps.filling().apply(coefficients);
        Partitioned<Running> running = shards.map(shard -> split(shard, filled));
        ThinLevels thin = gaps.thinLevels();
        Map<Integer, BitSet> explaining = new TreeMap<>();
        Map<Integer, BitSet> named = new TreeMap<>();
        for (int position = 0; position < predictor.terms().size(); position++) {
            Term term = predictor.terms().get(position);
            named.put(position, gaps.thinLevels().linesOf(position));
            if (term.isCategorical() && predictor.width(position) > 0) {
                ByLevel found = byLevel(running, position, new TreeMap<>(explaining));
                BitSet without = found.runningBut(found.aboveLower);
                BitSet always = found.runningBut(found.belowUpper);
                thin = thin.and(position, without, ThinLevels.Rule.ZERO).and(position, always, ThinLevels.Rule.ONE);
                explaining.put(position, ByLevel.either(without, always));
            }
        }
        named.values().removeIf(BitSet::isEmpty);
        rows(running, some -> some.unexplained(some.still, explaining))
                .ifPresent(found -> notices.warn(
                        Reason.SEPARATION,
                        found.place,
                        "separation. The terms predict " + Words.count(found.rows, "row")
                                + " perfectly, so some coefficients have no finite estimate and "
                                + ThinLevels.UNFIT_TO_PRICE,
                        "Drop or band the term that does it, or add a ridge penalty with a given lambda"));
        rows(running, some -> some.unexplained(some.lifted, named))
                .ifPresent(found -> notices.warn(
                        Reason.THIN_LEVEL,
                        found.place,
                        "the terms single out " + Words.count(found.rows, "row")
                                + " without claims, and would price them at about 0. The coefficients that do so are given the relativity 1 instead",
                        "Drop or band the term, or add a ridge penalty with a given lambda"));
        return thin;
    }

    // A mean that has run to 0 is lifted by many powers of ten, or not at all.
    private Running split(Shard shard, double[] filled) {
        Cells cells = shard.cells();
        BitSet still = running(cells);
        BitSet lifted = new BitSet();
        double[] before = cells.predictors(coefficients);
        double[] after = cells.predictors(filled);
        Link link = family.link();
        still.stream()
                .filter(cell -> link.mean(after[cell]) > 2 * link.mean(before[cell]))
                .forEach(lifted::set);
        still.andNot(lifted);
        return new Running(shard, still, lifted);
    }

    private ByLevel byLevel(Partitioned<Running> running, int term, Map<Integer, BitSet> earlier) {
        return running.reduce(some -> byLevel(some, term, earlier), ByLevel::plus);
    }

    private ByLevel byLevel(Running running, int term, Map<Integer, BitSet> earlier) {
        Cells cells = running.shard.cells();
        int[] levels = cells.design().levels(term);
        ByLevel found = new ByLevel(new BitSet(), new BitSet(), new BitSet());
        running.unexplained(running.still, earlier).stream().forEach(cell -> found.running.set(levels[cell]));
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

    private static Optional<Separated> rows(Partitioned<Running> running, Partitioned.Task<Running, BitSet> cells) {
        return running.tryReduce(some -> some.rowsOf(cells.apply(some)), Separated::plus)
                .filter(found -> found.rows > 0);
    }

    /** The running cells of a shard: those that still run, and those that the filling of gaps has lifted. */
    private record Running(Shard shard, BitSet still, BitSet lifted) {
        /** Those of some cells that are on none of the given lines, by term. */
        BitSet unexplained(BitSet cells, Map<Integer, BitSet> explaining) {
            BitSet rest = (BitSet) cells.clone();
            explaining.forEach((term, explained) -> {
                int[] levels = shard.cells().design().levels(term);
                cells.stream().filter(cell -> explained.get(levels[cell])).forEach(rest::clear);
            });
            return rest;
        }

        Separated rowsOf(BitSet cells) {
            int[] cellOfRow = shard.cells().ofRow().ofRow();
            int[] rows = IntStream.range(0, cellOfRow.length)
                    .filter(row -> cells.get(cellOfRow[row]))
                    .toArray();
            return new Separated(shard.table().at(rows, ""), rows.length);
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

        BitSet runningBut(BitSet levels) {
            BitSet rest = (BitSet) running.clone();
            rest.andNot(levels);
            return rest;
        }

        static BitSet either(BitSet first, BitSet second) {
            BitSet both = (BitSet) first.clone();
            both.or(second);
            return both;
        }
    }

    private record Separated(Place place, long rows) {
        Separated plus(Separated later) {
            return new Separated(rows > 0 ? place : later.place, rows + later.rows);
        }
    }
}
