package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Significance;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Carries an optimum over to a formula that shares most of its terms. */
public final class WarmStart {
    // The same point gives the same deviance in both formulas, up to the order of adding.
    private static final double SAME_DEVIANCE = 1e-7;

    private final Tuned earlier;
    private final Estimation estimation;
    // For each term of the new formula, its position in the earlier one, or -1.
    private final int[] origins;

    public WarmStart(Tuned earlier, Formula formula) {
        this.earlier = earlier;
        PartitionedRequest request = earlier.estimation().request();
        this.estimation = Estimation.of(request.refit(
                request.spec().with(formula), earlier.estimation().frame().rows()));
        List<Node> known = savedTerms(earlier.estimation());
        this.origins = savedTerms(estimation).stream().mapToInt(known::indexOf).toArray();
    }

    // Two terms are the same if they would be saved alike: with the same coding, levels and knots.
    private static List<Node> savedTerms(Estimation estimation) {
        return estimation.frame().predictor().terms().stream()
                .map(term -> Node.list(List.of(Node.of(term.kind()), term.save())))
                .toList();
    }

    /** The optimum of the new formula. */
    public Tuned refit(Optional<Smoothing> smoothing) {
        Optimum carried = carried();
        boolean usable = Double.isFinite(estimation.likelihood(carried.family()).deviance(carried.coefficients()));
        return Tuned.of(estimation, usable ? carried : estimation.start(), smoothing);
    }

    /** Rao's test of the added terms: g'(X'WX + S)⁻¹g/φ, with g the penalised score at the earlier optimum. */
    public Significance scoreTest() {
        Optimum start = carried();
        Likelihood.Expansion expansion =
                estimation.likelihood(start.family()).expand(start.coefficients(), Likelihood.Curvature.EXPECTED);
        double deviance = earlier.inference().expansion().deviance();
        if (!(Math.abs(expansion.deviance() - deviance) <= SAME_DEVIANCE * (1 + Math.abs(deviance)))
                || !Cost.areQuadratic(start.costs())
                || addsRatedTerm()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a score test needs a candidate with coefficients that leaves the fit's rows and terms as they are, and no lasso",
                    "Refit with the candidate, and compare the two fits");
        }
        SumOfSquares penalty = Cost.quadratic(start.costs());
        Cholesky factor = Cholesky.keeping(expansion.information(), penalty, estimation.aliased());
        double[] whitened = factor.whiten(Vectors.plus(expansion.score(), -1, penalty.times(start.coefficients())));
        double statistic = Vectors.dot(whitened, whitened) / earlier.inference().dispersion();
        double edf = start.costs().isEmpty()
                ? factor.size() - estimation.aliased().cardinality()
                : Vectors.sum(factor.shares(factor.inverse(), expansion.information()));
        double df = edf - earlier.inference().coefficientsEdf();
        boolean testable = df > SAME_DEVIANCE && !Double.isNaN(statistic);
        return new Significance(
                statistic, df, testable ? ChiSquaredDistribution.of(df).survivalProbability(statistic) : Double.NaN);
    }

    private boolean addsRatedTerm() {
        List<Term> terms = estimation.frame().predictor().terms();
        return IntStream.range(0, origins.length)
                .anyMatch(term -> origins[term] < 0 && terms.get(term) instanceof RatedTerm);
    }

    private Optimum carried() {
        Predictor from = earlier.estimation().frame().predictor();
        Predictor to = estimation.frame().predictor();
        Optimum optimum = earlier.optimum();
        double[] coefficients = new double[to.size()];
        for (int term = 0; term < origins.length; term++) {
            if (origins[term] >= 0) {
                System.arraycopy(
                        optimum.coefficients(),
                        from.start(origins[term]),
                        coefficients,
                        to.start(term),
                        to.width(term));
            }
        }
        estimation.aliased().stream().forEach(column -> coefficients[column] = 0);
        earlier.estimation()
                .rating()
                .ifPresent(known -> estimation
                        .rating()
                        .ifPresent(rating -> rating.startFrom(known, origins, estimation, optimum.family())));
        List<Cost> costs =
                estimation.start().costs().stream().map(this::carried).toList();
        return new Optimum(optimum.family(), costs, coefficients, 0);
    }

    private Cost carried(Cost cost) {
        if (cost.penalty() instanceof Roughness roughness
                && origins[roughness.curve().position()] >= 0) {
            for (Cost known : earlier.optimum().costs()) {
                if (known.penalty() instanceof Roughness same
                        && same.curve().position() == origins[roughness.curve().position()]
                        && same.label().equals(roughness.label())) {
                    return cost.withStrength(known.strength());
                }
            }
        }
        return cost;
    }
}
