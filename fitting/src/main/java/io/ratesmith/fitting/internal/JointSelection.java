package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses all smoothing parameters together, by performance iteration. Each pass over the data gives a quadratic
 * expansion of the deviance. The criterion is minimised on that, and the coefficients then take their next step.
 *
 * <p>Progress is measured by the gain: the fall in the penalised deviance that the step promises, in units of the
 * dispersion. A gain of 1 is about one standard error.
 */
final class JointSelection {
    private static final Logger LOG = LoggerFactory.getLogger(JointSelection.class);
    private static final int MOST_PASSES = 100;
    private static final int MOST_HALVINGS = 50;
    // Fisher scoring crawls on heavy tails, so from this pass on the solver takes over the coefficients.
    private static final int SOLVER_TAKES_OVER = 9;
    // λ and the weights can chase each other round a cycle. From this pass on, each move shrinks by the factor below.
    private static final int DAMPING_STARTS = 20;
    private static final double DAMPING = 0.7;
    // An observed Hessian that is still not positive after this pass gives way to the expected one for good.
    private static final int LAST_PASS_TO_TURN_POSITIVE = 2;
    private static final double FLAT_PIVOT = 1e-8;

    // A rough expansion does not deserve an exact λ, so the criterion's slope need only fall to a share of the gain.
    private static final double SLOPE_PER_GAIN = 0.01;
    private static final double ROUGHEST_SLOPE = 0.3;
    private static final double FINEST_SLOPE = 1e-4;

    // At this gain the expansion is good enough to give a straight curve its second chance.
    private static final double NEAR_GAIN = 1;
    // The search ends at a negligible gain, provided that λ was chosen on an expansion that was already close.
    private static final double CLOSE_GAIN = 0.1;
    private static final double NEGLIGIBLE_GAIN = 1e-5;
    // The rounding of a deviance, and the rise in it that a step may cause, as shares of it.
    private static final double DEVIANCE_ROUNDING = 1e-12;
    private static final double ALLOWED_RISE = 1e-10;
    // The square of double precision's resolution, as a floor under the dispersion of a response without noise.
    private static final double LEAST_DISPERSION_SHARE = 1e-16;

    // A curve with fewer penalised degrees of freedom is tried as a straight line, and kept so unless that costs more.
    private static final double NEARLY_STRAIGHT = 0.02;
    private static final double PRICE_OF_STRAIGHTNESS = 1e-3;
    // The values of log λ that a second chance tries, around the one at which the gentlest bend is halved.
    private static final int HIGHEST_RETRY = 2;
    private static final int LOWEST_RETRY = -8;
    private static final int RETRY_STEP = 2;
    private static final int TRACE_POINTS_EACH_SIDE = 7;
    // Thousands of levels fix their λ so sharply that a few points show it.
    private static final int CROSSED_POINTS_EACH_SIDE = 2;

    private final Smoothing smoothing;
    private final Workers workers;
    private @Nullable Criterion criterion;
    private @Nullable LocalFit last;

    /** Costs at their chosen strengths, with the optimum under them. */
    record Chosen(List<Cost> costs, double[] coefficients, int iterations) {}

    JointSelection(Smoothing smoothing, Workers workers) {
        this.smoothing = smoothing;
        this.workers = workers;
    }

    /** @param warm whether the start is the optimum of a similar problem */
    Chosen select(PenalisedProblem problem, List<Cost> costs, double[] start, boolean warm) {
        if (Roughness.positions(costs, Roughness::isFree).length == 0) {
            return solved(problem, costs, start, 0);
        }
        return new Search(problem, costs, start, warm).run();
    }

    private static Chosen solved(PenalisedProblem problem, List<Cost> costs, double[] start, int passes) {
        LikelihoodSolver.Solution solution = problem.solve(costs, start);
        return new Chosen(costs, solution.coefficients(), passes + solution.iterations());
    }

    /** The state of one selection. */
    private final class Search {
        private final PenalisedProblem problem;
        private final Likelihood likelihood;
        private final InformationAge age;
        private List<Cost> costs;
        private double[] coefficients;
        private Likelihood.Curvature curvature;
        private Likelihood.Expansion expansion;
        private double gain;

        Search(PenalisedProblem problem, List<Cost> costs, double[] start, boolean warm) {
            this.problem = problem;
            this.likelihood = problem.likelihood();
            this.age = new InformationAge(problem);
            this.costs = costs;
            this.coefficients = start;
            // mgcv's REML has the observed Hessian in its determinant. Degrees of freedom use the expected one.
            this.curvature = smoothing == Smoothing.GCV ? Likelihood.Curvature.EXPECTED : Likelihood.Curvature.OBSERVED;
            this.expansion = likelihood.expand(coefficients, curvature);
            this.gain = warm ? 0 : Double.POSITIVE_INFINITY;
        }

