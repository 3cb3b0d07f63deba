package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Chooses each λ from a list, by the deviance of held-out folds. It takes one λ at a time with the others held, until
 * none moves. Each move lowers that deviance, so on a finite list the search ends.
 */
final class CrossValidatedSelection {
    private static final int MOST_GIVEN = 200;
    // The default list runs from a curve that is all but straight to one that is all but free, in natural logarithms.
    private static final double ABOVE_STIFF = 4;
    private static final double BELOW_LOOSE = 6;
    // It has two values to a power of ten, or one where that would make more than this many.
    private static final int MOST_HALF_STEPS = 24;
    // A λ that has been chosen gives way only to one that gains more than the solver's rounding.
    private static final double LEAST_GAIN = 1e-8;

    private final Estimation estimation;
    private final double[] given;
    private final Map<Integer, Tuning.Trace> traces = new HashMap<>();

    CrossValidatedSelection(Estimation estimation) {
        this.estimation = estimation;
        this.given = estimation
                .request()
                .spec()
                .option("lambdas")
                .map(PenaltyPath::parse)
                .orElse(new double[0]);
        if (given.length > MOST_GIVEN) {
            throw new InputException(
                    Reason.LIMIT,
                    "`lambdas` has " + given.length + " values, and a curve is refitted for each, up to a limit of "
                            + MOST_GIVEN,
                    "Give fewer");
        }
        if (estimation.frame().predictor().terms().stream().anyMatch(RatedTerm.class::isInstance)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "folds cannot choose the smoothness in a model with cred()",
                    "Use `smoothing: reml` without `lambdas` and `folds`, or write the term as s(x, bs=\"re\")");
        }
    }

    /** A random effect keeps the λ that it has. */
    Optimum select(Optimum from) {
        int[] free = Roughness.positions(
                from.costs(),
                roughness -> roughness.isFree() && !roughness.curve().isRandom());
        if (free.length == 0) {
            estimation
                    .request()
                    .notices()
                    .warn(Reason.SMOOTHNESS, Place.NOWHERE, "No curve has a lambda for the folds to choose", "");
            return from;
        }
        SmoothingFolds folds = new SmoothingFolds(estimation, from);
        List<Cost> costs = from.costs();
        Map<Integer, double[]> scores = new HashMap<>();
        // Once every λ has been scanned since the last move, each list of scores is that of the final fit.
        for (int turn = 0, unmoved = 0; unmoved < free.length; turn++) {
            estimation.request().workers().progress("cross-validating the smoothness", turn, 0);
            int position = free[turn % free.length];
            double[] lambdas = candidates(costs.get(position));
            double[] heldOut = new double[lambdas.length];
            for (int i = 0; i < lambdas.length; i++) {
                heldOut[i] = folds.heldOutDeviance(with(costs, position, lambdas[i]));
            }
            scores.put(position, heldOut);
            int best = best(heldOut, costs.get(position));
            int current = Arrays.stream(lambdas)
                    .boxed()
                    .toList()
                    .indexOf(costs.get(position).strength());
            if (current < 0 || heldOut[best] < heldOut[current] * (1 - LEAST_GAIN)) {
                costs = with(costs, position, lambdas[best]);
                unmoved = 0;
            }
            unmoved++;
        }
        Optimum chosen = estimation.solve(from.with(costs));
        scores.forEach((position, heldOut) -> traces.put(position, tabulate(chosen, position, heldOut)));
        return chosen;
    }

    /** The table of one λ, if the folds chose it. */
    Optional<Tuning.Trace> trace(int position) {
        return Optional.ofNullable(traces.get(position));
    }

    private static int best(double[] heldOut, Cost cost) {
        int best = Vectors.largest(Vectors.times(heldOut, -1));
        if (Double.isInfinite(heldOut[best])) {
            throw new ConvergenceException(
                    "no lambda of " + Roughness.of(cost).label() + " gives a fit that predicts every fold",
                    "Use `smoothing: reml` without `lambdas` and `folds`, or the log link");
        }
        return best;
    }

    // Falling, so that each fit starts from a smoother one.
    private double[] candidates(Cost cost) {
        if (given.length > 0) {
            return given;
        }
        Roughness roughness = Roughness.of(cost);
        int top = (int) Math.ceil((roughness.logStiff() + ABOVE_STIFF) / Math.log(10));
        int bottom = (int) Math.floor((roughness.logLoose() - BELOW_LOOSE) / Math.log(10));
        boolean halfSteps = 2 * (top - bottom) <= MOST_HALF_STEPS;
        DoubleStream.Builder lambdas = DoubleStream.builder();
        for (int power = top; power >= bottom; power--) {
            if (halfSteps && power < top) {
                lambdas.add(Double.parseDouble("3e" + power));
            }
            lambdas.add(Double.parseDouble("1e" + power));
        }
        return lambdas.build().toArray();
    }

    private static List<Cost> with(List<Cost> costs, int position, double lambda) {
        List<Cost> changed = new ArrayList<>(costs);
        changed.set(position, costs.get(position).withStrength(lambda));
        return changed;
    }

    // The edf and the deviance are those of the fit on all rows.
    private Tuning.Trace tabulate(Optimum chosen, int position, double[] heldOut) {
        Cost cost = chosen.costs().get(position);
        Roughness roughness = Roughness.of(cost);
        double[] lambdas = candidates(cost);
        List<Tuning.Candidate> table = new ArrayList<>();
        Optimum fit = chosen;
        for (int i = 0; i < lambdas.length; i++) {
            double edf = Double.NaN;
            double deviance = Double.NaN;
            if (Double.isFinite(heldOut[i])) {
                fit = estimation.solve(fit.with(with(chosen.costs(), position, lambdas[i])));
                Likelihood.Expansion expansion =
                        estimation.likelihood(fit.family()).expand(fit.coefficients(), Likelihood.Curvature.EXPECTED);
                deviance = expansion.deviance();
                edf = new LocalFit(expansion, fit.coefficients(), estimation.aliased(), fit.costs())
                        .edf(roughness.curve().start(), roughness.curve().width());
            }
            table.add(0, new Tuning.Candidate(lambdas[i], edf, deviance, heldOut[i]));
        }
        reportEdge(cost, lambdas);
        return Tuning.Trace.ofCandidates(roughness.label(), Smoothing.CV.key(), cost.strength(), table);
    }

    private void reportEdge(Cost cost, double[] lambdas) {
        boolean largest = cost.strength() == lambdas[0];
        if (lambdas.length == 1 || !(largest || cost.strength() == lambdas[lambdas.length - 1])) {
            return;
        }
        String cause = "the held-out deviance is least at the " + (largest ? "largest" : "smallest") + " lambda, "
                + Numerals.exact(cost.strength());
        Notices notices = estimation.request().notices();
        Place place = Place.of(Roughness.of(cost).label());
        if (given.length > 0) {
            notices.warn(
                    Reason.SMOOTHNESS, place, cause, "Add " + (largest ? "larger" : "smaller") + " ones to `lambdas`");
        } else if (largest) {
            notices.warn(Reason.SMOOTHNESS, place, cause + ", where the curve has next to no bend left", "");
        } else {
            notices.warn(
                    Reason.SMOOTHNESS,
                    place,
                    cause + ", where the curve is next to unpenalised",
                    "Double k and compare");
        }
    }
}
