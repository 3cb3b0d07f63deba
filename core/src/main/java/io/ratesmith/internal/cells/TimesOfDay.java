package io.ratesmith.internal.cells;

import java.io.Serializable;
import java.time.Duration;
import java.time.LocalTime;

/**
 * The span of the times of day in a column. Dates that were stored as moments show in it: Berlin's midnight is 22:00
 * or 23:00 of the day before in UTC.
 *
 * @param earliest seconds from the nearest midnight, and so below 0 from noon on
 * @param latest the same
 * @param onQuarters whether all are whole quarters of an hour, as the distances between time zones are
 */
public record TimesOfDay(int earliest, int latest, boolean onQuarters) implements Serializable {
    public static final TimesOfDay NONE = new TimesOfDay(Integer.MAX_VALUE, Integer.MIN_VALUE, true);

    private static final int HOUR = 3600;
    private static final long QUARTER_NANOSECONDS = Duration.ofMinutes(15).toNanos();
    private static final int HALF_DAY = 12 * HOUR;
    // Midnight in Europe, on a clock that runs on UTC.
    private static final int LATE_EVENING = -3 * HOUR;

    public static TimesOfDay of(LocalTime time) {
        int second = time.toSecondOfDay();
        int fromMidnight = second < HALF_DAY ? second : second - 2 * HALF_DAY;
        return new TimesOfDay(fromMidnight, fromMidnight, time.toNanoOfDay() % QUARTER_NANOSECONDS == 0);
    }

    public TimesOfDay plus(TimesOfDay other) {
        return new TimesOfDay(
                Math.min(earliest, other.earliest), Math.max(latest, other.latest), onQuarters && other.onQuarters);
    }

    /** Whether any time is not midnight. */
    public boolean hasTimes() {
        return earliest < 0 || latest > 0;
    }

    /** Whether they are one time after noon, give or take the hour of summer time: midnight further east. */
    public boolean areEasternMidnights() {
        return onQuarters && earliest < 0 && earliest > -HALF_DAY && latest - earliest <= HOUR;
    }

    /** The same of a clock whose zone is unknown, where one fixed hour of the afternoon may well be meant. */
    public boolean suggestAnotherZone() {
        return areEasternMidnights() && (latest - earliest == HOUR || earliest >= LATE_EVENING);
    }
}