        Chosen run() {
            boolean retried = false;
            // Only a pass that sums X'WX counts.
            for (int pass = 1;
                    pass <= MOST_PASSES && Double.isFinite(expansion.deviance());
                    pass += age.isOld() ? 0 : 1) {
                workers.progress("choosing smoothness", pass - 1, 0);
                LocalFit before = fitWithPositiveCurvature(pass);
                double dispersion = dispersion(before);
                Criterion current = smoothing == Smoothing.GCV
                        ? new Gcv((double) problem.rows(), problem.dispersion().isEmpty())
                        : new Reml(dispersion);
                double slope = Math.max(FINEST_SLOPE, Math.min(ROUGHEST_SLOPE, SLOPE_PER_GAIN * gain));
                LocalFit best = gain > NEAR_GAIN
                        ? LambdaSearch.approach(current, before, slope)
                        : LambdaSearch.minimise(current, before, slope);
                LocalFit fit = damped(before, best, pass);
                if (!retried && gain <= NEAR_GAIN) {
                    fit = withStraightCurvesRetried(current, fit);
                    retried = true;
                }
                costs = fit.costs();
                double[] step = Vectors.plus(fit.coefficients(), -1, coefficients);
                boolean settled = hasSettled(step, before.costs(), dispersion, pass) && age.isCurrent();
                boolean old = age.isOld();
                age.step(gain, retried && gain <= CLOSE_GAIN);
                if (settled) {
                    criterion = current;
                    last = straightened(current, fit);
                    return solved(problem, last.costs(), old ? last.coefficients() : coefficients, pass);
                }
                advance(step, pass);
            }
            // If the coefficients are at fault, this says why.
            problem.solve(costs, coefficients);
            throw new ConvergenceException(
                    "the smoothing parameters did not settle", "Give lambda=, or use a smaller k");
        }

        // Beside a Hessian that is not positive, REML would run to where its determinant vanishes.
        private LocalFit fitWithPositiveCurvature(int pass) {
            LocalFit fit = new LocalFit(expansion, coefficients, problem.aliased(), costs, workers);
            if (curvature != Likelihood.Curvature.OBSERVED || age.isOld() || !isIndefinite(fit)) {
                return fit;
            }
            expansion = likelihood.expand(coefficients, Likelihood.Curvature.EXPECTED);
            if (pass > LAST_PASS_TO_TURN_POSITIVE) {
                curvature = Likelihood.Curvature.EXPECTED;
            }
            return new LocalFit(expansion, coefficients, problem.aliased(), costs, workers);
        }

        // Two crossed factors have a factor only under their penalties.
        private boolean isIndefinite(LocalFit fit) {
            Cholesky factor = fit.isCrossed()
                    ? fit.factor()
                    : Cholesky.dropping(fit.information(), SumOfSquares.NONE, problem.aliased(), FLAT_PIVOT, workers);
            return factor.isIndefinite();
        }

        // A λ that leaps to straighten a curve would make a tiny move look huge, so the milder penalty measures it.
        private boolean hasSettled(double[] step, List<Cost> earlier, double dispersion, int pass) {
            double earlierGain = gain;
            double penalty = Math.min(
                    Cost.quadratic(costs).value(step), Cost.quadratic(earlier).value(step));
            gain = (Vectors.dot(step, expansion.information().times(step)) + penalty) / dispersion;
            LOG.debug(
                    "pass {}: deviance {}, gain {}, lambda {}",
                    pass,
                    expansion.deviance(),
                    gain,
                    costs.stream().map(Cost::strength).toList());
            double rounding = DEVIANCE_ROUNDING * Math.abs(expansion.deviance()) / dispersion;
            return earlierGain <= CLOSE_GAIN && !(gain > NEGLIGIBLE_GAIN + rounding);
        }

        private void advance(double[] step, int pass) {
            if (pass >= SOLVER_TAKES_OVER) {
                age.renew();
                coefficients = problem.solve(costs, coefficients).coefficients();
                expansion = likelihood.expand(coefficients, curvature);
                return;
            }
            SumOfSquares penalty = Cost.quadratic(costs);
            double objective = expansion.deviance() + penalty.value(coefficients);
            double bound = objective + ALLOWED_RISE * Math.abs(objective);
            double length = gain > NEAR_GAIN && !age.isOld() ? length(step, penalty, objective) : 1;
            double[] change = likelihood.trusted(coefficients, Vectors.times(step, length));
            for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
                double[] trial = Vectors.plus(coefficients, Math.scalb(1.0, -halvings), change);
                expansion = age.isOld()
                        ? problem.expandWith(trial, expansion.information())
                        : likelihood.expand(trial, curvature);
                if (expansion.deviance() + penalty.value(trial) <= bound) {
                    coefficients = trial;
                    return;
                }
                age.renew();
            }
        }

