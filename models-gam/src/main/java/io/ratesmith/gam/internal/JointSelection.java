package io.ratesmith.gam.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.glm.internal.Estimation;
import io.ratesmith.glm.internal.Family;
import io.ratesmith.glm.internal.Optimum;
import io.ratesmith.glm.internal.RowSums;
import io.ratesmith.internal.Cholesky;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Vectors;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses all smoothing parameters together, by performance iteration: each pass over the data gives a quadratic
 * expansion, on which the criterion is minimised and the coefficients take their next step.
 */
final class JointSelection {
    private static final Logger LOG = LoggerFactory.getLogger(JointSelection.class);
    private static final int MOST_PASSES = 100;
    private static final int SLOW = 9;
    private static final int PATIENCE = 20;
    private static final int MOST_HALVINGS = 50;
    private static final double NEARLY_STRAIGHT = 0.02;
    private static final double TOLERANCE = 1e-4;
    private static final int TRACE_POINTS = 7;
    private static final double TRACE_STEP = 1;

    private final Estimation estimation;
    private final boolean byGcv;
    private @Nullable Criterion criterion;
    private @Nullable LocalFit last;

    private final boolean atPearson;

    JointSelection(Estimation estimation, boolean byGcv, boolean atPearson) {
        this.atPearson = atPearson;
        this.estimation = estimation;
        this.byGcv = byGcv;
    }

