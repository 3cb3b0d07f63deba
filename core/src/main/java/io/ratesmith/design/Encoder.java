package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;

/** Codes terms on the rows of one table, and reports unseen levels and values beyond a fitted range. */
final class Encoder {
    private static final int MANY_NUMBERS = 4096;

    private final Table table;
    private final boolean unseenAsBase;
    private final Notices notices;

    Encoder(Table table, boolean unseenAsBase, Notices notices) {
        this.table = table;
        this.unseenAsBase = unseenAsBase;
        this.notices = notices;
    }

    CodedTerm encode(Term term) {
        List<Read> inputs = term.inputs().stream().map(this::read).toList();
        Codes combinations = combinations(inputs);
        int[] examples = inputs.size() > 1 ? combinations.firstRows() : new int[0];
        int width = Layout.basisWidth(term);
        BasisRow row = new BasisRow(width == 0 ? 0 : term.nonZeros());
        BasisTable distinct = new BasisTable(row.columns.length, combinations.count());
        double[] values = new double[inputs.size()];
        int[] codes = new int[combinations.count()];
        // Next to none of the many entries of a plain number are equal, so searching for them is not worth its time.
        boolean areDistinct = term instanceof NumberTerm number
                && number.variable() instanceof Expression.Name
                && codes.length > MANY_NUMBERS;
        for (int combination = 0; combination < codes.length; combination++) {
            boolean complete = true;
            for (int i = 0; i < values.length; i++) {
                Read input = inputs.get(i);
                values[i] = input.ofEntry[values.length == 1 ? combination : input.column.entry(examples[combination])];
                complete &= Double.isFinite(values[i]) || input.ratesMissing;
            }
            row.clear();
            if (complete) {
                term.basis(values, row);
            } else {
                row.addOffset(Double.NaN);
            }
            int level = complete ? term.levelOf(values) : -1;
            codes[combination] = areDistinct ? distinct.append(row, level) : distinct.add(row, level);
        }
        return distinct.toTerm(combinations, codes, width);
    }

    private Codes combinations(List<Read> inputs) {
        return switch (inputs.size()) {
            case 0 -> new Codes(new int[table.rowCount()], 1);
            case 1 -> inputs.get(0).column.codes();
            default ->
                Codes.joint(inputs.stream().map(input -> input.column.codes()).toList(), table.rowCount());
        };
    }

    private Read read(Input input) {
        Read read = input instanceof Input.Levels levels ? readLevels(levels) : readNumbers((Input.Numeric) input);
        Tallies.remarksOnDays(table, input.expression()).forEach(notices::warn);
        return read;
    }

    private Read readNumbers(Input.Numeric input) {
        Column column = input.expression().numbers(table);
        double[] numbers = new double[column.entryCount()];
        Arrays.setAll(numbers, column::entryNumber);
        int[] beyond = column.rowsWhere(
                entry -> Double.isFinite(numbers[entry]) && !input.fitted().contains(numbers[entry]));
        if (beyond.length > 0) {
            notices.warn(
                    Reason.EXTRAPOLATED,
                    table.at(beyond, column.name()),
                    "extrapolated " + Words.count(beyond.length, "row")
                            + " beyond the fitted range, "
                            + Numerals.rounded(input.fitted().lower(), 7) + " to "
                            + Numerals.rounded(input.fitted().upper(), 7),
                    "Check that the curve holds there");
        }
        input.missing().ifPresent(level -> settleMissing(level, column, numbers));
        return new Read(column, numbers, input.ratesMissing());
    }

