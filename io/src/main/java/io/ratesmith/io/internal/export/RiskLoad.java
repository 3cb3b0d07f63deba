package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import java.util.List;
import java.util.Optional;

/** The risk loads that are arithmetic on the models' means: those of the standard deviation and of the variance. */
final class RiskLoad {
    static final String REMEDY = "Export with --of pure-premium and add the rest in the rating engine, or use the"
            + " standard-deviation, variance or expected-value principle";

    private static final String STANDARD_DEVIATION = "standard-deviation";
    private static final String VARIANCE = "variance";

    private RiskLoad() {}

    /** Refuses a tariff whose load is neither flat nor one of these. */
    static void requireExportable(Tariff tariff) {
        String principle = tariff.premium().name();
        if (tariff.flatLoading().isEmpty()
                && !List.of(STANDARD_DEVIATION, VARIANCE).contains(principle)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    "the risk load of the " + principle
                            + " principle is no arithmetic on tables, so no export holds the premium",
                    REMEDY);
        }
    }

    /** A tariff's pure premium with its load. The perils' variances add. */
    static <A> A added(ExportArithmetic<A> arithmetic, Tariff tariff, A purePremium) {
        requireExportable(tariff);
        A variance = tariff.plan().sections().stream()
                .map(section -> variance(arithmetic, section))
                .reduce(arithmetic::plus)
                .orElseThrow();
        A margin = tariff.premium().name().equals(VARIANCE) ? variance : arithmetic.squareRoot(variance);
        return arithmetic.plus(
                purePremium,
                arithmetic.times(arithmetic.constant(tariff.premium().loadingOrOne()), margin));
    }

    // N claims of the size X have the variance E[N] Var X + Var N E[X]².
    private static <A> A variance(ExportArithmetic<A> arithmetic, RatingPlan.Section section) {
        List<Moments<A>> models = section.parts().stream()
                .filter(part -> part.further().isEmpty())
                .map(part -> moments(arithmetic, section, part))
                .toList();
        A variance = models.get(0).variance;
        if (models.size() > 1) {
            variance = arithmetic.plus(
                    arithmetic.times(models.get(1).variance, models.get(0).mean),
                    arithmetic.times(variance, arithmetic.power(models.get(1).mean, 2)));
        }
        double factor = section.peril().factor();
        A scaled = arithmetic.unlessOverflowing(
                section.parts().stream().map(arithmetic::mean).toList(),
                arithmetic.times(variance, arithmetic.constant(factor * factor)));
        Optional<String> cover = section.peril().cover();
        return cover.isPresent() ? arithmetic.ifCovered(cover.get(), scaled) : scaled;
    }

    private record Moments<A>(A mean, A variance) {}

    private static <A> Moments<A> moments(
            ExportArithmetic<A> arithmetic, RatingPlan.Section section, RatingPlan.Part part) {
        MeanModel model = part.model();
        A mean = arithmetic.mean(part);
        Optional<A> dispersion = section.part(part.role(), Optional.of(MeanModel.Further.DISPERSION))
                .map(arithmetic::mean);
        Optional<RatingPlan.Part> zero = section.part(part.role(), Optional.of(MeanModel.Further.ZERO));
        A variance = VarianceForm.of(model.distribution().withoutExcessZeros())
                .at(
                        arithmetic,
                        mean,
                        dispersion.isPresent() ? 1 : model.statistics().dispersion());
        if (dispersion.isPresent()) {
            variance = arithmetic.times(variance, dispersion.get());
        }
        if (zero.isEmpty()) {
            return new Moments<>(mean, variance);
        }
        // With the share q at risk, the mean is qμ and the variance q(V + (1 - q)μ²).
        A atRisk = arithmetic.mean(zero.get());
        A excess = arithmetic.plus(arithmetic.constant(1), arithmetic.times(arithmetic.constant(-1), atRisk));
        return new Moments<>(
                arithmetic.times(atRisk, mean),
                arithmetic.times(
                        atRisk, arithmetic.plus(variance, arithmetic.times(excess, arithmetic.power(mean, 2)))));
    }
}
