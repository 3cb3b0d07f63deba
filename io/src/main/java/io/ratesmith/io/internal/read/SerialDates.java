package io.ratesmith.io.internal.read;

import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads as dates the numbers of the columns that the user names: counts of days, or digits such as 20170201. */
final class SerialDates {
    private SerialDates() {}

    /** The names of the columns. */
    static List<String> named(ReadSettings settings) {
        List<String> names = new ArrayList<>();
        for (String name : settings.get("serial-dates").orElse("").split(",", -1)) {
            if (!name.isBlank()) {
                names.add(name.strip());
            }
        }
        return names;
    }

    /** The reading of a column's numbers, given that of any cells that spell dates. */
    static Reading of(RawColumn column, SerialSystem system, Reading ofDates) {
        for (int entry = 0; entry < column.entryCount(); entry++) {
            String cell = column.text(entry);
            if (!Double.isNaN(number(cell)) && moment(cell, system).isEmpty()) {
                return Reading.refused(new Flaw(
                        Reason.BAD_CELL,
                        entry,
                        "is no day in the serial system " + system.word,
                        "Correct it, empty it if the day is unknown, or check `serial-dates` and `serial-system`"));
            }
        }
        return new Reading(
                cell -> moment(cell, system)
                        .map(DateSurvey::iso)
                        .orElseGet(() -> ofDates.rewrite().apply(cell)),
                ofDates.notation(),
                ofDates.assumptions(),
                ofDates.flaw());
    }

    private static double number(String cell) {
        return Numerals.parse(cell.strip().replace(',', '.'));
    }

    private static Optional<LocalDateTime> moment(String cell, SerialSystem system) {
        double number = number(cell);
        if (Double.isNaN(number)) {
            return Optional.empty();
        }
        String digits = Numerals.exact(number);
        if (!digits.matches("\\d{8}")) {
            return system.moment(number);
        }
        try {
            return Optional.of(
                    LocalDate.parse(digits, DateTimeFormatter.BASIC_ISO_DATE).atStartOfDay());
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }
}
