package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.GapFilling;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a fit makes of the levels and cells that say nothing of their rate. In a model that is to price a portfolio they
 * take the base level's relativity. A model on its own keeps R's estimates, save that an empty band follows its shape.
 *
 * @param filling fills the gaps in any coefficients
 * @param anchors as {@link GapFilling#anchors}
 * @param thinLevels the levels and cells that this concerns
 */
record Gaps(UnaryOperator<double[]> filling, BitSet anchors, ThinLevels thinLevels) {
    private static final Gaps NONE = new Gaps(UnaryOperator.identity(), new BitSet(), ThinLevels.NONE);

    /** @param runaways finds the cells whose mean runs to 0, if there are any */
    static Gaps fill(Estimation estimation, Optimum optimum, Optional<Runaways> runaways) {
        boolean prices = estimation.request().portfolio().isPresent();
        Predicate<Term> wanted = term -> prices || GapFilling.isShapedFactor(term);
        Predictor predictor = estimation.frame().predictor();
        Runaways discounted = runaways.filter(unused -> prices).orElse(null);
        BitSet shrunk = shrunkColumns(optimum);
        if (predictor.terms().stream().noneMatch(wanted)
                || (discounted == null && estimation.aliased().isEmpty() && shrunk.isEmpty())) {
            return NONE;
        }
        Map<Integer, BitSet> claimFree = prices && !shrunk.isEmpty() ? claimFreeLines(estimation) : Map.of();
        Partitioned<Evidence> evidence = estimation.shards().map(shard -> Evidence.of(shard, discounted, claimFree));
        List<double[]> volumes = evidence.reduce(some -> some.volumes(predictor), Vectors::plusEach);
        BitSet placed = placedWithoutRows(optimum);
        ThinLevels thin = GapFilling.thinLevels(predictor, volumes, placed, wanted);
        if (discounted == null && thin.byTerm().isEmpty()) {
            return NONE;
        }
        SymmetricMatrix information = evidence.reduce(Evidence::information, SymmetricMatrix::plus);
        placed.stream().forEach(column -> information.add(column, column, 1));
        SumOfSquares smoothness = Cost.quadratic(optimum.costs().stream()
                .filter(cost -> !shrunk.get(cost.start()))
                .toList());
        GapFilling filling = new GapFilling(predictor, information, smoothness, volumes, wanted);
        return new Gaps(filling::fill, filling.anchors(), thin);
    }

    /**
     * The lines of each unpenalised term that have rows and no claims. The user's penalty keeps their rate from running to
     * 0, but not from coming close: cross-validation always rewards less shrinkage there.
     */
    static Map<Integer, BitSet> claimFreeLines(Estimation estimation) {
        Map<Integer, BitSet> lines = new TreeMap<>();
        if (estimation.start().family().distribution().support().lower() != 0) {
            return lines;
        }
        List<Term> terms = estimation.frame().predictor().terms();
        int[] factors = IntStream.range(0, terms.size())
                .filter(term -> terms.get(term).isCategorical()
                        && terms.get(term).penalties().isEmpty())
                .filter(term -> !terms.get(term).coefficientNames().isEmpty())
                .toArray();
        if (factors.length == 0) {
            return lines;
        }
        List<double[]> sums =
                estimation.shards().reduce(shard -> weightsAndResponses(shard, factors), Vectors::plusEach);
        for (int k = 0; k < factors.length; k++) {
            double[] weights = sums.get(2 * k);
            double[] responses = sums.get(2 * k + 1);
            BitSet free = new BitSet();
            IntStream.range(0, weights.length)
                    .filter(line -> weights[line] > 0 && responses[line] == 0)
                    .forEach(free::set);
            lines.put(factors[k], free);
        }
        return lines;
    }

    private static List<double[]> weightsAndResponses(Shard shard, int[] terms) {
        List<double[]> sums = new ArrayList<>();
        for (int term : terms) {
            sums.add(shard.byLevel(term, shard.cells().weights()));
            sums.add(shard.byLevel(term, shard.cells().y()));
        }
        return sums;
    }

    // A fused lasso puts an empty band between its neighbours, which is better than the base level.
    private static BitSet placedWithoutRows(Optimum optimum) {
        BitSet columns = new BitSet();
        for (Cost cost : optimum.costs()) {
            double[] own = cost.own(optimum.coefficients());
            for (int column = 0; column < own.length; column++) {
                columns.set(cost.start() + column, cost.block().spreads()[column] == 0 && own[column] != 0);
            }
        }
        return columns;
    }

    // The columns under the user's penalty, as against those of terms that bring their own.
    private static BitSet shrunkColumns(Optimum optimum) {
        BitSet columns = new BitSet();
        for (Cost cost : optimum.costs()) {
            if (!(cost.penalty() instanceof Roughness)) {
                columns.set(cost.start(), cost.start() + cost.block().spreads().length);
            }
        }
        return columns;
    }

    /** A shard's cells, with the weight 0 for those that only say that their rate is low. */
    private record Evidence(Shard shard, double[] weights) {
        static Evidence of(Shard shard, @Nullable Runaways runaways, Map<Integer, BitSet> claimFree) {
            double[] weights = shard.cells().weights().clone();
            if (runaways != null) {
                runaways.runningToZero(shard.cells()).stream().forEach(cell -> weights[cell] = 0);
            }
            claimFree.forEach((term, lines) -> {
                int[] lineOfCell = shard.cells().design().levels(term);
                Arrays.setAll(weights, cell -> lines.get(lineOfCell[cell]) ? 0 : weights[cell]);
            });
            return new Evidence(shard, weights);
        }

        List<double[]> volumes(Predictor predictor) {
            List<double[]> volumes = new ArrayList<>();
            for (int term = 0; term < predictor.terms().size(); term++) {
                volumes.add(shard.byLevel(term, weights));
            }
            return volumes;
        }

        SymmetricMatrix information() {
            return shard.cells().design().gram(weights);
        }
    }
}
