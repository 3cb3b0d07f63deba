package io.ratesmith.io.internal.read;

import io.ratesmith.Reason;
import io.ratesmith.internal.cells.DateText;
import io.ratesmith.internal.cells.DateText.Order;
import io.ratesmith.table.Column;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What the cells of a column of dates show about the order of their fields, and the reading that follows. */
final class DateSurvey {
    // Excel's rule: 30 is 1930, and 29 is 2029.
    private static final int CENTURY_START = 1930;
    private static final int LAST_OF_CENTURY = 99;
    // The days of a month spread further than this, and the years of a portfolio seldom do.
    private static final int SPREAD_OF_DAYS = 20;
    private static final int NONE = -1;

    private final RawColumn column;
    private final int centuryStart;
    private final Optional<String> givenOrder;
    private final Optional<ZoneId> zone;

    // The first entry that is a day in just this order, of day first and month first.
    private final Map<Order, Integer> onlyIn = new EnumMap<>(Order.class);
    private int twofold = NONE;

    // Of the cells with a two-digit year.
    private final IntSummaryStatistics firstFields = new IntSummaryStatistics();
    private final IntSummaryStatistics lastFields = new IntSummaryStatistics();
    private int shortYear = NONE;
    private int needsYearFirst = NONE;
    private int needsYearLast = NONE;

    DateSurvey(RawColumn column, ReadSettings settings) {
        this.column = column;
        this.centuryStart = settings.get("century-start").map(Integer::parseInt).orElse(CENTURY_START);
        this.givenOrder = settings.get("dates");
        this.zone = settings.get("time-zone").map(ZoneId::of);
        for (int entry = 0; entry < column.entryCount(); entry++) {
            Optional<DateText> date = DateText.parse(column.text(entry));
            if (date.isPresent()) {
                weigh(entry, date.get());
            }
        }
    }

    static boolean isDate(String cell) {
        DateText date = DateText.parse(cell).orElse(null);
        return date != null
                && (date.day(Order.DAY_FIRST, CENTURY_START).isPresent()
                        || date.day(Order.MONTH_FIRST, CENTURY_START).isPresent()
                        || (date.shortYear()
                                && date.day(Order.YEAR_FIRST, CENTURY_START).isPresent()));
    }

    /** The plain spelling. The time stays, so that a table that is written again has lost nothing. */
    static String iso(LocalDateTime moment) {
        return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate().toString()
                : moment.toString();
    }

    private void weigh(int entry, DateText date) {
        Optional<LocalDate> dayFirst = date.day(Order.DAY_FIRST, centuryStart);
        Optional<LocalDate> monthFirst = date.day(Order.MONTH_FIRST, centuryStart);
        if (dayFirst.isPresent() != monthFirst.isPresent()) {
            onlyIn.putIfAbsent(dayFirst.isPresent() ? Order.DAY_FIRST : Order.MONTH_FIRST, entry);
        } else if (!dayFirst.equals(monthFirst) && twofold == NONE) {
            twofold = entry;
        }
        if (date.shortYear()) {
            boolean yearLast = dayFirst.isPresent() || monthFirst.isPresent();
            boolean yearFirst = date.day(Order.YEAR_FIRST, centuryStart).isPresent();
            shortYear = shortYear == NONE ? entry : shortYear;
            needsYearFirst = needsYearFirst == NONE && yearFirst && !yearLast ? entry : needsYearFirst;
            needsYearLast = needsYearLast == NONE && yearLast && !yearFirst ? entry : needsYearLast;
            firstFields.accept(date.first());
            lastFields.accept(date.third());
        }
    }

    /** The orders that this column shows to the others. A two-digit year proves too little. */
    Set<Order> orders() {
        return shortYear == NONE ? onlyIn.keySet() : Set.of();
    }

