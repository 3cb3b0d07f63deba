package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.tails.CompoundTail;
import io.ratesmith.internal.tails.CountTable;
import io.ratesmith.internal.tails.LossTransform;
import io.ratesmith.model.RowFamily;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Distribution.Cumulants;
import io.ratesmith.spi.Distribution.Tail;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * One policy's loss S over a unit of exposure: a random number of claims times a factor, or one pure premium amount.
 *
 * @param count the number of claims; empty for a pure premium model, which has exactly one amount
 * @param scale the factor that spreads the cost above the cap
 */
public record YearlyLoss(Optional<Law> count, Law amount, double scale) implements Loss {
    private static final BrentSolver SOLVER = new BrentSolver(1e-11, 0, 0);
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    // The steps of the search for a quantile, in standard deviations. A large fleet's lies within the first.
    private static final double FIRST_STEP = 0.25;
    private static final double STEP_GROWTH = 4;

    /**
     * The loss at given means of the tariff's models. A pure premium model ignores the severity.
     *
     * @param families the policy's own under each model
     */
    static YearlyLoss of(RatedPeril peril, double leadMean, double severity, Function<Role, RowFamily> families) {
        return of(peril.leadRole(), peril.factor(), leadMean, severity, families);
    }

    /** The same from a peril's leading role and its factor. */
    static YearlyLoss of(
            Role leadRole, double factor, double leadMean, double severity, Function<Role, RowFamily> families) {
        Law lead = law(leadRole, families, leadMean);
        return leadRole == Role.PURE_PREMIUM
                ? new YearlyLoss(Optional.empty(), lead, factor)
                : new YearlyLoss(Optional.of(lead), law(Role.SEVERITY, families, severity), factor);
    }

    private static Law law(Role role, Function<Role, RowFamily> families, double mean) {
        RowFamily family = families.apply(role);
        if (!(family.dispersion() > 0)) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    "the " + role.key() + " model fits its rows exactly, so its dispersion is unknown",
                    "Use fewer terms, or the expected-value principle");
        }
        return new Law(family.distribution(), mean, family.dispersion());
    }

    @Override
    public double mean() {
        return scale * (count.isPresent() ? count.get().mean : 1) * amount.mean;
    }

    @Override
    public double variance() {
        if (count.isEmpty()) {
            return scale * scale * amount.variance();
        }
        Law claims = count.get();
        return scale * scale * (claims.mean * amount.variance() + claims.variance() * amount.mean * amount.mean);
    }

    @Override
    public double cumulant(double t) {
        double ofAmount = amount.cumulants().value(scale * t);
        return count.map(claims -> claims.cumulants().value(ofAmount)).orElse(ofAmount);
    }

    @Override
    public double tiltedMean(double t) {
        Cumulants ofAmount = amount.cumulants();
        return scale
                * ofAmount.slope(scale * t)
                * count.map(claims -> claims.cumulants().slope(ofAmount.value(scale * t)))
                        .orElse(1.0);
    }

    @Override
    public double valueAtRisk(double level) {
        return scale * quantile(tail(), level);
    }

    @Override
    public double conditionalValueAtRisk(double level) {
        Tail tail = tail();
        double quantile = quantile(tail, level);
        return scale * (quantile + (tail.partialMean(quantile) - quantile * tail.probability(quantile)) / (1 - level));
    }

    private double quantile(Tail tail, double level) {
        if (tail.probability(0) <= 1 - level) {
            return 0;
        }
        // The solver asks again for the ends of its interval.
        Map<Double, Double> known = new HashMap<>();
        DoubleUnaryOperator excess = loss -> known.computeIfAbsent(loss, tail::probability) - (1 - level);
        // The search starts at the normal approximation, and moves out in growing steps until it has passed the
        // quantile.
        double spread = Math.sqrt(variance()) / scale;
        double near = Math.max(0, mean() / scale + NORMAL.inverseCumulativeProbability(level) * spread);
        double direction = excess.applyAsDouble(near) > 0 ? 1 : -1;
        double step = FIRST_STEP * spread;
        double far = Math.max(0, near + direction * step);
        while (direction * excess.applyAsDouble(far) > 0) {
            step *= STEP_GROWTH;
            near = far;
            far = Math.max(0, near + direction * step);
        }
        return SOLVER.findRoot(excess, Math.min(near, far), Math.max(near, far));
    }

    /** The form in which this loss is added to those of other perils. */
    LossTransform transform() {
        LossTransform ofAmount = amount.transform(scale);
        return count.map(claims -> ofAmount.compound(claims.mean, claims.variance(), claims::logProbability))
                .orElse(ofAmount);
    }

    private Tail tail() {
        if (count.isEmpty()) {
            return amount.tailOfSum(1);
        }
        Law claims = count.get();
        return new CompoundTail(
                CountTable.of(claims.mean, claims.variance(), claims::logProbability), amount.mean, amount::tailOfSum);
    }

    /** A fitted distribution for one policy. */
    record Law(Distribution distribution, double mean, double dispersion) {
        double variance() {
            return dispersion * distribution.variance(mean);
        }

        Cumulants cumulants() {
            return distribution.cumulants(mean, dispersion).orElseThrow(() -> lacks("moment generating function"));
        }

        double logProbability(int claims) {
            if (!distribution.isCount()) {
                throw lacks("distribution of claim counts");
            }
            return distribution.support().contains(claims)
                    ? distribution.logLikelihood(claims, mean, 1, 1)
                    : Double.NEGATIVE_INFINITY;
        }

        LossTransform transform(double scale) {
            return LossTransform.ofAmount(distribution, mean, dispersion, scale)
                    .orElseThrow(() -> lacks("tail that can be added to those of other perils"));
        }

        // The average of n amounts has the dispersion φ/n.
        Tail tailOfSum(int amounts) {
            Tail average =
                    distribution.tail(mean, dispersion / amounts).orElseThrow(() -> lacks("tail of positive amounts"));
            return new Tail() {
                @Override
                public double probability(double sum) {
                    return average.probability(sum / amounts);
                }

                @Override
                public double partialMean(double sum) {
                    return amounts * average.partialMean(sum / amounts);
                }
            };
        }

        private InputException lacks(String what) {
            return new InputException(
                    Reason.UNSUPPORTED,
                    "it does not exist here, as the " + distribution.name() + " family gives no " + what,
                    "Use another family, or the standard-deviation principle");
        }
    }
}
