package io.ratesmith.internal.cells;

import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.io.Serializable;
import java.time.LocalTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * How a whole column writes its numbers and times. Any selection of its rows, and any partition, is read by the habits
 * of the whole, so that a cell means the same in each.
 *
 * @param universal the times that are given in UTC
 * @param local all other times
 */
public record Habits(Set<NumberForm> forms, TimesOfDay universal, TimesOfDay local) implements Serializable {
    public static final Habits NONE = new Habits(Set.of(), TimesOfDay.NONE, TimesOfDay.NONE);

    public static Habits of(List<String> cells, Storage storage) {
        Set<NumberForm> forms = EnumSet.noneOf(NumberForm.class);
        TimesOfDay universal = TimesOfDay.NONE;
        TimesOfDay local = TimesOfDay.NONE;
        for (String cell : cells) {
            String text = cell.strip();
            if (!Double.isNaN(Numerals.parse(text))) {
                forms.add(storage == Storage.NUMBERS ? NumberForm.OTHER : NumberForm.of(text));
                continue;
            }
            Optional<DateText> date = text.length() > "2017-02-01".length() ? DateText.parse(text) : Optional.empty();
            if (date.isPresent() && date.get().isUniversal()) {
                universal = universal.plus(TimesOfDay.of(date.get().time()));
            } else if (date.isPresent() && !date.get().time().equals(LocalTime.MIDNIGHT)) {
                local = local.plus(TimesOfDay.of(date.get().time()));
            }
        }
        return new Habits(forms, universal, local);
    }

    public Habits plus(Habits other) {
        Set<NumberForm> both = EnumSet.noneOf(NumberForm.class);
        both.addAll(forms);
        both.addAll(other.forms);
        return new Habits(both, universal.plus(other.universal), local.plus(other.local));
    }

    /** Whether spelling may tell two cells apart that are one number. A column of 1.0 and 2.0 has only been padded. */
    public boolean suggestCodes() {
        return forms.contains(NumberForm.CODE)
                || (forms.contains(NumberForm.WHOLE) && forms.contains(NumberForm.PADDED_WHOLE));
    }

    /** What was assumed about the days of a column of dates, if the times leave any doubt. */
    public Optional<String> remarkOnDays(String column) {
        String remedy = " To settle it, name the policies' zone, as with `time-zone: Europe/Berlin`.";
        if (universal.areEasternMidnights()) {
            return Optional.of("The times of " + Words.quoted(column)
                    + " are in UTC, and look like midnight in a time zone further east."
                    + " Each counts as the day that begins then." + remedy);
        } else if (universal.hasTimes()) {
            return Optional.of("The times of " + Words.quoted(column)
                    + " are in UTC, and count as their day there. In another time zone the day may differ." + remedy);
        } else if (local.suggestAnotherZone()) {
            return Optional.of("The times of " + Words.quoted(column)
                    + " look like midnight in a time zone further east, but count as the day that is written."
                    + " If the next day is meant, export the column as dates, or with its time zone.");
        }
        return Optional.empty();
    }
}
