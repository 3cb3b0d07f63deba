package io.ratesmith.fitting;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.internal.Cells;
import io.ratesmith.fitting.internal.Estimation;
import io.ratesmith.fitting.internal.FitState;
import io.ratesmith.fitting.internal.FittedMean;
import io.ratesmith.fitting.internal.Tuned;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/**
 * The engine for a model of the mean with one linear predictor. It selects the rows, settles the terms, merges equal rows
 * into cells, and from then on asks only for sums. So a {@link io.ratesmith.spi.PartitionedModel} that is built on it
 * runs on one table and on Spark alike.
 *
 * <p>{@link #fit} maximises the penalised likelihood, as the GLM and the GAM do. A model with an estimator of its own
 * iterates over {@link #sums}, and hands its coefficients to {@link #withoutInference}.
 *
 * <p>An instance serves one thread at a time.
 */
public final class Fitting {
    /** The options of a specification that the engine reads, for a model to list among its own. */
    public static final Set<String> OPTIONS =
            Set.of("family", "link", "exposure", "weights", "trials", "penalty", "solver");

    /** The further options that it reads to choose a penalty's λ by cross-validation. */
    public static final Set<String> PATH_OPTIONS = Set.of("lambdas", "folds", "seed");

    private final Estimation estimation;

    private Fitting(Estimation estimation) {
        this.estimation = estimation;
    }

    /**
     * Prepares a fit, and warns of the rows that it leaves out.
     *
     * @throws io.ratesmith.InputException if the data or the specification is wrong
     */
    public static Fitting of(PartitionedRequest request) {
        return new Fitting(Estimation.of(request));
    }

    /** Reads the state of a model that the engine made. */
    public static MeanModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return new FittedMean(FitState.load(state, provenance, parts), workers);
    }

    /** The terms, settled on the rows, and the positions of their coefficients. */
    public Predictor predictor() {
        return estimation.frame().predictor();
    }

    /** Coefficients that give every row about the overall mean. */
    public double[] start() {
        return estimation.start().coefficients().clone();
    }

    /**
     * The best fit. What the user left open is chosen: a family's parameter by likelihood, the smoothness of penalised
     * terms by REML, and the strength of the user's penalty by cross-validation.
     *
     * @throws io.ratesmith.ConvergenceException if there is no optimum to be had
     */
    public Fit fit() {
        return fit(Optional.empty());
    }

    /** The same with the smoothness chosen by a given criterion. */
    public Fit fit(Smoothing criterion) {
        return fit(Optional.of(criterion));
    }

    private Fit fit(Optional<Smoothing> smoothing) {
        return new Fit(Tuned.of(estimation, estimation.start(), smoothing), smoothing);
    }

    /** One pass: the sums of all partitions, added up in a fixed order. */
    public double[] sums(CellSums task) {
        return estimation.shards().sums(shard -> {
            Cells cells = shard.cells();
            return task.sum(
                    cells.design(),
                    cells.y().clone(),
                    cells.weights().clone(),
                    cells.offsets().clone());
        });
    }

    /**
     * A model whose coefficients come from another estimator than the likelihood. It predicts, prices, saves and exports
     * as any other, and its standard errors are NaN. In a tariff, a level without claims gets the base level's relativity
     * whatever finite coefficient it has here.
     *
     * @param iterations the steps that the estimator took
     */
    public MeanModel withoutInference(double[] coefficients, int iterations) {
        if (coefficients.length != predictor().size()
                || !Arrays.stream(coefficients).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("the model needs " + predictor().size() + " finite coefficients");
        }
        for (Term term : predictor().terms()) {
            if (!term.penalties().isEmpty() || !term.constraints().isEmpty() || term instanceof RatedTerm) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        "the " + estimation.request().model() + " model cannot fit " + term.name()
                                + ", which needs the likelihood",
                        "Change the model or the term; band() works in all");
            }
        }
        return Tuned.of(estimation, estimation.start(), Optional.empty()).modelAt(coefficients.clone(), iterations);
    }

    /**
     * Sums over the cells of one partition. A cell stands for all rows with the same terms, so only sums that are linear
     * in the response are those of the rows. The task may run on another machine: it should capture numbers and arrays,
     * and change nothing outside itself.
     */
    @FunctionalInterface
    public interface CellSums extends Serializable {
        /**
         * The sums, as many for every partition.
         *
         * @param design a row for each cell
         * @param means the response of each cell per unit of its weight
         * @param weights the total exposure, weight or trials of each cell
         * @param offsets the known part of each cell's linear predictor
         */
        double[] sum(Design design, double[] means, double[] weights, double[] offsets);
    }
}
