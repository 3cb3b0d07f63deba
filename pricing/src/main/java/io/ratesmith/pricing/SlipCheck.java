package io.ratesmith.pricing;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.internal.price.Principle;

/** Warns of settings that are allowed, but are more likely a percentage typed for a factor, or a rate typed for one. */
final class SlipCheck {
    private static final double LARGEST_USUAL_LOADING = 2;
    private static final double LARGEST_USUAL_RELATIVITY = 20;
    private static final double LEAST_USUAL_DEVELOPMENT = 0.5;

    private SlipCheck() {}

    static void report(StudySettings settings, Preparation steps, Notices notices) {
        double loading = settings.premium.loadingOrOne();
        if (settings.premium.principle() == Principle.EXPECTED_VALUE && loading > LARGEST_USUAL_LOADING) {
            warn("premium", "the loading", loading, "For " + asPercentage(loading), notices);
        }
        for (RateOverride.Entry entry : settings.overrides) {
            // A file of rates also lists the lines that it leaves as they were fitted.
            if (entry.relativity() > LARGEST_USUAL_RELATIVITY && !(entry.fitted() > LARGEST_USUAL_RELATIVITY / 2)) {
                warn(
                        "overrides",
                        "the relativity of " + entry.term(),
                        entry.relativity(),
                        "For " + asPercentage(entry.relativity()),
                        notices);
            }
        }
        steps.perils().stream()
                .flatMap(peril -> peril.claims().adjustment().factors().values().stream())
                .filter(factor -> factor < LEAST_USUAL_DEVELOPMENT)
                .findFirst()
                .ifPresent(factor -> warn(
                        "develop",
                        "a factor",
                        factor,
                        "To add that share, write " + Numerals.rounded(1 + factor, 6),
                        notices));
    }

    private static String asPercentage(double typed) {
        return Numerals.exact(typed) + "% write " + Numerals.rounded(typed / 100, 6);
    }

    private static void warn(String key, String what, double value, String remedy, Notices notices) {
        notices.warn(Reason.DOUBTFUL_PREMIUM, Place.of(key), what + " is " + Numerals.exact(value), remedy);
    }
}
