package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.Preparation;
import java.util.Set;

/** Guards a study against models that do not go with its period. */
public final class PeriodCheck {
    private PeriodCheck() {}

    /** A split repeats a record's own columns in each of its years, so neither claims nor exposure may come from those. */
    public static void run(Preparation steps, Measures ofModels, Notices notices) {
        if (steps.period().isEmpty()) {
            return;
        }
        boolean splits = steps.period().get().has(CoverPeriod.Rule.SPLIT_BY_YEAR);
        boolean joinsClaims = !steps.perils().isEmpty()
                && steps.perils().stream()
                        .allMatch(peril -> peril.claims().key().isPresent());
        Set<String> ofLoss = steps.derivation().withSources(ofModels.cost().columns());
        Set<String> ofCount = steps.derivation().withSources(ofModels.claims().columns());
        boolean ownClaims = !joinsClaims || !readsClaims(ofLoss) || !(ofCount.isEmpty() || readsClaims(ofCount));
        if (splits && ownClaims) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a split into years would count a record's own claims again in each year",
                    "Take split out of the period, or join a file of dated claims and model claim_count and claim_amount");
        }
        if (!steps.derivation().withSources(ofModels.exposure().columns()).contains(CoverPeriod.EXPOSURE)) {
            String cause = "the period works out each row's exposure, but the leading model uses "
                    + ofModels.exposure().label();
            String remedy = "Give that model exposure: exposure";
            if (splits) {
                throw new InputException(
                        Reason.DOUBTFUL_EXPOSURE, cause + ", which the split repeats in each year", remedy);
            }
            notices.warn(Reason.DOUBTFUL_EXPOSURE, Place.NOWHERE, cause, remedy);
        }
    }

    private static boolean readsClaims(Set<String> columns) {
        return columns.contains(Claims.COUNT) || columns.contains(Claims.AMOUNT);
    }
}
