package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import java.util.Locale;
import java.util.stream.Stream;

/** The premium principles, with E the pure premium, S the yearly loss and α the loading. */
public enum Principle {
    /** E. */
    NET,
    /** (1 + α)E. */
    EXPECTED_VALUE,
    /** E + α√Var S. */
    STANDARD_DEVIATION,
    /** E + α Var S. */
    VARIANCE,
    /** log E[exp(αS)] / α. */
    EXPONENTIAL,
    /** E[S·exp(αS)] / E[exp(αS)]. */
    ESSCHER,
    /** E + α(Q - E), with Q from the two-stage quantile model. */
    QUANTILE,
    /** E + α(VaR - E). */
    VAR,
    /** E + α(CVaR - E). */
    CVAR;

    public static Principle named(String name) {
        return Stream.of(values())
                .filter(principle -> principle.key().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Reason.UNKNOWN_NAME,
                        "there is no premium principle " + Words.quoted(name),
                        Words.choices(
                                name, Stream.of(values()).map(Principle::key).toList())));
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean hasLevel() {
        return this == VAR || this == CVAR;
    }

    /** Whether the premium is E plus α times a margin that does not depend on α. */
    public boolean isLinear() {
        return this != EXPONENTIAL && this != ESSCHER;
    }

    /** Whether it needs more of the fitted distributions than their means. */
    boolean needsDistribution() {
        return this != NET && this != EXPECTED_VALUE && this != QUANTILE;
    }

    /** The premium of one policy under a principle that needs the distribution. */
    public double charge(Loss loss, double loading, double level) {
        double mean = loss.mean();
        return switch (this) {
            case STANDARD_DEVIATION -> mean + loading * Math.sqrt(loss.variance());
            case VARIANCE -> mean + loading * loss.variance();
            case EXPONENTIAL -> loading == 0 ? mean : loss.cumulant(loading) / loading;
            case ESSCHER -> loss.tiltedMean(loading);
            case VAR -> mean + loading * (loss.valueAtRisk(level) - mean);
            case CVAR -> mean + loading * (loss.conditionalValueAtRisk(level) - mean);
            case NET, EXPECTED_VALUE, QUANTILE -> throw new IllegalStateException(key());
        };
    }
}
