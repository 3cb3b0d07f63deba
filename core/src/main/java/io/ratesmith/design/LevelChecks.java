package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.cells.DateText;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.text.NearTwins;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Signs that the levels of a factor are not what the user meant. */
final class LevelChecks {

    private static final String YEAR = "(?:19|20)\\d\\d";
    private static final String MONTH = "(?:0[1-9]|1[0-2])";
    private static final String DAY = "(?:0[1-9]|[12]\\d|3[01])";
    private static final String MONTH_NAME = "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
    private static final Pattern DATE = Pattern.compile(String.join(
            "|",
            YEAR + "\\D{1,2}\\d{1,2}\\D{1,2}\\d{1,2}(?:\\D.*)?",
            "\\d{1,2}(?:\\D{1,2}\\d{1,2}\\D{1,2}|[-./ ]*\\p{L}{3,}[-./ ]*)" + YEAR + "(?:\\D.*)?",
            "\\d{1,2}[-./ ]\\p{L}{3,4}[-./ ]\\d\\d",
            YEAR + "[-/M]" + MONTH,
            MONTH + "[-/.]" + YEAR,
            MONTH_NAME + "[-/ ]?(?:19|20)?\\d\\d",
            YEAR + MONTH + DAY + "[T _].*",
            "(?:" + DAY + MONTH + "|" + MONTH + DAY + ")" + YEAR,
            ".*\\d:\\d\\d:\\d\\d.*"));

    // A band such as "<1,000" or "1,000+" is a proper level, so a unit has no signs but those of money.
    private static final String UNIT = "[\\p{L}\\p{Sc}][\\p{L}\\p{Sc}./]{0,7}";
    private static final String MONEY = "-?\\d+(?:(?:[.,' ]\\d{3})+(?:[.,]\\d{1,2})?|[.,]\\d\\d)";
    private static final String CURRENCY = "(?:\\p{L}{0,3}\\p{Sc}|[A-Z]{3}|kr\\.?|zł|TL)";
    private static final String MULTIPLE =
            "-?\\d[\\d.,]* ?(?i:k|m|mm|mn|mio|mln|mill?|million|b|bn|mrd|billion|tsd|thousand)\\.?";
    private static final Pattern AMOUNT = Pattern.compile(String.join(
            "|",
            "\\p{L}{0,3}\\p{Sc} ?-?[\\d.,' ]+",
            "-?[\\d.,' ]+\\p{Sc}",
            UNIT + " ?" + MONEY,
            MONEY + " ?(?:" + UNIT + ")?",
            UNIT + " [1-9]\\d{2,}",
            "[1-9]\\d{2,} ?" + UNIT,
            CURRENCY + " ?" + MULTIPLE,
            MULTIPLE + " ?" + CURRENCY));
    private static final Pattern BOUND = Pattern.compile("(?i)(?:under|over|below|above|from|to|max|min)\\b.*");

    private LevelChecks() {}

    /** Refuses a column of text in which a spreadsheet has left an error. */
    static void refuseErrors(Table table, Column column) {
        int[] rows = column.rowsWhere(entry -> CellWords.isError(column.entryLevel(entry)));
        if (rows.length > 0) {
            throw new InputException(
                    Reason.BAD_CELL,
                    table.at(rows, column.name()),
                    Words.quoted(column.text(rows[0])) + " is a spreadsheet's error, not a level",
                    "Correct the cell, empty it if the value is unknown, or leave the row out with `where`");
        }
    }

    /** Whether a column of text has cells in which R has written a missing value, and which are a level here. */
    static boolean hasLevelNa(Column column) {
        return column.kind() == Column.Kind.TEXT
                && IntStream.range(0, column.entryCount())
                        .anyMatch(entry -> column.isEntryMissing(entry)
                                && column.entryLevel(entry).equals("NA"));
    }

    /** The warning about them. They stay a level, as NA is also the code of Namibia. */
    static String levelNa(Expression variable) {
        return variable.label()
                + " has cells that say NA, which is how R writes a missing value. They are fitted as the level "
                + Words.quoted("NA")
                + ", apart from any empty cells. If the value is unknown, empty those cells, or write coalesce("
                + variable + ", \"unknown\") in the formula.";
    }

    /** The warnings about the levels of a variable. */
    static List<String> warnings(String variable, List<String> labels, boolean areTexts) {
        List<String> warnings = new ArrayList<>();
        nearTwins(variable, labels).ifPresent(warnings::add);
        paddedTwins(variable, labels).ifPresent(warnings::add);
        if (!areTexts) {
            return warnings;
        }
        Optional<String> date = exampleOfMost(labels, LevelChecks::looksLikeDate);
        if (date.isPresent()) {
            warnings.add(lookAlike(variable, "dates", date.get(), "2017-02-01"));
        } else {
            exampleOfMost(labels, LevelChecks::looksLikeAmount)
                    .ifPresent(amount -> warnings.add(lookAlike(variable, "amounts", amount, "1234.5")));
        }
        for (String label : labels) {
            if (label.indexOf('\uFFFD') >= 0) {
                warnings.add("The level " + Words.quoted(label) + " of " + variable
                        + " has lost a letter, so levels may have merged. Read its source in the right encoding.");
                break;
            }
        }
        return warnings;
    }

    private static boolean looksLikeDate(String label) {
        return DateText.parse(label).isPresent() || DATE.matcher(label).matches();
    }

    private static boolean looksLikeAmount(String label) {
        return Double.isNaN(Numerals.parse(label))
                && AMOUNT.matcher(label).matches()
                && !BOUND.matcher(label).matches();
    }

    private static Optional<String> exampleOfMost(List<String> labels, Predicate<String> test) {
        List<String> passing = labels.stream().filter(test).toList();
        return 2 * passing.size() > labels.size() ? Optional.of(passing.get(0)) : Optional.empty();
    }

    private static String lookAlike(String variable, String what, String example, String plain) {
        return "The levels of " + variable + " look like " + what + ", such as " + Words.quoted(example)
                + ", and each is fitted as a level of its own. For a slope or bands, write every cell like " + plain
                + " or leave it empty.";
    }

    private static Optional<String> nearTwins(String variable, List<String> labels) {
        return NearTwins.among(labels)
                .map(twins -> keptApart(variable, twins.first(), twins.second(), "case or spacing"));
    }

    // 1.1 beside 1.10 is a scheme of codes, but 1 beside 1.0 is more often the work of two programs.
    private static Optional<String> paddedTwins(String variable, List<String> labels) {
        for (String label : labels) {
            double number = Numerals.parse(label);
            if (!Double.isNaN(number)
                    && NumberForm.of(label) == NumberForm.PADDED_WHOLE
                    && labels.contains(Numerals.exact(number))) {
                return Optional.of(keptApart(variable, Numerals.exact(number), label, "trailing zeros"));
            }
        }
        return Optional.empty();
    }

    private static String keptApart(String variable, String first, String second, String difference) {
        return "The levels " + Words.quoted(first) + " and " + Words.quoted(second) + " of " + variable
                + " differ only in " + difference
                + ". They are kept apart; correct the data, or merge them with group().";
    }
}
