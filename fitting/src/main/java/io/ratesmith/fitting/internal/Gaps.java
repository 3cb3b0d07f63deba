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
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a fit makes of the levels and cells that say nothing of their rate. In a model that is to price a portfolio they
 * take the base level's relativity. A model on its own keeps R's estimates, save that an empty band follows its shape.
 *
 * @param filling fills the gaps in any coefficients
 * @param thinLevels the levels and cells that this concerns
 */
record Gaps(UnaryOperator<double[]> filling, ThinLevels thinLevels) {
    /** @param runaways finds the cells whose mean runs to 0, if there are any */
    static Gaps fill(Estimation estimation, Optimum optimum, Optional<Runaways> runaways) {
        boolean prices = estimation.request().portfolio().isPresent();
        Predicate<Term> wanted = term -> prices || GapFilling.isShapedFactor(term);
        Predictor predictor = estimation.frame().predictor();
        Runaways discounted = runaways.filter(unused -> prices).orElse(null);
        boolean penalised = !optimum.costs().isEmpty();
        if (predictor.terms().stream().noneMatch(wanted)
                || (discounted == null && estimation.aliased().isEmpty() && !penalised)) {
            return new Gaps(UnaryOperator.identity(), ThinLevels.NONE);
        }
        Partitioned<Evidence> evidence = estimation.shards().map(shard -> Evidence.of(shard, discounted));
        List<double[]> volumes = evidence.reduce(some -> some.volumes(predictor), Vectors::plusEach);
        BitSet shrunk = shrunkColumns(optimum);
        BitSet placed = new BitSet();
        shrunk.stream().filter(column -> optimum.coefficients()[column] != 0).forEach(placed::set);
        ThinLevels thin = GapFilling.thinLevels(predictor, volumes, placed, wanted);
        if (discounted == null && thin.byTerm().isEmpty()) {
            return new Gaps(UnaryOperator.identity(), thin);
        }
        SymmetricMatrix information = evidence.reduce(Evidence::information, SymmetricMatrix::plus);
        // The user's penalty has settled every column that has rows or a value, so no direction is free there.
        for (int column : shrunk.stream().toArray()) {
            information.add(column, column, information.get(column, column) + (placed.get(column) ? 1 : 0));
        }
        SumOfSquares smoothness = Cost.quadratic(optimum.costs().stream()
                .filter(cost -> !shrunk.get(cost.start()))
                .toList());
        GapFilling filling = new GapFilling(predictor, information, smoothness, volumes, wanted);
        return new Gaps(filling::fill, thin);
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
        static Evidence of(Shard shard, @Nullable Runaways runaways) {
            double[] weights = shard.cells().weights().clone();
            if (runaways != null) {
                runaways.runningToZero(shard.cells()).stream().forEach(cell -> weights[cell] = 0);
            }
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
