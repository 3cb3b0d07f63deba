package io.ratesmith.io.internal.rates;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.io.internal.read.Page;
import io.ratesmith.io.internal.read.Page.Line;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One sheet of rate lines, whose cells are found by the names in its header. Each fault names its cell. */
final class RateSheet {
    static final String PERIL = "peril";
    static final String MODEL = "model";
    static final String TERM = "term";
    static final String LEVEL = "level";
    static final String RELATIVITY = "relativity";
    static final String EFFECT = "effect";

    private static final List<String> NEEDED = List.of(TERM, LEVEL, RELATIVITY);
    private static final List<String> KNOWN = List.of(PERIL, MODEL, TERM, LEVEL, RELATIVITY, EFFECT, Rate.FITTED);
    private static final Pattern WITH_COMMA = Pattern.compile("[+-]?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?");

    private final String file;
    private final Page page;
    private final List<String> names;
    private final List<Line> lines;
    private final boolean hasDecimalCommas;

    /** The lines of a page after its header. */
    RateSheet(String file, Page page, int header) {
        this.file = file;
        this.page = page;
        this.names = names(page.lines().get(header));
        this.lines = page.lines().stream()
                .skip(header + 1L)
                .filter(line -> Stream.concat(KNOWN.stream(), Stream.of(EditableRates.WHY))
                        .anyMatch(name -> !text(line, name).isEmpty()))
                .toList();
        // The column that nobody edits says how the file spells its numbers.
        String witness =
                Stream.of(Rate.FITTED, EFFECT).filter(this::has).findFirst().orElse(RELATIVITY);
        this.hasDecimalCommas = page.sheet().isEmpty()
                && lines.stream()
                        .anyMatch(
                                line -> WITH_COMMA.matcher(text(line, witness)).matches());
    }

    /** The rate lines of a page; empty if it is a sheet of something else. */
    static Optional<RateSheet> of(String file, Page page) {
        Place place = Place.of(describe(file, page), file, "");
        for (int header = 0; header < page.lines().size(); header++) {
            List<String> names = names(page.lines().get(header));
            long known = KNOWN.stream()
                    .filter(name -> !name.equals(PERIL) && names.contains(name))
                    .count();
            if (page.sheet().isEmpty() || known >= NEEDED.size()) {
                requireColumns(names, place);
                return Optional.of(new RateSheet(file, page, header));
            } else if (names.contains(TERM) || names.contains("item")) {
                return Optional.empty();
            } else if (names.contains(Role.PURE_PREMIUM.key()) && names.contains("log")) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        place,
                        "these rates have no header",
                        "Put back the row that names the columns");
            }
        }
        return Optional.empty();
    }

    private static void requireColumns(List<String> names, Place place) {
        for (String name : KNOWN) {
            int count = Collections.frequency(names, name);
            if (count > 1 || (count == 0 && NEEDED.contains(name))) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        place,
                        (count == 0 ? "there is no column " : "there is more than one column ") + Words.quoted(name),
                        "Keep the header that price wrote, and give a column of your own another name");
            }
        }
    }

    private static List<String> names(Line line) {
        return line.cells().stream()
                .map(cell -> cell.text().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static String describe(String file, Page page) {
        return page.sheet().isEmpty() ? file : file + ", sheet " + Words.quoted(page.sheet());
    }

    List<Line> lines() {
        return lines;
    }

    boolean has(String column) {
        return names.contains(column);
    }

    /** The cell's text; empty if the sheet lacks the column. */
    String text(Line line, String column) {
        return has(column) ? line.cell(names.indexOf(column)).text() : "";
    }

    /** A spreadsheet that writes decimal commas also gives them to a level such as 1.5. */
    String level(Line line) {
        String level = text(line, LEVEL);
        return hasDecimalCommas && WITH_COMMA.matcher(level).matches() ? level.replace(',', '.') : level;
    }

    /** The number that a cell must hold. */
    double number(Line line, String column) {
        String text = text(line, column);
        if (line.cell(names.indexOf(column)).mayBeOld()) {
            throw fault(
                    line,
                    column,
                    "this formula may not have been calculated",
                    "Turn on automatic calculation and save the workbook, or type the number");
        }
        boolean hasOtherMark = text.contains(hasDecimalCommas ? "." : ",");
        double number = hasOtherMark ? Double.NaN : Numerals.parse(text.replace(',', '.'));
        if (Double.isFinite(number)) {
            return number;
        }
        String found =
                text.startsWith("#") ? "the error " + Words.printable(text) : Words.quoted(text) + ", not a number";
        throw fault(
                line,
                column,
                "the " + column + " cell " + (text.isEmpty() ? "is empty" : "holds " + found),
                column.equals(RELATIVITY)
                        ? "Type a number such as " + (hasDecimalCommas ? "0,85" : "0.85")
                                + ", or copy the fitted one for no override"
                        : "Put back the number that price wrote, and edit only relativity and why");
    }

    Place place(Line line, String column) {
        String cell = SpreadsheetText.columnLetters(names.indexOf(column)) + line.number();
        return Place.of(describe(file, page) + ", cell " + cell, file, column, line.number());
    }

    InputException fault(Line line, String column, String cause, String remedy) {
        return new InputException(Reason.BAD_SETTING, place(line, column), cause, remedy);
    }
}