    Reading decide(Supplier<Set<Order>> ofOtherColumns) {
        if (shortYear != NONE && givenOrder.equals(Optional.of("year-first"))) {
            return needsYearLast == NONE ? readIn(Order.YEAR_FIRST) : contrary(needsYearLast, Order.YEAR_FIRST);
        } else if (givenOrder.isEmpty() && mayStartWithYear()) {
            return Reading.refused(new Flaw(
                    Reason.AMBIGUOUS_DATA,
                    needsYearFirst == NONE ? shortYear : needsYearFirst,
                    "may start with its year or with its day",
                    "Give `dates: year-first`, `dates: day-first` or `dates: month-first`"));
        }
        Optional<Order> shown = givenOrder
                .filter(word -> !word.equals("year-first"))
                .map(word -> word.equals("day-first") ? Order.DAY_FIRST : Order.MONTH_FIRST)
                .or(() -> onlyIn.entrySet().stream()
                        .min(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey));
        if (shown.isEmpty() && twofold != NONE) {
            Set<Order> others = ofOtherColumns.get();
            return others.size() == 1 ? readIn(others.iterator().next()) : refuseTwofold();
        }
        Order order = shown.orElse(Order.DAY_FIRST);
        Integer against = onlyIn.get(order == Order.DAY_FIRST ? Order.MONTH_FIRST : Order.DAY_FIRST);
        return against == null ? readIn(order) : contrary(against, order);
    }

    // Dates that all fall on the first of a month have no spread in their days either.
    private boolean mayStartWithYear() {
        if (shortYear == NONE || needsYearLast != NONE) {
            return false;
        }
        int firstSpread = firstFields.getMax() - firstFields.getMin();
        int lastSpread = lastFields.getMax() - lastFields.getMin();
        boolean likeDays = lastSpread > Math.max(firstSpread, SPREAD_OF_DAYS) && firstFields.getMax() > 1;
        return needsYearFirst != NONE || likeDays;
    }

    private Reading refuseTwofold() {
        DateText date = DateText.parse(column.text(twofold)).orElseThrow();
        return Reading.refused(new Flaw(
                Reason.AMBIGUOUS_DATA,
                twofold,
                "may mean " + date.day(Order.DAY_FIRST, centuryStart).orElseThrow() + " or "
                        + date.day(Order.MONTH_FIRST, centuryStart).orElseThrow(),
                "Give `dates: day-first` or `dates: month-first`"));
    }

    private static Reading contrary(int entry, Order order) {
        return Reading.refused(new Flaw(
                Reason.BAD_CELL,
                entry,
                "does not fit the column's " + notation(order),
                "Write all its cells alike, or check `dates`"));
    }

    private static String notation(Order order) {
        return order.name().toLowerCase(Locale.ROOT).replace('_', '-') + " dates";
    }

    private Reading readIn(Order order) {
        List<String> assumptions = shortYear == NONE
                ? List.of()
                : List.of("two-digit years are taken as " + centuryStart + " to " + (centuryStart + LAST_OF_CENTURY)
                        + ", so that " + column.text(shortYear).strip() + " is "
                        + rewrite(column.text(shortYear), order)
                        + " (`century-start` and `dates` change that)");
        boolean matters = twofold != NONE || !onlyIn.isEmpty();
        return new Reading(
                cell -> rewrite(cell, order),
                matters ? Optional.of(notation(order)) : Optional.empty(),
                assumptions,
                Optional.empty());
    }

    private String rewrite(String cell, Order order) {
        DateText date = Double.isNaN(Column.dayOf(cell)) ? DateText.parse(cell).orElse(null) : null;
        // Year first was asked for two-digit years. It says nothing about 01/02/2017.
        if (date == null
                || (order == Order.YEAR_FIRST
                        && !date.shortYear()
                        && date.order().isEmpty())) {
            return cell;
        }
        LocalDateTime moment =
                date.day(order, centuryStart).map(date.time()::atDate).orElse(null);
        if (moment == null) {
            return cell;
        } else if (zone.isPresent() && date.offset().isPresent()) {
            return iso(moment.atOffset(date.offset().get())
                    .atZoneSameInstant(zone.get())
                    .toLocalDateTime());
        }
        boolean midnight = date.time().equals(LocalTime.MIDNIGHT);
        return iso(moment)
                + (midnight ? "" : date.offset().map(ZoneOffset::toString).orElse(""));
    }
}