    Optimum select(Optimum from) {
        if (Roughness.positions(from.costs(), Roughness::isFree).length == 0) {
            return estimation.solve(from);
        }
        Likelihood likelihood = estimation.likelihood(from.family());
        // mgcv's REML has the observed Hessian in its determinant. Degrees of freedom use the expected one.
        Likelihood.Curvature curvature = byGcv ? Likelihood.Curvature.EXPECTED : Likelihood.Curvature.OBSERVED;
        double[] coefficients = from.coefficients();
        List<Cost> costs = from.costs();
        Likelihood.Expansion expansion = likelihood.expand(coefficients, curvature);
        boolean rechecked = false;
        double gain = from.iterations() == 0 ? Double.POSITIVE_INFINITY : 0;
        for (int pass = 1; pass <= MOST_PASSES && Double.isFinite(expansion.deviance()); pass++) {
            LocalFit fit = new LocalFit(expansion, coefficients, estimation.aliased(), costs);
            // Beside a Hessian that is not positive, REML would run to where its determinant vanishes.
            if (curvature == Likelihood.Curvature.OBSERVED
                    && Cholesky.dropping(expansion.information(), estimation.aliased(), 1e-8)
                            .isIndefinite()) {
                curvature = pass > 2 ? Likelihood.Curvature.EXPECTED : curvature;
                expansion = likelihood.expand(coefficients, Likelihood.Curvature.EXPECTED);
                fit = new LocalFit(expansion, coefficients, estimation.aliased(), fit.costs());
            }
            double dispersion = dispersion(from.family(), coefficients, expansion.deviance(), fit);
            Criterion current = byGcv
                    ? new Gcv(
                            (double) estimation.rows().count(),
                            !from.family().distribution().hasDispersion())
                    : new Reml(dispersion);
            fit = damped(
                    fit, LambdaSearch.minimise(current, fit, Math.max(TOLERANCE, Math.min(0.3, gain / 100))), pass);
            if (!rechecked && gain <= 1) {
                fit = recheck(current, fit);
                rechecked = true;
            }
            costs = fit.costs();
            SumOfSquares penalty = Cost.quadratic(costs);
            double[] step = Vectors.plus(fit.coefficients(), -1, coefficients);
            double earlierGain = gain;
            gain = (Vectors.dot(step, expansion.information().times(step)) + penalty.value(step)) / dispersion;
            LOG.debug(
                    "pass {}: deviance {}, gain {}, lambda {}",
                    pass,
                    expansion.deviance(),
                    gain,
                    costs.stream().map(Cost::strength).toList());
            if (earlierGain <= 0.1 && !(gain > 1e-5 + 1e-12 * expansion.deviance() / dispersion)) {
                criterion = current;
                last = straightened(current, fit);
                return estimation.solve(
                        new Optimum(from.family(), last.costs(), coefficients, from.iterations() + pass));
            }
            if (pass >= SLOW) {
                // Fisher scoring crawls on heavy tails, so the solver takes over the coefficients.
                coefficients = estimation
                        .solve(new Optimum(from.family(), costs, coefficients, 0))
                        .coefficients();
                expansion = likelihood.expand(coefficients, curvature);
                continue;
            }
            double bound = (expansion.deviance() + penalty.value(coefficients)) * (1 + 1e-10);
            for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
                double[] trial = Vectors.plus(coefficients, Math.scalb(1.0, -halvings), step);
                expansion = likelihood.expand(trial, curvature);
                if (expansion.deviance() + penalty.value(trial) <= bound) {
                    coefficients = trial;
                    break;
                }
            }
        }
        // If the coefficients are at fault, this says why.
        estimation.solve(new Optimum(from.family(), costs, coefficients, 0));
        throw new ConvergenceException("the smoothing parameters did not settle", "Give lambda=, or use a smaller k");
    }

    // A criterion is flat at large λ, so an early, rough expansion could leave a curve straight for good.
    private static LocalFit recheck(Criterion criterion, LocalFit start) {
        LocalFit fit = start;
        for (int j : Roughness.positions(fit.costs(), Roughness::isFree)) {
            if (Reml.penalisedEdf(start, j) < NEARLY_STRAIGHT) {
                Roughness roughness = Roughness.of(fit.costs().get(j));
                for (double log = roughness.logStiff() + 2; log > roughness.logStiff() - 9; log -= 2) {
                    LocalFit bent = fit.with(j, log);
                    fit = criterion.value(bent) < criterion.value(fit) ? bent : fit;
                }
            }
        }
        return LambdaSearch.minimise(criterion, fit, TOLERANCE);
    }

    // λ and the weights can chase each other round a cycle. Ever shorter moves end that inside it.
    private static LocalFit damped(LocalFit before, LocalFit after, int pass) {
        if (pass <= PATIENCE) {
            return after;
        }
        List<Cost> costs = before.costs();
        for (int j : Roughness.positions(costs, Roughness::isFree)) {
            double move = after.logLambda(j) - before.logLambda(j);
            costs = Roughness.with(costs, j, before.logLambda(j) + move * Math.pow(0.7, pass - PATIENCE));
        }
        return before.with(costs);
    }

    private double dispersion(Family family, double[] coefficients, double deviance, LocalFit fit) {
        Distribution distribution = family.distribution();
        if (!distribution.hasDispersion()) {
            return 1;
        }
        RowSums rows = estimation.rows();
        double free = Reml.freeCoefficients(
                fit.costs(), coefficients.length - estimation.aliased().cardinality());
        double penalised = deviance + Cost.quadratic(fit.costs()).value(coefficients);
        double dispersion =
                byGcv ? deviance / (double) rows.count() : rows.restrictedDispersion(family, penalised, free);
        if (atPearson || Double.isNaN(dispersion)) {
            dispersion = rows.pearson(family, coefficients) / Math.max(1, (double) rows.count() - fit.edf());
        }
        // A response without noise would otherwise drive the dispersion to rounding error.
        double size = Vectors.dot(coefficients, fit.information().times(coefficients));
        return Math.max(dispersion, 1e-16 * size / (double) rows.count() + Double.MIN_NORMAL);
    }

    private static LocalFit straightened(Criterion criterion, LocalFit start) {
        LocalFit fit = start;
        for (int j : Roughness.positions(fit.costs(), Roughness::isFree)) {
            if (Reml.penalisedEdf(start, j) < NEARLY_STRAIGHT) {
                LocalFit straight = fit.with(j, Roughness.of(fit.costs().get(j)).highest());
                fit = criterion.value(straight) <= criterion.value(fit) + 1e-3 ? straight : fit;
            }
        }
        return fit;
    }

    /** Warns where REML took the data for much less noisy than its residuals are. */
    void reportHeavyTail(double pearsonDispersion) {
        if (criterion instanceof Reml reml && pearsonDispersion > 2 * reml.dispersion()) {
            estimation
                    .request()
                    .notices()
                    .warn(
                            "The tail is heavier than the family's: Pearson's dispersion is "
                                    + Numerals.rounded(pearsonDispersion / reml.dispersion(), 2)
                                    + " times the one at which REML chose the smoothness, so the curves may follow single large claims. Cap the claims, or use the smoothing reml-pearson.");
        }
    }

    /** The criterion along one λ with the others fixed, on the last expansion. */
    Trace trace(int cost) {
        LocalFit fit = Objects.requireNonNull(last);
        Criterion used = Objects.requireNonNull(criterion);
        Roughness roughness = Roughness.of(fit.costs().get(cost));
        double middle = Math.min(fit.logLambda(cost), roughness.logStiff() + 2);
        LocalFit whole = middle == fit.logLambda(cost) ? fit : fit.with(cost, middle);
        boolean reducible = !byGcv && roughness.curve().smooth().shape() instanceof CurveBasis basis && !basis.banded();
        LocalFit part = reducible ? whole.marginal(roughness.curve()) : whole;
        double constant = used.shown(whole) - used.shown(part);
        List<Trace.Point> points = estimation.request().workers().map(2 * TRACE_POINTS + 1, i -> {
            double log = middle + (i - TRACE_POINTS) * TRACE_STEP;
            return new Trace.Point(
                    log, constant + used.shown(part.with(reducible ? 0 : cost, log)), Double.NaN, Double.NaN);
        });
        return new Trace(byGcv ? "gcv" : "reml", points);
    }
}
