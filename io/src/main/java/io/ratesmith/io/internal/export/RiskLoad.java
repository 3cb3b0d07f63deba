package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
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
        List<RatingPlan.Part> parts = section.parts();
        List<A> means = parts.stream().map(arithmetic::mean).toList();
        A variance = variance(arithmetic, parts.get(0), means.get(0));
        if (parts.size() > 1) {
            variance = arithmetic.plus(
                    arithmetic.times(variance(arithmetic, parts.get(1), means.get(1)), means.get(0)),
                    arithmetic.times(variance, arithmetic.power(means.get(1), 2)));
        }
        double factor = section.peril().factor();
        A scaled =
                arithmetic.unlessOverflowing(means, arithmetic.times(variance, arithmetic.constant(factor * factor)));
        Optional<String> cover = section.peril().cover();
        return cover.isPresent() ? arithmetic.ifCovered(cover.get(), scaled) : scaled;
    }

    private static <A> A variance(ExportArithmetic<A> arithmetic, RatingPlan.Part part, A mean) {
        return VarianceForm.of(part.model().distribution())
                .at(arithmetic, mean, part.model().statistics().dispersion());
    }
}
