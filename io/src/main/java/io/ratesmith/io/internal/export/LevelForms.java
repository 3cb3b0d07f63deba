package io.ratesmith.io.internal.export;

import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.cells.PlainSpelling;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Test.HasDigit;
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
import io.ratesmith.table.TextMatch;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Finds a policy's level as {@link LevelMatch} does: by its spelling first, and then by its meaning. So 2.0
 * finds the level 2, and NA the level (missing) unless NA is a level itself.
 */
final class LevelForms {
    private static final List<String> TRUE = List.of("TRUE", "true", "True");
    private static final List<String> FALSE = List.of("FALSE", "false", "False");

    private LevelForms() {}

    /** The value of a factor's level. Levels that tell 1.1 from 1.10 are codes, and match by their spelling alone. */
    static Value ofFactor(Text column, Map<String, Value> levels, Value other, RatedColumns columns) {
        if (column.isComputed()) {
            Map<String, Value> exact = new LinkedHashMap<>(levels);
            Optional.ofNullable(levels.get(Column.MISSING_LEVEL)).ifPresent(missing -> exact.put("", missing));
            return new TextLookup(column, exact, other);
        }
        List<String> labels = List.copyOf(levels.keySet());
        LevelMatch match = new LevelMatch(labels);
        Map<String, Value> all = new LinkedHashMap<>(levels);
        match.plainLabels().forEach((plain, label) -> all.put(plain, levels.getOrDefault(label, other)));
        columns.spellings(column.name()).forEach((original, level) -> {
            // Where 1.500 was 1500, and 1.5 is a level too, the plain reading holds.
            if (match.find(original) == LevelMatch.UNSEEN) {
                all.put(original, levels.getOrDefault(level, other));
            }
        });
        Value unlisted = mayBeRespelled(labels) ? unlessInOtherNotation(column, other) : other;
        Predicate<String> byNumber =
                level -> !match.hasTwins() && !columns.spellings(column.name()).containsKey(level);
        return find(column, all, withBooleans(column, levels, match.isYesOrNo(), unlisted), byNumber);
    }

    /** Whether most levels are numbers or dates, so that a reader would take 50% or 01FEB2017 for one of them. */
    static boolean mayBeRespelled(List<String> labels) {
        List<String> filled = labels.stream()
                .filter(label -> !label.equals(Column.MISSING_LEVEL))
                .toList();
        long plain = filled.stream()
                .filter(label -> !Double.isNaN(Numerals.quantity(label)) || !Double.isNaN(Column.dayOf(label)))
                .count();
        return (plain > 0 && 2 * plain >= filled.size())
                || !new LevelMatch(labels).plainLabels().isEmpty();
    }

    // An export cannot read such a cell, and so cannot know that it is none of the listed levels.
    private static Value unlessInOtherNotation(Text column, Value value) {
        return value.equals(Constant.MISSING)
                ? value
                : Value.either(Cells.isInOtherNotation(column), Constant.MISSING, value);
    }

    /** 1 where a column equals any of some texts, as {@link TextMatch} has it; else 0, or missing if it cannot be read. */
    static Value ofTexts(Text column, List<String> texts, RatedColumns columns) {
        Map<String, Value> listed = new LinkedHashMap<>();
        Set<String> byNumber = new HashSet<>();
        for (String text : texts) {
            if (columns.isUnmatched(column.name(), text)) {
                continue;
            }
            listed.put(text, Constant.ONE);
            boolean isCode = column.isComputed() || columns.isCode(column.name(), text);
            String plain =
                    isCode ? TextMatch.codeOf(text) : PlainSpelling.of(text).orElse(text);
            listed.put(plain, Constant.ONE);
            if (!isCode) {
                byNumber.add(plain);
            }
        }
        Set<Double> numbers = byNumber.stream()
                .map(Numerals::quantity)
                .filter(Double::isFinite)
                .collect(Collectors.toSet());
        Map<String, Value> all = new LinkedHashMap<>(listed);
        columns.spellings(column.name()).forEach((original, level) -> {
            boolean matches = listed.containsKey(level) || numbers.contains(Numerals.quantity(level));
            all.putIfAbsent(original, matches ? Constant.ONE : Constant.ZERO);
        });
        Value unlisted = unlisted(column, texts, byNumber, columns);
        if (columns.kind(column.name()) != Column.Kind.FLAG) {
            unlisted = withBooleans(column, listed, false, unlisted);
        }
        return find(column, all, unlisted, byNumber::contains);
    }

