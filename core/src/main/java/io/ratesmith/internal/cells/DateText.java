package io.ratesmith.internal.cells;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell that spells a date, perhaps with a time of day. Some spellings leave open which field is which, as 01/02/03
 * does, so the fields are kept in their written order until a reader settles it.
 *
 * @param order the order of the fields, if the spelling shows it. Beside a two-digit year it is only the usual one
 * @param shortYear whether the year has two digits
 * @param offset the distance of the clock from UTC, if the cell gives it
 */
public record DateText(
        int first,
        int second,
        int third,
        Optional<Order> order,
        boolean shortYear,
        LocalTime time,
        Optional<ZoneOffset> offset) {
    private static final int SHORTEST = "1/2/17".length();
    private static final int LONGEST = 72;
    private static final int YEAR_DIGITS = 4;
    private static final int CENTURY = 100;
    private static final int HALF_DAY_HOURS = 12;
    private static final int NANOSECOND_DIGITS = 9;

    private static final String WEEKDAY = "(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?";
    private static final String ORDINAL = "(?:st|nd|rd|th)?";
    // SAS puts a colon before the time, Oracle and Db2 put dots in it, and SQL Server a colon before its fraction.
    private static final String TIME = "(?:(?:[-T:_]|,? +)(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)"
            + "(?:[:.](?<second>\\d\\d)(?:[.,:](?<fraction>\\d{1,9}))?)? ?(?:(?<half>[AaPp])\\.?[Mm]\\.?)?"
            + " ?(?<utc>Z|UTC|GMT)?(?<offset>[-+]\\d{1,2}(?::?\\d\\d)?)? ?(?:\\[?[A-Za-z]+/[\\w/+-]+]?|\\[?[A-Z]{3,4}]?)?)?";
    private static final Pattern NUMBERED = Pattern.compile(
            "(?<first>\\d{1,4})(?<mark>\\. ?|[-/ ])(?<middle>\\d{1,2})\\k<mark>(?<last>\\d{1,4})" + TIME);
    private static final Pattern NAME_IN_THE_MIDDLE = Pattern.compile(WEEKDAY + "(?<first>\\d{1,4})" + ORDINAL
            + "[-./ ]{0,2}(?:de )?(?<middle>\\p{L}{3,10})[-./, ]{0,2}(?:de )?(?<last>\\d{1,4})" + TIME);
    private static final Pattern NAME_FIRST = Pattern.compile(WEEKDAY
            + "(?<middle>\\p{L}{3,10})[-./ ]{1,2}(?<first>\\d{1,2})" + ORDINAL + "[-/, ]{1,2}(?<last>\\d{4})" + TIME);

    /** Which of the three fields comes first. */
    public enum Order {
        DAY_FIRST,
        MONTH_FIRST,
        YEAR_FIRST
    }

    /** The fields of a cell, if it has the form of a date. Whether there is such a day depends on their order. */
    public static Optional<DateText> parse(String cell) {
        if (cell.length() < SHORTEST || cell.length() > LONGEST) {
            return Optional.empty();
        }
        String text = cell.replace('\u00A0', ' ').replace('\u202F', ' ').strip();
        Matcher fields = NUMBERED.matcher(text);
        if (fields.matches()) {
            return numbered(fields);
        }
        if (fields.usePattern(NAME_IN_THE_MIDDLE).matches()
                || fields.usePattern(NAME_FIRST).matches()) {
            return MonthNames.find(fields.group("middle"))
                    .flatMap(month -> of(fields, month.getValue(), Optional.of(Order.DAY_FIRST)));
        }
        return Optional.empty();
    }

    private static Optional<DateText> numbered(Matcher fields) {
        String mark = fields.group("mark");
        boolean fullYear = fields.group("first").length() == YEAR_DIGITS
                || fields.group("last").length() == YEAR_DIGITS;
        boolean padded =
                fields.group("first").length() == 2 && fields.group("middle").length() == 2;
        // 1.2.10, 1-2-10 and 01 02 10 are more often codes than dates.
        if (!fullYear && !mark.equals("/") && (!padded || mark.equals(" "))) {
            return Optional.empty();
        }
        // No country that writes dots puts the month first.
        Optional<Order> order = mark.startsWith(".") ? Optional.of(Order.DAY_FIRST) : Optional.empty();
        return of(fields, Integer.parseInt(fields.group("middle")), order);
    }

    private static Optional<DateText> of(Matcher fields, int middle, Optional<Order> orderBeforeYear) {
        String first = fields.group("first");
        String last = fields.group("last");
        boolean yearFirst = first.length() == YEAR_DIGITS && last.length() <= 2;
        boolean yearLast = first.length() <= 2 && (last.length() == 2 || last.length() == YEAR_DIGITS);
        if (!yearFirst && !yearLast) {
            return Optional.empty();
        }
        try {
            return Optional.of(new DateText(
                    Integer.parseInt(first),
                    middle,
                    Integer.parseInt(last),
                    yearFirst ? Optional.of(Order.YEAR_FIRST) : orderBeforeYear,
                    yearLast && last.length() == 2,
                    time(fields),
                    offset(fields)));
        } catch (DateTimeException noSuchTime) {
            return Optional.empty();
        }
    }

    private static LocalTime time(Matcher fields) {
        if (fields.group("hour") == null) {
            return LocalTime.MIDNIGHT;
        }
        int hour = Integer.parseInt(fields.group("hour"));
        String half = fields.group("half");
        if (half != null) {
            hour = hour % HALF_DAY_HOURS + (half.equalsIgnoreCase("p") ? HALF_DAY_HOURS : 0);
        }
        String second = fields.group("second");
        String fraction = fields.group("fraction");
        return LocalTime.of(
                hour,
                Integer.parseInt(fields.group("minute")),
                second == null ? 0 : Integer.parseInt(second),
                fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(NANOSECOND_DIGITS - fraction.length())));
    }

    private static Optional<ZoneOffset> offset(Matcher fields) {
        if (fields.group("offset") != null) {
            return Optional.of(ZoneOffset.of(fields.group("offset")));
        }
        return fields.group("utc") == null ? Optional.empty() : Optional.of(ZoneOffset.UTC);
    }

    /** The day, if the spelling leaves no choice. */
    public Optional<LocalDate> certainDay() {
        return shortYear ? Optional.empty() : order.flatMap(shown -> day(shown, 0));
    }

    /**
     * The day, if there is one.
     *
     * @param assumed the order to use as far as the spelling leaves it open
     * @param firstYear a two-digit year lies in the hundred years from this one
     */
    public Optional<LocalDate> day(Order assumed, int firstYear) {
        Order used = shortYear && assumed == Order.YEAR_FIRST ? assumed : order.orElse(assumed);
        int written = used == Order.YEAR_FIRST ? first : third;
        int year = shortYear ? firstYear + Math.floorMod(written - firstYear, CENTURY) : written;
        try {
            return Optional.of(
                    switch (used) {
                        case DAY_FIRST -> LocalDate.of(year, second, first);
                        case MONTH_FIRST -> LocalDate.of(year, first, second);
                        case YEAR_FIRST -> LocalDate.of(year, second, third);
                    });
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }

    /** Whether the time is that of UTC, which need not be the clock of the policy. */
    public boolean isUniversal() {
        return offset.equals(Optional.of(ZoneOffset.UTC));
    }
}
