package io.ratesmith.pricing.internal.draft;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.internal.survey.CoverDates;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.pricing.internal.survey.Survey;
import io.ratesmith.table.Column;
import io.ratesmith.table.Ranks;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Guesses each row's years of cover: from a column, from two dates, or else as 1. */
final class ExposureGuess {
    private static final double DAYS_OF_YEAR = 365.25;
    private static final int MONTHS_OF_YEAR = 12;
    // Systems write such a year in place of an end that is not known.
    private static final double FIRST_OPEN_DAY =
            (double) LocalDate.of(2900, 1, 1).toEpochDay();
    private static final int FIRST_SERIAL_DATE = 10_000;

    private final Draft draft;
    private final Survey survey;

    private ExposureGuess(Draft draft) {
        this.draft = draft;
        this.survey = draft.policies;
    }

    /** @param claimDate the column of each claim's date, if the claims have a table with one */
    static void apply(Draft draft, Optional<Profile> claimDate) {
        ExposureGuess guess = new ExposureGuess(draft);
        Optional<Profile> column = draft.policies.exposure();
        Optional<CoverDates> dates = draft.policies.cover();
        column.ifPresent(draft::take);
        // Only a period gives a dated claim its record, but it cannot add a column that is there already.
        boolean prefersDates = column.isEmpty() || claimDate.isPresent();
        boolean hasRoom = !draft.policies.table().columnNames().contains(CoverPeriod.EXPOSURE);
        if (dates.isPresent() && claimDate.isPresent() && !hasRoom) {
            guess.requireCalendarYears(dates.get());
        }
        if (dates.isPresent() && prefersDates && hasRoom) {
            guess.period(dates.get(), claimDate);
            column.ifPresent(own -> draft.ask(
                    "period",
                    "The exposure comes from the dates, not from " + own.quoted() + ", which adds up to "
                            + Numerals.amount(own.total()) + "."));
        } else if (column.isPresent()) {
            guess.column(column.get());
        } else {
            guess.refuseSerialDates();
            draft.ask(
                    "models",
                    "No exposure and no dates of cover were found, so each row counts as one whole year. If some ran for"
                            + " less, the premiums are too low: give the frequency model its exposure, or add a period.");
        }
    }