    private void settleMissing(MissingLevel level, Column column, double[] numbers) {
        int[] infinite = column.rowsWhere(entry -> Double.isInfinite(numbers[entry]));
        if (infinite.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(infinite, column.name()),
                    column.name() + " has no finite value",
                    "Bound the value with pmax() or pmin()");
        }
        int[] unseen = level.isSeen() ? new int[0] : column.rowsWhere(entry -> Double.isNaN(numbers[entry]));
        if (unseen.length == 0) {
            return;
        }
        Place place = table.at(unseen, column.name());
        String cause = "the model has not seen the level " + Words.quoted(Column.MISSING_LEVEL)
                + ", as its fit lacked no number";
        if (!unseenAsBase) {
            throw new InputException(
                    Reason.UNSEEN_LEVEL, place, cause, "Give the number, or pass `unseen: base` to use the base level");
        }
        notices.warn(
                Reason.UNSEEN_LEVEL,
                place,
                cause + ". The base level, or the commonest value of a curve, was used for "
                        + Words.count(unseen.length, "row"),
                "");
        Arrays.setAll(numbers, entry -> Double.isNaN(numbers[entry]) ? level.base() : numbers[entry]);
    }

    private Read readLevels(Input.Levels input) {
        Column column = input.expression().evaluate(table);
        LevelMatch match = new LevelMatch(input.labels());
        double[] found = new double[column.entryCount()];
        Arrays.setAll(found, entry -> match.find(column, entry));
        refuseLostSpellings(column, match);
        reportGuesses(input, column, match, found);
        int[] unseen = column.rowsWhere(entry -> found[entry] < 0);
        if (unseen.length > 0) {
            reportUnseen(input, column, unseen);
            Arrays.setAll(found, entry -> found[entry] < 0 ? input.base() : found[entry]);
        }
        return new Read(column, found, false);
    }

    private void refuseLostSpellings(Column column, LevelMatch match) {
        if (column.storage() != Storage.NUMBERS || !match.hasTwins()) {
            return;
        }
        int[] rows = column.rowsWhere(entry -> match.isShared(column.entryNumber(entry)));
        if (rows.length > 0) {
            throw new InputException(
                    Reason.AMBIGUOUS_DATA,
                    table.at(rows, column.name()),
                    column.text(rows[0])
                            + " is stored as a number, and the model has several levels that are this number",
                    "Store the column as text, with each code as it is spelled");
        }
    }

    private void reportGuesses(Input.Levels input, Column column, LevelMatch match, double[] found) {
        int[] rows = column.rowsWhere(entry -> match.isGuess(column, entry, (int) found[entry]));
        if (rows.length > 0) {
            String label = input.labels().get((int) found[column.entry(rows[0])]);
            notices.warn(
                    Reason.DOUBTFUL_LEVELS,
                    table.at(rows, column.name()),
                    "the model has no level spelled "
                            + Words.quoted(column.text(rows[0])) + ", so " + Words.quoted(label)
                            + " was used, which is the same number",
                    "If they are two codes, fit the model on both, as text");
        }
    }

    private void reportUnseen(Input.Levels input, Column column, int[] rows) {
        List<String> labels = Arrays.stream(rows)
                .map(column::entry)
                .distinct()
                .mapToObj(entry -> Words.quoted(column.entryLevel(entry)))
                .toList();
        Place place = table.at(rows, column.name());
        String cause = "the model has not seen the level" + (labels.size() > 1 ? "s " : " ") + Words.list(labels);
        if (input.base() == Input.Levels.OPEN) {
            notices.warn(
                    Reason.UNSEEN_LEVEL,
                    place,
                    cause + ". The term gives such a level no effect, or that of its group \"other\". That concerns "
                            + Words.count(rows.length, "row"),
                    "");
        } else if (unseenAsBase) {
            notices.warn(
                    Reason.UNSEEN_LEVEL,
                    place,
                    cause + ". The base level "
                            + Words.quoted(input.labels().get(input.base())) + " was used for "
                            + Words.count(rows.length, "row"),
                    "");
        } else {
            throw new InputException(
                    Reason.UNSEEN_LEVEL,
                    place,
                    cause,
                    "Correct the data, or pass `unseen: base` to use the base level. "
                            + Words.choices(column.entryLevel(column.entry(rows[0])), input.labels()));
        }
    }

    private record Read(Column column, double[] ofEntry, boolean ratesMissing) {}
}
