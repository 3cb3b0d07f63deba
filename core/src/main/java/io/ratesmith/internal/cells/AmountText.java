package io.ratesmith.internal.cells;

import io.ratesmith.internal.text.Numerals;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell that spells a number, perhaps with a currency. Its value depends on which mark is the decimal one.
 *
 * @param figures its digits, with the marks between them
 * @param currency empty if it has none
 * @param glued whether a currency in letters touches the digits, as the letters of a code such as TL1 do
 */
public record AmountText(String text, String figures, boolean negative, String currency, boolean glued) {
    private static final String UNIT = "\\p{L}{0,3}\\p{Sc}\\p{L}{0,2}|S/\\.?|\\p{L}{1,5}\\.?|%";
    // A dash after the decimal mark, as in 120,- or 120:-, stands for no cents.
    private static final Pattern AMOUNT = Pattern.compile("(?<open>[-+(]?) ?(?<before>" + UNIT + ")? ?(?<sign>[-(]?)"
            + "(?<figures>[.,]?\\d[\\d.,' ]*?(?:[eE][-+]?\\d{1,3})?)(?:(?<mark>[.,:])[-\u2013\u2014]{1,2})?"
            + " ?(?<after>" + UNIT + ")?(?<close>[-)]?)");
    private static final Set<String> SIGNS = Set.of("", "+", "-", "()");
    private static final Pattern OPEN_RANGE = Pattern.compile("\\d+-");
    private static final Pattern BARE_WITH_COMMA = Pattern.compile("\\d+,\\d+");
    private static final Pattern CENTS_OR_THOUSANDS = Pattern.compile(".*\\d[.,' ]\\d\\d.*");
    private static final Pattern HUNDREDS = Pattern.compile("[1-9]\\d{2,}.*");
    private static final int LONGEST = 40;

    // More digits than a double holds make an account number, not an amount.
    private static final int EXACT_DIGITS = 15;

    /** The decimal mark, beside which the other sets thousands apart. */
    public enum Mark {
        POINT("point", "[,' ]", "\\."),
        COMMA("comma", "[.' ]", ",");

        private final String word;
        private final Pattern figures;

        // India groups by two above the thousands, as in 1,23,456.
        Mark(String word, String groups, String mark) {
            this.word = word;
            this.figures = Pattern.compile("(\\d*|[1-9]\\d{0,2}(?:" + groups + "\\d{3})+"
                    + (word.equals("point") ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "") + ")(?:" + mark
                    + "(\\d*))?([eE][-+]?\\d+)?");
        }

        /** How settings and messages name it. */
        public String word() {
            return word;
        }

        /** The mark that this is not. */
        public Mark other() {
            return this == POINT ? COMMA : POINT;
        }
    }

    /** The parts of a cell, if it has the form of an amount. */
    public static Optional<AmountText> parse(String cell) {
        if (cell.length() > LONGEST && cell.strip().length() > LONGEST) {
            return Optional.empty();
        }
        String text = plainSigns(cell).strip();
        if (!Double.isNaN(Numerals.parse(text))) {
            boolean signed = text.startsWith("-") || text.startsWith("+");
            return Optional.of(new AmountText(text, text.substring(signed ? 1 : 0), text.startsWith("-"), "", false));
        }
        Matcher parts = AMOUNT.matcher(text);
        return parts.matches() && !OPEN_RANGE.matcher(text).matches() ? of(text, parts) : Optional.empty();
    }

    // Typeset spaces, minus signs and apostrophes, and the full-width digits of East Asian keyboards.
    private static String plainSigns(String cell) {
        char[] signs = cell.toCharArray();
        for (int at = 0; at < signs.length; at++) {
            char sign = signs[at];
            signs[at] = switch (sign) {
                case '\u00A0', '\u202F', '\u2009' -> ' ';
                case '\u2212' -> '-';
                case '\u2019' -> '\'';
                default -> sign >= '！' && sign <= '～' ? (char) (sign - '！' + '!') : sign;
            };
        }
        return new String(signs);
    }

    private static Optional<AmountText> of(String text, Matcher parts) {
        String signs = parts.group("open") + parts.group("sign") + parts.group("close");
        String before = Objects.toString(parts.group("before"), "").replace("%", "");
        String after = Objects.toString(parts.group("after"), "").replace("%", "");
        if (!SIGNS.contains(signs) || !Currencies.isKnown(before) || !Currencies.isKnown(after)) {
            return Optional.empty();
        }
        boolean gluedBefore =
                !before.isEmpty() && !Currencies.hasSymbol(before) && parts.end("before") == parts.start("figures");
        boolean gluedAfter = !Currencies.isCommon(after)
                && after.matches("[A-Za-z.]+")
                && parts.start("after") == parts.end("figures");
        String figures = parts.group("figures")
                + Objects.toString(parts.group("mark"), "").replace(":", "");
        boolean negative = signs.equals("-") || signs.equals("()");
        return Optional.of(
                new AmountText(text, figures, negative, after.isEmpty() ? before : after, gluedBefore || gluedAfter));
    }

    /** The plain spelling, if the cell can be read with this decimal mark. */
    public Optional<String> plain(Mark mark) {
        if ((mark == Mark.POINT || text.indexOf('.') < 0) && !Double.isNaN(Numerals.parse(text))) {
            return Optional.of(text);
        }
        Matcher parts = mark.figures.matcher(figures);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String whole = parts.group(1).replaceAll("\\D", "");
        if (whole.length() > EXACT_DIGITS) {
            return Optional.empty();
        } else if (mark == Mark.COMMA && BARE_WITH_COMMA.matcher(text).matches()) {
            // Every digit is kept, since 1,1 and 1,10 may be two codes.
            return Optional.of(text.replace(',', '.'));
        }
        BigDecimal size = new BigDecimal(
                "0" + whole + "." + Objects.toString(parts.group(2), "") + Objects.toString(parts.group(3), ""));
        double number = size.movePointLeft(text.contains("%") ? 2 : 0).doubleValue();
        return Optional.of(Numerals.exact(negative ? -number : number));
    }

    /** Whether the letters could as well belong to a code, such as R 24 or TL1. */
    public boolean mayBeCode() {
        return glued || !(Currencies.isCommon(currency) || Currencies.hasSymbol(currency));
    }

    /** Whether the figures are more like those of money than those of a code. */
    public boolean looksLikeMoney() {
        return CENTS_OR_THOUSANDS.matcher(figures).matches()
                || (!glued && HUNDREDS.matcher(figures).matches());
    }
}