    // Without a period, the records of one policy can share out its claims only by calendar year.
    private void requireCalendarYears(CoverDates dates) {
        boolean repeats = draft.policyKey
                .map(key -> survey.repeats(List.of(key)).length > 0)
                .orElse(false);
        boolean crosses = IntStream.range(0, survey.table().rowCount())
                .anyMatch(row -> dates.days(row) > 0
                        && day(dates.end().column().number(row) - 1).getYear()
                                > dates.start().year(row));
        if (repeats && crosses) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    survey.table().at(new int[0], CoverPeriod.EXPOSURE),
                    "only the dates of cover can give each claim its record, and they would add a column of this name",
                    "Rename it");
        }
    }

    private void refuseSerialDates() {
        List<String> names = survey.where(profile -> profile.suggests(Meaning.START, Meaning.END))
                .filter(profile -> profile.isWhole() && profile.lowest() > FIRST_SERIAL_DATE)
                .filter(profile -> !profile.suggests(Meaning.AMOUNT, Meaning.PREMIUM, Meaning.IDENTIFIER))
                .map(Profile::name)
                .toList();
        if (names.size() > 1) {
            throw new InputException(
                    Reason.AMBIGUOUS_DATA,
                    survey.table().at(new int[0], names.get(0)),
                    "the dates of cover seem to be written as numbers",
                    "Give `serial-dates: " + String.join(",", names) + "`, with any other such columns");
        }
    }

    private void column(Profile column) {
        draft.exposure = column.name();
        String unit = "years";
        boolean endsAtAYear = column.isWhole() && column.highest() == MONTHS_OF_YEAR && column.median() > 1;
        if (column.suggests(Meaning.DAYS) || Survey.holdsDays(column)) {
            draft.exposure = column.term() + " / " + DAYS_OF_YEAR;
            unit = "days";
        } else if (column.suggests(Meaning.MONTHS) || endsAtAYear) {
            draft.exposure = column.term() + " / " + MONTHS_OF_YEAR;
            unit = "months";
        }
        draft.ask(
                "models",
                "The exposure is " + column.quoted() + ", read as " + unit + " of cover. It runs from "
                        + column.spell(column.lowest()) + " to " + column.spell(column.highest())
                        + ". In another unit, every premium is wrong by that factor.");
        int unusable = column.rowsWhere(value -> !(value > 0)).length;
        if (unusable > 0) {
            draft.require((column.missing() > 0 ? "!is.na(" + column.term() + ") & " : "") + column.term() + " > 0");
            draft.say(
                    "where",
                    "No exposure above 0 is given in " + Words.count(unusable, "row") + ". They are left out.");
        }
    }

    private void period(CoverDates dates, Optional<Profile> claimDate) {
        draft.take(dates.start());
        draft.take(dates.end());
        draft.exposure = CoverPeriod.EXPOSURE;
        draft.period.put("start", Node.of(dates.start().name()));
        draft.period.put("end", Node.of(dates.end().name()));
        boolean covered = endsOnLastDay(dates);
        draft.period.put("last_day", Node.of(covered ? "covered" : "uncovered"));
        draft.ask(
                "period",
                "Each row is covered from " + dates.start().quoted() + " to "
                        + dates.end().quoted() + ", which is read as "
                        + (covered ? "the last day with cover." : "the first day without cover."));
        until(dates, claimDate);
        draft.policyKey.ifPresent(key -> overlaps(dates, key, covered, claimDate.isPresent()));
        if (dates.reversed().length > 0) {
            draft.require(CoverPeriod.EXPOSURE + " > 0");
            draft.ask(
                    "where",
                    "The end lies before the start in " + Words.count(dates.reversed().length, "row")
                            + ". They are left out.");
        }
        survey.where(profile -> profile.isDate() && profile.suggests(Meaning.LATER) && !draft.isTaken(profile))
                .forEach(ending -> earlyEnds(dates, ending));
    }

    // A year from 1 March ends on 1 March if that day has no cover, and on the day before if it has.
    private static boolean endsOnLastDay(CoverDates dates) {
        int balance = 0;
        for (int row = 0; row < dates.start().column().size(); row++) {
            if (dates.days(row) > 0) {
                int startDay = day(dates.start().column().number(row)).getDayOfMonth();
                LocalDate end = day(dates.end().column().number(row));
                balance += end.plusDays(1).getDayOfMonth() == startDay ? 1 : 0;
                balance -= end.getDayOfMonth() == startDay ? 1 : 0;
            }
        }
        return balance > 0;
    }

    private static LocalDate day(double number) {
        return LocalDate.ofEpochDay((long) number);
    }

    // Cover that has not run yet has had no claims, and would thin out the frequency.
    private void until(CoverDates dates, Optional<Profile> claimDate) {
        int open = dates.end().rowsWhere(end -> !(end < FIRST_OPEN_DAY)).length;
        String remedy =
                " Set until to the day up to which the claims are complete: a later one makes the premiums too low.";
        int rows = survey.table().rowCount();
        if (claimDate.isPresent()) {
            double last = lastUsualDay(claimDate.get());
            if (open > 0 || dates.end().highest() > last + 1) {
                draft.period.put("until", Node.of(day(last).toString()));
                draft.ask("period", "Cover counts until " + day(last) + ", where the claims end." + remedy);
            }
        } else if (open > Survey.STRAY_SHARE * rows) {
            double last = lastUsualDay(dates.start());
            draft.period.put("until", Node.of(day(last).toString()));
            draft.ask(
                    "period",
                    "There is no end in " + Words.count(open, "row") + ". Cover counts until the latest start, "
                            + day(last) + "." + remedy
                            + " The claims have no date, so an earlier one makes them too high.");
        } else {
            // A few records without an end do not show when the file was drawn, so they must not cut the others short.
            double last = Arrays.stream(dates.end().values())
                    .filter(end -> end < FIRST_OPEN_DAY)
                    .max()
                    .orElse(dates.start().highest());
            if (open > 0) {
                draft.period.put("until", Node.of(day(last).toString()));
                draft.ask(
                        "period",
                        "There is no end in " + Words.count(open, "row") + ". They end with the last of the others.");
            }
            draft.ask(
                    "period",
                    "All cover counts, up to " + day(last) + ", though the latest record starts on "
                            + day(dates.start().highest())
                            + ". If the claims were drawn before it ended, the premiums are too low: add that day as until.");
        }
    }

    // The latest day, but for a few that lie far beyond the rest, as a mistyped year does.
    private static double lastUsualDay(Profile dates) {
        double[] days = dates.values();
        double bulk = dates.quantile(1 - Survey.STRAY_SHARE);
        double longestGap = Math.max(DAYS_OF_YEAR / 2, bulk - dates.median());
        int last = Arrays.binarySearch(days, bulk);
        while (last + 1 < days.length && days[last + 1] - days[last] < longestGap) {
            last++;
        }
        return days[last];
    }

    private void overlaps(CoverDates dates, Profile key, boolean endIsCovered, boolean mustPlaceClaims) {
        Column starts = dates.start().column();
        int[] duplicates = survey.duplicates();
        double[] reach = Vectors.filled(key.levels().entryCount(), Double.NEGATIVE_INFINITY);
        int overlapping = 0;
        for (int row : Ranks.order(starts.numbers())) {
            int policy = key.levels().entry(row);
            if (!(dates.days(row) < 0) && key.isFilled(policy) && Arrays.binarySearch(duplicates, row) < 0) {
                overlapping += starts.number(row) < reach[policy] ? 1 : 0;
                double end = dates.end().column().number(row) + (endIsCovered ? 1 : 0);
                reach[policy] = Double.isNaN(end) ? Double.POSITIVE_INFINITY : Math.max(reach[policy], end);
            }
        }
        draft.period.put("key", Node.of(key.name()));
        if (overlapping > 0) {
            draft.period.put("overlaps", Node.of(mustPlaceClaims ? "trim" : "keep"));
            draft.ask(
                    "period",
                    "An earlier record of the same " + key.quoted() + " is overlapped by "
                            + Words.count(overlapping, "row")
                            + (mustPlaceClaims
                                    ? ". Each record is ended where the next begins. If they are separate risks, add the column that tells them apart to both keys."
                                    : ". Both count. If the later one replaces the earlier, write overlaps: trim."));
        }
    }

    private void earlyEnds(CoverDates dates, Profile ending) {
        long early = IntStream.range(0, survey.table().rowCount())
                .filter(row -> ending.column().number(row)
                                >= dates.start().column().number(row)
                        && ending.column().number(row) < dates.end().column().number(row))
                .count();
        if (early > 0) {
            draft.ask(
                    "period",
                    ending.quoted() + " lies within the cover in " + Words.count(early, "row")
                            + ". If cover stopped on that day, the"
                            + " exposure is too high and the premiums are too low: put that day into "
                            + dates.end().quoted() + ".");
        }
    }
}
