package io.ratesmith.io.internal.export;

import io.ratesmith.Range;
import io.ratesmith.io.internal.export.RatingAxis.Slot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The numbers at which an export is most likely to differ from its model. */
final class TrialNumbers {
    /** Months, ages and days of the year are whole, and a term may single one of them out. */
    private static final int MOST_WHOLE_NUMBERS = 400;

    private static final int STEPS_ACROSS_DATA = 32;
    /** Shares of an interval at which no polynomial is sampled. */
    private static final List<Double> SHARES = List.of(0.03, 0.31, 0.57, 0.97);
    /** Distances beyond the data, in its widths. */
    private static final List<Double> WIDTHS_BEYOND = List.of(0.01, 0.3, 1.0, 9.0);

    private static final int LOWEST_POWER_OF_TEN = -3;
    private static final int HIGHEST_POWER_OF_TEN = 12;

    private TrialNumbers() {}

    /** For one input of a term. Those of its rate table and its data come first, as a user knows them best. */
    static List<Double> of(RatingAxis axis, Collection<Double> listed) {
        Set<Double> numbers = new LinkedHashSet<>(listed);
        axis.data().ifPresent(range -> numbers.addAll(within(range)));
        for (Slot slot : axis.slots()) {
            if (Double.isFinite(slot.from())) {
                numbers.addAll(around(slot.from()));
            }
            if (Double.isFinite(slot.to() - slot.from())) {
                SHARES.forEach(share -> numbers.add(slot.from() + share * (slot.to() - slot.from())));
            }
        }
        axis.data().ifPresent(range -> numbers.addAll(beyond(range)));
        if (axis.data().isEmpty()) {
            numbers.addAll(within(Range.closed(0, MOST_WHOLE_NUMBERS)));
        }
        numbers.addAll(ofEverySize());
        return numbers.stream().filter(axis::isCheckedAt).toList();
    }

    /** A number and its two neighbours. Those of 0 are too small for any database, and are left out. */
    static List<Double> around(double number) {
        return number == 0 ? List.of(number) : List.of(number, Math.nextDown(number), Math.nextUp(number));
    }

    /** The ends of a range, its whole numbers if they are few, and even steps. */
    static List<Double> within(Range range) {
        List<Double> numbers = new ArrayList<>(List.of(range.lower(), range.upper()));
        double width = range.upper() - range.lower();
        for (int i = 0; width <= MOST_WHOLE_NUMBERS && i <= range.upper() - Math.ceil(range.lower()); i++) {
            numbers.add(Math.ceil(range.lower()) + i);
        }
        numbers.addAll(across(range));
        return numbers;
    }

    /** Even steps through a range. */
    static List<Double> across(Range range) {
        List<Double> numbers = new ArrayList<>();
        for (int i = 0; i < STEPS_ACROSS_DATA; i++) {
            numbers.add(range.lower() + (range.upper() - range.lower()) * i / STEPS_ACROSS_DATA);
        }
        return numbers;
    }

    static List<Double> beyond(Range range) {
        List<Double> numbers = new ArrayList<>();
        for (double widths : WIDTHS_BEYOND) {
            numbers.add(range.lower() - widths * (range.upper() - range.lower()));
            numbers.add(range.upper() + widths * (range.upper() - range.lower()));
        }
        return numbers;
    }

    /** 0, and numbers of either sign from a thousandth to trillions. */
    static List<Double> ofEverySize() {
        List<Double> numbers = new ArrayList<>(List.of(0.0));
        for (int power = LOWEST_POWER_OF_TEN; power <= HIGHEST_POWER_OF_TEN; power++) {
            double size = Math.pow(10, power);
            numbers.addAll(List.of(size, 2 * size, 5 * size, -size));
        }
        return numbers;
    }
}