    /**
     * A comparison at a cell that no list has. A model refuses another kind than it was fitted on, and an error.
     *
     * @param byValue the plain spellings of what the cell is compared with by its value, if it has one
     */
    static Value unlisted(Text column, List<String> texts, Collection<String> byValue, RatedColumns columns) {
        Value ifBlank = Value.onlyIf(Cells.isBlank(column), Constant.ZERO);
        return switch (columns.kind(column.name())) {
            case NUMBER, CODE ->
                Value.either(new IsMissing(new Cell(column, Reading.NUMBER)).negated(), Constant.ZERO, ifBlank);
            case DATE -> Value.either(new IsMissing(new Cell(column, Reading.DAY)).negated(), Constant.ZERO, ifBlank);
            case FLAG ->
                Value.either(
                        Cells.isFlag(column, true),
                        answer(texts, 1),
                        Value.either(Cells.isFlag(column, false), answer(texts, 0), ifBlank));
            case TEXT -> {
                Value no = columns.spellings(column.name()).isEmpty()
                        ? unlessRespelling(column, byValue, columns)
                        : unlessInOtherNotation(column, Constant.ZERO);
                yield texts.stream().anyMatch(CellWords::isError)
                        ? no
                        : Value.either(new Among(column, CellWords.ERRORS, false), Constant.MISSING, no);
            }
        };
    }

    // The fit saw no other notation, so codes such as 2A are no rarity here. Only those that may be such a value are
    // declined.
    private static Value unlessRespelling(Text column, Collection<String> values, RatedColumns columns) {
        List<Double> numbers =
                values.stream().map(Numerals::quantity).filter(Double::isFinite).toList();
        boolean hasDate = values.stream().anyMatch(value -> !Double.isNaN(Column.dayOf(value)));
        if (column.isComputed() || (numbers.isEmpty() && !hasDate)) {
            return Constant.ZERO;
        }
        List<Test> doubt = new ArrayList<>(List.of(Cells.isInOtherNotation(column)));
        if (!hasDate) {
            doubt.add(mayHaveDigitsOf(column, numbers));
        }
        List<String> codes =
                columns.levels(column.name()).stream().filter(Cells::hasDigit).toList();
        if (!codes.isEmpty()) {
            doubt.add(new Among(column, codes, false).negated());
        }
        return Value.either(Test.all(doubt), Constant.MISSING, Constant.ZERO);
    }

    // Every notation of a number has its digits and zeros, and no others outside an exponent.
    private static Test mayHaveDigitsOf(Text column, List<Double> numbers) {
        String digits = numbers.stream()
                .map(number -> BigDecimal.valueOf(number).unscaledValue().abs().toString())
                .collect(Collectors.joining("", "0", ""));
        Text rest = column;
        for (int digit : digits.chars().distinct().sorted().toArray()) {
            rest = new Text.Replaced(rest, Character.toString(digit), "x");
        }
        Text withoutExponent = new Text.Replaced(new Text.Replaced(column, "e", "x"), "E", "x");
        return Test.any(List.of(new HasDigit(rest).negated(), new SameText(column, withoutExponent).negated()));
    }

    private static Value answer(List<String> texts, int flag) {
        return texts.stream().anyMatch(text -> CellWords.flag(text) == flag) ? Constant.ONE : Constant.ZERO;
    }

    /**
     * The value of a column's level.
     *
     * @param byNumber whether a level that spells a number takes that number in any spelling
     */
    private static Value find(Text column, Map<String, Value> levels, Value other, Predicate<String> byNumber) {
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

    /** {@code isYesOrNo} is whether a database may hold the column as a boolean, which has lost the levels' spelling. */
    private static Value withBooleans(Text column, Map<String, Value> levels, boolean isYesOrNo, Value otherwise) {
        return withBoolean(column, levels, true, isYesOrNo, withBoolean(column, levels, false, isYesOrNo, otherwise));
    }

    private static Value withBoolean(
            Text column, Map<String, Value> levels, boolean flag, boolean isYesOrNo, Value otherwise) {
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

    private static Test isWord(Text column, boolean flag) {
        return new Among(column, List.of(Boolean.toString(flag)), true);
    }

    /**
     * The value of the level of a computed number, date or comparison.
     *
     * @param ifMissing gives the value of a missing subject, from that of its level
     */
    static Value ofNumber(Value subject, Map<String, Value> levels, Value other, UnaryOperator<Value> ifMissing) {
        Map<Double, Value> numbers = new LinkedHashMap<>();
        levels.forEach((level, value) -> {
            double number = Column.ofTexts("", List.of(PlainSpelling.of(level).orElse(level)))
                    .number(0);
            if (!Double.isNaN(number)) {
                numbers.putIfAbsent(number, value);
            }
        });
        Value number = subject.shared();
        Value missing = ifMissing.apply(levels.getOrDefault(Column.MISSING_LEVEL, other));
        Value unlisted = missing.equals(other) ? other : Value.either(new IsMissing(number), missing, other);
        return numbers.isEmpty() ? unlisted : new NumberLookup(number, numbers, unlisted);
    }

    /** Whether two columns hold the same level. */
    static Test sameLevel(Text first, Text second, RatedColumns columns) {
        Value firstNumber = new Cell(first, Reading.LEVEL_NUMBER);
        Value secondNumber = new Cell(second, Reading.LEVEL_NUMBER);
        boolean areCodes = first.isComputed()
                || second.isComputed()
                || columns.keepsSpelling(first.name())
                || columns.keepsSpelling(second.name());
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
