package io.ratesmith.fitting.internal;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The optimum of an estimation, with everything chosen that the user left open: a family's parameter, the smoothness of
 * penalised terms, or the strength of the user's penalty.
 */
public record Tuned(Estimation estimation, Optimum optimum, Inference inference, Tuning tuning) {
    // Pearson's dispersion at this multiple of the likelihood's means a tail that the family does not have.
    private static final double HEAVY_TAIL = 2;
    // The rounding of a log λ that has been through exp.
    private static final double AT_BOUND = 1e-6;

    /** Tunes a fit. The smoothing is empty for a model that has no word on it, in which any penalised term gets REML. */
    public static Tuned of(Estimation estimation, Optimum start, Optional<Smoothing> smoothing) {
        if (smoothing.isPresent() || Roughness.positions(start.costs(), any -> true).length > 0) {
            return smoothed(estimation, start, smoothing.orElse(Smoothing.REML));
        }
        PenaltyPath path = new PenaltyPath(estimation);
        Optimum optimum = FamilySearch.settle(estimation, start, path::solve);
        return new Tuned(estimation, optimum, new Inference(estimation, optimum), path.tuning(optimum));
    }

    private static Tuned smoothed(Estimation estimation, Optimum start, Smoothing smoothing) {
        CrossedEffects.check(estimation, smoothing);
        boolean byCurve = smoothing == Smoothing.LOOCV || smoothing == Smoothing.LCURVE;
        if (byCurve || smoothing == Smoothing.CV) {
            estimation.shards().requireLocal("the smoothing " + smoothing.key());
        }
        PenaltyPath.requireStrength(estimation, "a GAM");
        Optional<CrossValidatedSelection> byFolds =
                smoothing == Smoothing.CV ? Optional.of(new CrossValidatedSelection(estimation)) : Optional.empty();
        JointSelection joint =
                new JointSelection(smoothing, estimation.request().workers());
        Optimum optimum = FamilySearch.settle(estimation, start, from -> {
            JointSelection.Chosen chosen = joint.select(
                    estimation.under(from.family()), from.costs(), from.coefficients(), from.iterations() > 0);
            return new Optimum(
                    from.family(), chosen.costs(), chosen.coefficients(), from.iterations() + chosen.iterations());
        });
        CurvewiseSelection curvewise = new CurvewiseSelection(estimation, smoothing == Smoothing.LCURVE);
        if (byCurve) {
            optimum = FamilySearch.settle(estimation, curvewise.select(optimum), estimation::solve);
        } else if (byFolds.isPresent()) {
            optimum = FamilySearch.settle(estimation, byFolds.get().select(optimum), estimation::solve);
        }
        Notices notices = estimation.request().notices();
        List<Tuning.Trace> traces = new ArrayList<>();
        for (int position : Roughness.positions(optimum.costs(), Roughness::isFree)) {
            Cost cost = optimum.costs().get(position);
            Optional<Tuning.Trace> table = byFolds.flatMap(selection -> selection.trace(position));
            if (table.isPresent()) {
                traces.add(table.get());
                continue;
            }
            traces.add(curvewise
                    .trace(position)
                    .orElseGet(() -> joint.trace(position))
                    .of(cost));
            reportStraight(cost, notices);
        }
        Inference inference = new Inference(estimation, optimum);
        if (smoothing == Smoothing.LCURVE) {
            notices.warn(
                    Reason.SMOOTHNESS,
                    Place.NOWHERE,
                    "The L-curve tends to undersmooth",
                    "Hold its curves against those of reml or loocv");
        } else if (smoothing == Smoothing.REML) {
            joint.remlDispersion().ifPresent(ofReml -> reportHeavyTail(inference.dispersion() / ofReml, notices));
        }
        List<Tuning.Smooth> smooths = new CurveChecks(estimation, optimum, inference).report(notices);
        Tuning tuning = new Tuning(Optional.of(smoothing.key()), smooths, traces, Double.NaN, List.of(), List.of());
        return new Tuned(estimation, optimum, inference, tuning);
    }

    static void reportStraight(Cost cost, Notices notices) {
        Roughness roughness = Roughness.of(cost);
        if (Math.log(cost.strength()) > roughness.highest() - AT_BOUND) {
            boolean flat = roughness.penalty().rank() == roughness.curve().width();
            String ofCurve = flat ? "it has no effect" : "it is a straight line";
            String outcome = roughness.curve().isRandom() ? "all its levels get the effect 0" : ofCurve;
            notices.warn(
                    Reason.SMOOTHNESS,
                    Place.of(roughness.label()),
                    "the criterion keeps falling as lambda grows, so " + outcome,
                    "");
        }
    }

    private static void reportHeavyTail(double ratio, Notices notices) {
        if (ratio > HEAVY_TAIL) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    Place.NOWHERE,
                    "The tail is heavier than the family's: Pearson's dispersion is " + Numerals.rounded(ratio, 2)
                            + " times the one at which REML chose the smoothness, so the curves may follow single large claims",
                    "Cap the claims, or use the smoothing reml-pearson");
        }
    }

    /** The fitted model. It first adds the warnings on the fit. */
    public MeanModel model() {
        return new FittedMean(inference.state(tuning), estimation.request().workers());
    }

    /** A model with other coefficients and no covariance. This fit still says which of its levels are thin. */
    public MeanModel modelAt(double[] coefficients, int iterations) {
        Inference own =
                new Inference(estimation, new Optimum(optimum.family(), optimum.costs(), coefficients, iterations));
        return new FittedMean(
                own.stateWithoutErrors(inference), estimation.request().workers());
    }
}
