package io.ratesmith.model;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Settings for scoring. Immutable: start from {@link #DEFAULT}. */
public final class Scoring {
    /** Expected totals without standard errors. An unseen level is refused. */
    public static final Scoring DEFAULT = new Scoring(Set.of());

    private final Set<Setting> settings;

    private Scoring(Set<Setting> settings) {
        this.settings = settings;
    }

    /** These settings and one more. */
    public Scoring with(Setting setting) {
        return new Scoring(
                Stream.concat(settings.stream(), Stream.of(setting)).collect(Collectors.toUnmodifiableSet()));
    }

    /** Whether a setting is on. */
    public boolean has(Setting setting) {
        return settings.contains(setting);
    }

    /** What can be switched on. */
    public enum Setting {
        /** Adds the standard error of each prediction. */
        STANDARD_ERRORS,
        /** Gives an unseen level the value of the base level, with a warning. */
        UNSEEN_AS_BASE,
        /** Predicts for one unit of exposure or one trial, so the table needs neither column. */
        PER_UNIT,
        /** Sorts each row's quantiles, so that they cannot cross. */
        REARRANGE,
        /** Refuses a row that cannot be scored. */
        STRICT
    }
}
