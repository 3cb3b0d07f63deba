package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.internal.cells.PlainSpelling;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Comparing;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import io.ratesmith.table.TextMatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The columns that terms compare with text or with each other, as {@code I(class == "1.10")} does, and their checks. */
final class Comparisons {
    private final Map<String, Set<String>> texts = new LinkedHashMap<>();
    private final Map<String, Set<String>> listed = new LinkedHashMap<>();

    private final Set<String> chosen = new TreeSet<>();

    Comparisons(List<Input> inputs) {
        inputs.forEach(input -> collect(input.expression()));
    }

    /** By column, the texts that it is compared with. */
    Map<String, Set<String>> texts() {
        return texts;
    }

    /** The columns among which ifelse() or coalesce() chooses. */
    Set<String> chosen() {
        return chosen;
    }

    private void collect(Expression expression) {
        if (!(expression instanceof Call call)) {
            return;
        }
        if (call.function().equals("==") || call.function().equals("!=")) {
            note(texts, call.argument(0), call.argument(1));
            note(texts, call.argument(1), call.argument(0));
        } else if (call.function().equals("%in%")) {
            note(texts, call.argument(0), call.argument(1));
            note(listed, call.argument(0), call.argument(1));
        }
        // What these columns held in the fit decides whether the choice is among texts.
        for (Expression alternative :
                TextArguments.givesText(call) ? List.<Expression>of() : TextArguments.alternatives(call)) {
            columnOf(alternative).ifPresent(column -> chosen.add(column));
        }
        call.arguments().forEach(argument -> collect(argument.value()));
    }

    private static void note(Map<String, Set<String>> byColumn, Expression subject, Expression other) {
        Optional<String> column = columnOf(subject);
        if (column.isEmpty()) {
            return;
        }
        if (other instanceof Call list && list.function().equals("c")) {
            list.arguments().forEach(item -> note(byColumn, subject, item.value()));
        } else if (other instanceof Expression.Text text) {
            byColumn.computeIfAbsent(column.get(), unused -> new TreeSet<>())
                    .add(text.text().strip());
        } else if (columnOf(other).isPresent()) {
            byColumn.computeIfAbsent(column.get(), unused -> new TreeSet<>());
        }
    }

    private static Optional<String> columnOf(Expression expression) {
        if (expression instanceof Call call && call.function().equals("I")) {
            return columnOf(call.argument(0));
        }
        return expression instanceof Expression.Name name ? Optional.of(name.name()) : Optional.empty();
    }

    /** How release 1 compared a column. Its {@code ==} went by number, and its {@code %in%} kept "1.10" from 1.1. */
    Comparing ofFormat1(String column, Column.Kind kind) {
        Set<String> all = texts.getOrDefault(column, Set.of());
        Set<String> unmatched = new TreeSet<>();
        if (kind == Column.Kind.NUMBER) {
            all.stream().filter(text -> PlainSpelling.of(text).isPresent()).forEach(unmatched::add);
        }
        Set<String> codes = new TreeSet<>();
        for (String text : listed.getOrDefault(column, Set.of())) {
            double number = Numerals.quantity(text);
            if (!Double.isNaN(number) && !Numerals.exact(number).equals(text)) {
                codes.add(text);
            }
        }
        return new Comparing(all, codes, unmatched, kind, false);
    }

    /** The texts that the rows of a fit show to be codes: their number stands there, or may stand, in another spelling. */
    static Set<String> codes(Column column, Set<String> texts) {
        boolean holdsCodes = !texts.isEmpty()
                && column.keepsSpelling()
                && LevelMatch.among(column).hasTwins();
        Set<String> codes = new TreeSet<>();
        for (String text : texts) {
            TextMatch match = TextMatch.ofItem(column, text);
            if ((holdsCodes && !Double.isNaN(Numerals.quantity(TextMatch.codeOf(text))))
                    || IntStream.range(0, column.entryCount())
                            .anyMatch(entry -> match.hasNumber(entry) && !match.matches(entry))) {
                codes.add(text);
            }
        }
        return codes;
    }

    /** Refuses a text such as "01/02/2017", whose value only the fitted file shows. No other file would match it. */
    static void requireClear(Table table, Column column, Set<String> texts) {
        for (String text : texts) {
            int[] rows = column.rowsWhere(TextMatch.ofItem(column, text)::isReadOtherwise);
            if (rows.length > 0) {
                throw new InputException(
                        Reason.AMBIGUOUS_DATA,
                        table.at(rows, column.name()),
                        Words.quoted(text) + " may mean something else in another file",
                        "Write it in the formula as " + Words.quoted(column.entryLevel(column.entry(rows[0]))));
            }
        }
    }

    /** Refuses a stored number that may be any of several codes. */
    static void requireSpellings(Table table, Column column, Set<String> texts) {
        for (String text : texts) {
            int[] rows = column.rowsWhere(TextMatch.ofItem(column, text)::hasLostSpelling);
            if (rows.length > 0) {
                throw new InputException(
                        Reason.AMBIGUOUS_DATA,
                        table.at(rows, column.name()),
                        column.text(rows[0]) + " is stored as a number, which does not show whether it is the code "
                                + Words.quoted(text),
                        "Store the column as text, with each code as it is spelled");
            }
        }
    }

    /** Warns of the cells that match a text, though the fit may have told the two apart. */
    static void reportGuesses(Table table, Column column, Set<String> texts, boolean isFormat1, Notices notices) {
        for (String text : texts) {
            TextMatch match = TextMatch.ofItem(column, text);
            int[] rows = column.rowsWhere(entry -> match.isGuess(entry) || (isFormat1 && match.isInOtherWords(entry)));
            if (rows.length > 0) {
                notices.warn(
                        Reason.DOUBTFUL_LEVELS,
                        table.at(rows, column.name()),
                        Words.quoted(column.text(rows[0])) + " was taken for the model's " + Words.quoted(text)
                                + ", which has the same value",
                        "If they are two levels, fit the model on both, as text, with factor()");
            }
        }
    }

    /** Warns of cells such as 7 where a term looks for "07" and finds none, since a spreadsheet drops such zeros. */
    static void reportLeadingZeros(Table table, Column column, Set<String> texts, Notices notices) {
        for (String text : texts) {
            if (Double.isNaN(Numerals.parse(text))) {
                continue;
            }
            TextMatch match = TextMatch.ofItem(column, text);
            int[] rows = column.rowsWhere(entry -> {
                String cell = column.entryText(entry).strip();
                return (Numerals.isCode(cell) || Numerals.isCode(text))
                        && withoutLeadingZeros(cell).equals(withoutLeadingZeros(text))
                        && !texts.contains(cell)
                        && !match.matches(entry);
            });
            if (rows.length > 0 && IntStream.range(0, column.entryCount()).noneMatch(match::matches)) {
                notices.warn(
                        Reason.DOUBTFUL_LEVELS,
                        table.at(rows, column.name()),
                        Words.quoted(column.text(rows[0])) + " was not taken for the model's " + Words.quoted(text)
                                + ", since leading zeros count",
                        "If they are one code, spell it as the model does");
            }
        }
    }

    private static String withoutLeadingZeros(String digits) {
        int first = 0;
        while (first < digits.length() - 1 && digits.charAt(first) == '0') {
            first++;
        }
        return digits.substring(first);
    }
}
