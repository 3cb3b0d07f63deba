package io.ratesmith.io.internal.export;

import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Test.SameText;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.io.internal.export.Value.TextLookup;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Finds a policy's level as {@link LevelMatch} does: by its spelling first, and then by its meaning. So 2.0
 * finds the level 2, and NA the level (missing) unless NA is a level itself.
 */
final class LevelForms {
    private static final List<String> TRUE = List.of("TRUE", "true", "True");
    private static final List<String> FALSE = List.of("FALSE", "false", "False");

    private LevelForms() {}

    /** The value of a factor's level. Levels that tell 1.1 from 1.10 are codes, and match by their spelling alone. */
    static Value ofFactor(String column, Map<String, Value> levels, Value other) {
        boolean areCodes = new LevelMatch(List.copyOf(levels.keySet())).hasTwins();
        List<Double> flags = levels.keySet().stream()
                .filter(level -> !level.equals(Column.MISSING_LEVEL))
                .map(Cells::flag)
                .sorted()
                .toList();
        return find(column, levels, other, level -> !areCodes, flags.equals(List.of(0.0, 1.0)));
    }

    /** The value of the text that a column equals in an expression, or else missing. */
    static Value ofSpelling(String column, Map<String, Value> texts, RatedColumns columns) {
        Predicate<String> byNumber = text -> !columns.keepsSpelling(column)
                && Numerals.exact(Numerals.parse(text)).equals(text);
        return find(column, texts, Constant.MISSING, byNumber, columns.kind(column) == Column.Kind.FLAG);
    }

    /**
     * The value of a column's level.
     *
     * @param byNumber whether a level that spells a number takes that number in any spelling
     * @param isYesOrNo whether a database may hold the column as a boolean, which has lost the levels' spelling
     */
    private static Value find(
            String column, Map<String, Value> levels, Value other, Predicate<String> byNumber, boolean isYesOrNo) {
        Map<String, Value> texts = new LinkedHashMap<>();
        Map<Double, Value> numbers = new LinkedHashMap<>();
        Map<Double, Value> days = new LinkedHashMap<>();
        levels.forEach((level, value) -> {
            double number = Cells.number(level, Reading.LEVEL_NUMBER);
            double day = Column.dayOf(level);
            if (!Double.isNaN(number) && byNumber.test(level)) {
                numbers.put(number, value);
            } else if (!Double.isNaN(day)) {
                days.put(day, value);
            } else if (!level.equals(Column.MISSING_LEVEL) && Cells.trim(level).equals(level)) {
                texts.put(level, value);
            }
        });
        Value found = other;
        for (boolean flag : new boolean[] {false, true}) {
            found = withBoolean(column, levels, flag, isYesOrNo, found);
        }
        Value missing = levels.get(Column.MISSING_LEVEL);
        if (missing != null) {
            found = Value.either(Cells.isBlank(column), missing, found);
            // A cell may also hold that level's own name, as in a table that Ratesmith wrote.
            if (!texts.isEmpty()) {
                texts.put(Column.MISSING_LEVEL, missing);
            }
        }
        if (!days.isEmpty()) {
            found = new NumberLookup(new Cell(column, Reading.DAY), days, found);
        }
        if (!numbers.isEmpty()) {
            found = new NumberLookup(new Cell(column, Reading.LEVEL_NUMBER), numbers, found);
        }
        return texts.isEmpty() ? found : new TextLookup(column, texts, found);
    }

    private static Value withBoolean(
            String column, Map<String, Value> levels, boolean flag, boolean isYesOrNo, Value otherwise) {
        if (isYesOrNo) {
            for (Map.Entry<String, Value> level : levels.entrySet()) {
                if (Cells.flag(level.getKey()) == (flag ? 1 : 0)) {
                    return Value.either(Cells.isBoolean(column, flag), level.getValue(), otherwise);
                }
            }
        }
        for (String spelling : flag ? TRUE : FALSE) {
            Value value = levels.get(spelling);
            if (value != null) {
                return Value.either(isWord(column, flag), value, otherwise);
            }
        }
        return otherwise;
    }

    private static Test isWord(String column, boolean flag) {
        return new Among(column, List.of(Boolean.toString(flag)), true);
    }

    /** The value of the level of a computed number, date or comparison. */
    static Value ofNumber(Value subject, Map<String, Value> levels, Value other) {
        Map<Double, Value> numbers = new LinkedHashMap<>();
        levels.forEach((level, value) -> {
            double number = Column.ofTexts("", List.of(level)).number(0);
            if (!Double.isNaN(number)) {
                numbers.putIfAbsent(number, value);
            }
        });
        Value number = subject.shared();
        Value missing = levels.get(Column.MISSING_LEVEL);
        Value unlisted = missing == null ? other : Value.either(new IsMissing(number), missing, other);
        return numbers.isEmpty() ? unlisted : new NumberLookup(number, numbers, unlisted);
    }

    /** Whether two columns hold the same level. */
    static Test sameLevel(String first, String second, RatedColumns columns) {
        Value firstNumber = new Cell(first, Reading.LEVEL_NUMBER);
        Value secondNumber = new Cell(second, Reading.LEVEL_NUMBER);
        boolean areCodes = columns.keepsSpelling(first) || columns.keepsSpelling(second);
        Value sameNumber =
                areCodes ? Constant.MISSING : Value.onlyIf(Relation.EQUAL.of(firstNumber, secondNumber), Constant.ONE);
        return Test.any(List.of(
                new SameText(first, second),
                new IsMissing(sameNumber).negated(),
                Test.all(List.of(Cells.isBlank(first), Cells.isBlank(second))),
                Test.all(List.of(isWord(first, true), isWord(second, true))),
                Test.all(List.of(isWord(first, false), isWord(second, false)))));
    }
}
