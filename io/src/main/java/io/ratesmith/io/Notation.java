package io.ratesmith.io;

import io.ratesmith.internal.Numerals;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One way to write numbers or dates. It rewrites a cell in the plain spelling, if the cell can be read that way. */
enum Notation {
    POINT("decimal", "point", "decimal points"),
    COMMA("decimal", "comma", "decimal commas"),
    DAY_FIRST("dates", "day-first", "day-first dates"),
    MONTH_FIRST("dates", "month-first", "month-first dates");

    private static final String CURRENCY = "(?:\\p{Sc}|TL|TRY|EUR|USD|GBP|CHF|SEK|NOK|DKK|[kK]r\\.?)";
    private static final Pattern AMOUNT = Pattern.compile("([-+(]?) ?(" + CURRENCY
            + "|%)? ?([-(]?)([.,]?\\d[\\d.,' ]*?(?:[eE][-+]?\\d{1,3})?) ?(" + CURRENCY + "|%)?([-)]?)");
    private static final Pattern POINTED = digits("[,' ]", "\\.");
    private static final Pattern COMMAED = digits("[.' ]", ",");
    private static final Pattern DATE = Pattern.compile(
            "(\\d{1,4})([-./ ])(\\d{1,2}|[A-Za-z]{3})\\2(\\d{1,4})(?:[ T]0?0:00(?::00(?:\\.0+)?)?(?:Z|\\+0000)?)?");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final int LONGEST = 40;

    // More digits than a double holds make an account number, not an amount.
    private static final int EXACT_DIGITS = 15;

    final String key;
    final String value;
    final String finding;

    Notation(String key, String value, String finding) {
        this.key = key;
        this.value = value;
        this.finding = finding;
    }

    private static Pattern digits(String groups, String mark) {
        return Pattern.compile("(\\d*|[1-9]\\d{0,2}(?:" + groups + "\\d{3})+)(?:" + mark + "(\\d*))?([eE][-+]?\\d+)?");
    }

    /** A number from a typed file, spelt so that no notation reads it as another: 1.234 gets a fourth decimal. */
    static String unmistakable(double number) {
        String text = Numerals.exact(number);
        return Math.abs(number) >= 1
                        && Math.abs(number) < 1000
                        && text.indexOf('.') == text.length() - 4
                        && text.length() > 4
                ? text + "0"
                : text;
    }

    Notation rival() {
        return switch (this) {
            case POINT -> COMMA;
            case COMMA -> POINT;
            case DAY_FIRST -> MONTH_FIRST;
            case MONTH_FIRST -> DAY_FIRST;
        };
    }

    Optional<String> rewrite(String cell) {
        String text = cell.replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2212', '-')
                .replace('\u2019', '\'')
                .strip();
        if (text.length() > LONGEST) {
            return Optional.empty();
        }
        return this == POINT || this == COMMA ? number(text) : date(text);
    }

    private Optional<String> number(String text) {
        if ((this == POINT || text.indexOf('.') < 0) && !Double.isNaN(Numerals.parse(text))) {
            return Optional.of(text);
        }
        Matcher amount = AMOUNT.matcher(text);
        if (!amount.matches()) {
            return Optional.empty();
        }
        String signs = amount.group(1) + amount.group(3) + amount.group(6);
        Matcher parts = (this == POINT ? POINTED : COMMAED).matcher(amount.group(4));
        // TL1 or EUR5 is a level: a currency in letters stands after its number, or apart from it.
        boolean glued = amount.group(2) != null && amount.group(2).length() > 1 && amount.end(2) == amount.start(4);
        if (!parts.matches() || glued || !Set.of("", "+", "-", "()").contains(signs) || text.matches("\\d+-")) {
            return Optional.empty();
        }
        if (parts.group(1).replaceAll("\\D", "").length() > EXACT_DIGITS) {
            return Optional.empty();
        }
        BigDecimal size = new BigDecimal("0" + parts.group(1).replaceAll("\\D", "") + "."
                + Objects.toString(parts.group(2), "") + Objects.toString(parts.group(3), ""));
        double number = size.movePointLeft(text.contains("%") ? 2 : 0).doubleValue();
        return Optional.of(Numerals.exact(signs.isEmpty() || signs.equals("+") ? number : -number));
    }

    private Optional<String> date(String text) {
        Matcher parts = DATE.matcher(text);
        if (!parts.matches()
                || (parts.group(1).length() == 4) == (parts.group(4).length() == 4)) {
            return Optional.empty();
        }
        int first = Integer.parseInt(parts.group(1));
        int last = Integer.parseInt(parts.group(4));
        boolean named = Character.isLetter(parts.group(3).charAt(0));
        int middle =
                named ? MONTHS.indexOf(parts.group(3).toLowerCase(Locale.ROOT)) + 1 : Integer.parseInt(parts.group(3));
        // Dots are used only where the day comes first.
        boolean dayFirst = this == DAY_FIRST || named || parts.group(2).equals(".");
        try {
            if (parts.group(1).length() == 4) {
                return Optional.of(LocalDate.of(first, middle, last).toString());
            }
            return Optional.of(LocalDate.of(last, dayFirst ? middle : first, dayFirst ? first : middle)
                    .toString());
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }
}
