package io.ratesmith.io.internal.read;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** A way to store a date as a count of days, with the time of day as its fraction. */
enum SerialSystem {
    /** Day 1 is 1 January 1900. Excel counts a 29 February 1900, so later days are counted from two days before. */
    EXCEL("excel", "1899-12-30", 1),
    /** That of old Macs, which a workbook may still choose. */
    EXCEL_1904("excel-1904", "1904-01-01", 0),
    /** SAS's and Stata's. It reaches back to 1582. */
    SAS("sas", "1960-01-01", -138_061);

    private static final int FALSE_LEAP_DAY = 60;
    private static final int LAST_YEAR = 9999;
    private static final double MOST_DAYS = 3e6;
    private static final double MILLISECONDS_A_DAY = 86_400_000;

    final String word;
    private final LocalDate dayZero;
    private final int firstDay;

    SerialSystem(String word, String dayZero, int firstDay) {
        this.word = word;
        this.dayZero = LocalDate.parse(dayZero);
        this.firstDay = firstDay;
    }

    static SerialSystem named(String word) {
        for (SerialSystem system : values()) {
            if (system.word.equals(word)) {
                return system;
            }
        }
        throw new IllegalArgumentException(word);
    }

    /** The moment of a number, if this system has one. */
    Optional<LocalDateTime> moment(double serial) {
        long days = (long) Math.floor(serial);
        if (serial < firstDay || serial > MOST_DAYS || (this == EXCEL && days == FALSE_LEAP_DAY)) {
            return Optional.empty();
        }
        LocalDateTime moment = dayZero.plusDays(this == EXCEL && days < FALSE_LEAP_DAY ? days + 1 : days)
                .atStartOfDay()
                .plus(Math.round((serial - (double) days) * MILLISECONDS_A_DAY), ChronoUnit.MILLIS);
        return moment.getYear() > LAST_YEAR ? Optional.empty() : Optional.of(moment);
    }
}