        private double length(double[] step, SumOfSquares penalty, double objective) {
            return StepLength.along(
                    length -> {
                        double[] trial = Vectors.plus(coefficients, length, step);
                        return objective - likelihood.deviance(trial) - penalty.value(trial);
                    },
                    Vectors.dot(step, Vectors.plus(expansion.score(), -1, penalty.times(coefficients))),
                    Vectors.dot(step, expansion.information().times(step)) + penalty.value(step));
        }

        private double dispersion(LocalFit fit) {
            if (problem.dispersion().isEmpty()) {
                return 1;
            }
            PenalisedProblem.Dispersion sums = problem.dispersion().get();
            double rows = (double) problem.rows();
            double free = Reml.freeCoefficients(
                    costs, coefficients.length - problem.aliased().cardinality());
            double penalised = expansion.deviance() + Cost.quadratic(costs).value(coefficients);
            double dispersion =
                    smoothing == Smoothing.GCV ? expansion.deviance() / rows : sums.restricted(penalised, free);
            if (smoothing == Smoothing.REML_PEARSON || Double.isNaN(dispersion)) {
                dispersion = sums.pearsonSum(coefficients) / Math.max(1, rows - fit.edf());
            }
            double signal = Vectors.dot(coefficients, fit.information().times(coefficients)) / rows;
            return Math.max(dispersion, LEAST_DISPERSION_SHARE * signal + Double.MIN_NORMAL);
        }
    }

    // A criterion is flat at large λ, so an early, rough expansion could leave a curve straight for good.
    private static LocalFit withStraightCurvesRetried(Criterion criterion, LocalFit start) {
        LocalFit fit = start;
        for (int cost : nearlyStraight(start)) {
            double stiff = Roughness.of(fit.costs().get(cost)).logStiff();
            LambdaProfile profile = new LambdaProfile(criterion, fit.with(cost, stiff + HIGHEST_RETRY), cost);
            double least = criterion.value(fit);
            double best = Double.NaN;
            for (int shift = HIGHEST_RETRY; shift >= LOWEST_RETRY; shift -= RETRY_STEP) {
                double value = profile.value(stiff + shift);
                if (value < least) {
                    least = value;
                    best = stiff + shift;
                }
            }
            fit = Double.isNaN(best) ? fit : fit.with(cost, best);
        }
        return LambdaSearch.minimise(criterion, fit, FINEST_SLOPE);
    }

    private static LocalFit straightened(Criterion criterion, LocalFit start) {
        LocalFit fit = start;
        for (int cost : nearlyStraight(start)) {
            LocalFit straight =
                    fit.with(cost, Roughness.of(fit.costs().get(cost)).highest());
            fit = criterion.value(straight) <= criterion.value(fit) + PRICE_OF_STRAIGHTNESS ? straight : fit;
        }
        return fit;
    }

    private static int[] nearlyStraight(LocalFit fit) {
        return Arrays.stream(Roughness.positions(fit.costs(), Roughness::isFree))
                .filter(cost -> Reml.penalisedEdf(fit, cost) < NEARLY_STRAIGHT)
                .toArray();
    }

    private static LocalFit damped(LocalFit before, LocalFit after, int pass) {
        if (pass <= DAMPING_STARTS) {
            return after;
        }
        List<Cost> costs = before.costs();
        for (int cost : Roughness.positions(costs, Roughness::isFree)) {
            double move = after.logLambda(cost) - before.logLambda(cost);
            costs = Roughness.with(
                    costs, cost, before.logLambda(cost) + move * Math.pow(DAMPING, pass - DAMPING_STARTS));
        }
        return before.with(costs);
    }

    /** The dispersion at which REML last chose the smoothness; empty if it chose none. */
    OptionalDouble remlDispersion() {
        return criterion instanceof Reml reml ? OptionalDouble.of(reml.dispersion()) : OptionalDouble.empty();
    }

    /** The criterion along one λ with the others fixed, on the last expansion. */
    Trace trace(int cost) {
        LocalFit fit = Objects.requireNonNull(last);
        Criterion used = Objects.requireNonNull(criterion);
        Roughness roughness = Roughness.of(fit.costs().get(cost));
        double middle = Math.min(fit.logLambda(cost), roughness.logStiff() + HIGHEST_RETRY);
        LambdaProfile profile =
                new LambdaProfile(used, middle == fit.logLambda(cost) ? fit : fit.with(cost, middle), cost);
        boolean costly = fit.isCrossed() && !fit.hasMarginal(roughness.curve());
        int eachSide = costly ? CROSSED_POINTS_EACH_SIDE : TRACE_POINTS_EACH_SIDE;
        // Such a point has threads of its own, and takes too much memory to share the machine with the others.
        List<Trace.Point> points = (costly ? Workers.of(1) : workers).map(2 * eachSide + 1, point -> {
            double log = middle + point - eachSide;
            return new Trace.Point(log, profile.shown(log), Double.NaN, Double.NaN);
        });
        return new Trace(smoothing == Smoothing.GCV ? Smoothing.GCV : Smoothing.REML, points);
    }
}
