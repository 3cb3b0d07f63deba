package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.ExportForm.Database;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Test.Comparison;
import io.ratesmith.io.internal.export.Test.HasDigit;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Test.Junction;
import io.ratesmith.io.internal.export.Test.Not;
import io.ratesmith.io.internal.export.Test.SameText;
import io.ratesmith.io.internal.export.Value.Branch;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Choice;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Operation;
import io.ratesmith.io.internal.export.Value.Shared;
import io.ratesmith.io.internal.export.Value.Steps;
import io.ratesmith.io.internal.export.Value.TextLookup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A rating plan as one SQL expression. A policy that has no premium gets NULL. */
public final class SqlExport {
    /** In characters. SQL cannot name a step, so a step that is used twice is written twice, at each level of nesting. */
    private static final int LONGEST = 100_000_000;
    /** A longer sum is cut into brackets, since SQLite takes each + as one of its 1,000 levels. */
    private static final int LONGEST_CHAIN = 200;
    /** A sum that is longer than this, in characters, gets a line for each operand. */
    private static final int LONGEST_LINE = 600;

    private static final Pattern OPERAND = Pattern.compile("\\{(\\d)}");

    private final SqlSyntax syntax;
    /** The cells that the outermost CASE has tested. */
    private final Set<Cell> tested;

    private final RatedColumns columns;
    /** For each column that is read, the texts in lower case that the expression looks for. */
    private final Map<String, Set<String>> soughtTexts = new LinkedHashMap<>();

    /** The names of the values that a subquery gives. */
    private final Map<Shared, String> stages = new LinkedHashMap<>();

    private SqlExport(SqlSyntax syntax, Set<Cell> tested, RatedColumns columns) {
        this.columns = columns;
        this.syntax = syntax;
        this.tested = tested;
    }

    /**
     * The expression, once it has given the tariff's own premiums.
     *
     * @throws InputException if it differs from the tariff, or is beyond the database's limits
     */
    public static String of(TabulatedPlan plan, SqlSyntax syntax) {
        Value premium = Calculation.checked(plan);
        SqlExport export = new SqlExport(syntax, NeededCells.of(premium), plan.columns());
        String sql = export.withStages(export.value(premium, 0));
        List<String> tests = new ArrayList<>(export.presenceTests());
        export.tested.forEach(cell -> tests.add(export.isReadable(cell)));
        if (!tests.isEmpty()) {
            sql = "CASE WHEN " + String.join("\n  AND ", tests) + "\nTHEN " + sql + "\nEND";
        }
        if (sql.indexOf('\0') >= 0) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    "a name or level has a NUL character, which SQL cannot hold",
                    "Clean that name or level");
        }
        syntax.requireWithinLimits(sql);
        return sql + "\n";
    }

    // Older versions of SQLite cannot parse a model inside all the steps that follow it, so there they stand side by
    // side.
    private String withStages(String sql) {
        if (stages.isEmpty()) {
            return sql;
        }
        StringJoiner means = new StringJoiner(",\n  ", "\nFROM (SELECT ", "))");
        stages.forEach((mean, name) -> means.add(value(mean.definition(), 1) + " AS " + name));
        return "(SELECT " + sql + means;
    }

    // A name that is taken for text fails the test for a number anyway. A level that is named as its column must pass.
    private List<String> presenceTests() {
        List<String> tests = new ArrayList<>();
        soughtTexts.forEach((column, sought) -> {
            boolean isTested = tested.stream().anyMatch(cell -> cell.column().equals(new Text.Raw(column)));
            if (!isTested
                    && !sought.contains(column.toLowerCase(Locale.ROOT))
                    && Double.isNaN(Numerals.parse(column))) {
                syntax.isPresent(column).ifPresent(tests::add);
            }
        });
        return tests;
    }

    private void noteSought(Text column, Collection<String> texts) {
        if (!(column instanceof Text.Raw)) {
            return;
        }
        Set<String> sought = soughtTexts.computeIfAbsent(column.name(), unused -> new HashSet<>());
        texts.forEach(text -> sought.add(text.toLowerCase(Locale.ROOT)));
    }

    private String value(Value value, int depth) {
        return limited(spell(value, depth));
    }

    private static String limited(String sql) {
        if (sql.length() > LONGEST) {
            throw new InputException(
                    Reason.LIMIT,
                    "the SQL would be longer than the limit of " + Numerals.amount(LONGEST) + " characters",
                    "Compute the formula's nested expressions as columns of the data, or export as PMML or CSV");
        }
        return sql;
    }

    private String spell(Value value, int depth) {
        if (value instanceof Constant constant) {
            // A bare NULL has no type, which some functions and a CASE of nothing else need.
            return Double.isNaN(constant.number())
                    ? "NULLIF(" + syntax.constant(0) + ", 0)"
                    : syntax.constant(constant.number());
        } else if (value instanceof Cell cell) {
            return tested.contains(cell)
                    ? read(cell)
                    : "CASE WHEN " + isReadable(cell) + " THEN " + read(cell) + " END";
        } else if (value instanceof Shared shared) {
            return shared.isStage() && syntax.database() == Database.SQLITE
                    ? stages.computeIfAbsent(shared, unused -> "ratesmith_mean_" + (stages.size() + 1))
                    : value(shared.definition(), depth);
        } else if (value instanceof Operation operation) {
            return operation(operation, depth);
        } else if (value instanceof Choice choice) {
            return choice(choice, depth + 1);
        } else if (value instanceof Steps steps) {
            return steps(steps, depth + 1);
        } else if (value instanceof NumberLookup lookup) {
            return lookup(
                    value(lookup.key(), depth + 1), lookup.values(), syntax::constant, lookup.otherwise(), depth + 1);
        }
        TextLookup lookup = (TextLookup) value;
        noteSought(lookup.column(), lookup.values().keySet());
        return lookup(
                syntax.exactly(text(lookup.column())), lookup.values(), syntax::literal, lookup.otherwise(), depth + 1);
    }

    /** A column's name, or a text in its place. */
    private String stored(Text text) {
        return text instanceof Text.Raw raw ? syntax.name(raw.name()) : text(text);
    }

    /** Only that of a cell can be NULL. */
    private String text(Text text) {
        return limited(spell(text));
    }

    private String spell(Text text) {
        if (text instanceof Text.Raw raw) {
            return syntax.text(syntax.name(raw.name()));
        } else if (text instanceof Text.Literal literal) {
            return syntax.characterLiteral(literal.text());
        } else if (text instanceof Text.Listed listed) {
            return listed(listed);
        } else if (text instanceof Text.Spelled spelled) {
            return spelled(spelled.cell());
        } else if (text instanceof Text.Part part) {
            return "TRIM(" + syntax.part(text(part.whole()), part.start(), part.length()) + ")";
        } else if (text instanceof Text.UpperCase upper) {
            return "UPPER(" + text(upper.text()) + ")";
        } else if (text instanceof Text.Replaced replaced) {
            return "REPLACE(" + text(replaced.text()) + ", " + syntax.characterLiteral(replaced.letter()) + ", "
                    + syntax.characterLiteral(replaced.replacement()) + ")";
        } else if (text instanceof Text.Joined joined) {
            return "TRIM("
                    + syntax.joined(joined.parts().stream().map(this::text).toList()) + ")";
        } else if (text instanceof Text.Either either) {
            return "CASE WHEN " + condition(either.test(), 1) + " THEN " + text(either.then()) + " ELSE "
                    + text(either.otherwise()) + " END";
        }
        return "COALESCE(" + syntax.digits(value(((Text.Digits) text).number(), 1)) + ", '')";
    }

    private String listed(Text.Listed listed) {
        if (listed.cells().isEmpty()) {
            return syntax.text(text(Text.Literal.EMPTY));
        }
        StringBuilder sql = new StringBuilder("CASE " + value(listed.position(), 1));
        for (int i = 0; i < listed.cells().size(); i++) {
            sql.append(" WHEN ")
                    .append(i)
                    .append(" THEN ")
                    .append(syntax.characterLiteral(listed.cells().get(i)));
        }
        return sql + " ELSE '' END";
    }

    // The zeros at the end go as spaces, since dialects differ on trimming any other character.
    private String spelled(Text cell) {
        String text = text(cell);
        return "CASE WHEN " + condition(Cells.isBlank(cell), 1) + " THEN '' WHEN REPLACE(" + text
                + ", '0', '') LIKE '%.' AND " + syntax.isNumber(stored(cell)) + " THEN REPLACE(REPLACE(RTRIM(REPLACE("
                + text + ", '0', ' ')), ' ', '0'), '.', '') ELSE " + text + " END";
    }

    // A database may hold a column of 0 and 1 as a boolean.
    private String source(Cell cell) {
        noteSought(cell.column(), List.of());
        String name = stored(cell.column());
        boolean mayBeBoolean =
                !cell.reading().isDate() && columns.range(cell.column().name()).equals(Optional.of(Range.closed(0, 1)));
        return mayBeBoolean ? syntax.booleanAsDigit(name) : name;
    }

    private String isReadable(Cell cell) {
        String name = source(cell);
        return switch (cell.reading()) {
            case NUMBER -> syntax.isNumber(name);
            case LEVEL_NUMBER ->
                syntax.isNumber(syntax.levelSource(name)) + " AND NOT (" + syntax.isCode(syntax.text(name)) + ")";
            case DAY, DATE_DIGITS -> syntax.isDate(name);
        };
    }

    private String read(Cell cell) {
        String name = source(cell);
        return switch (cell.reading()) {
            case NUMBER -> syntax.number(name);
            case LEVEL_NUMBER -> syntax.number(syntax.levelSource(name));
            case DAY -> syntax.day(name);
            case DATE_DIGITS -> syntax.dateDigits(name);
        };
    }

    private String operation(Operation operation, int depth) {
        List<String> operands = new ArrayList<>();
        for (Value operand : operation.operands()) {
            operands.add(value(operand, depth));
        }
        if (operation.operator().isChain()) {
            return chain(operation.operator(), operands, depth);
        }
        return OPERAND.matcher(operation.operator().form().sql(syntax.database()))
                .replaceAll(found -> Matcher.quoteReplacement(operands.get(Integer.parseInt(found.group(1)))));
    }

    private static String chain(Operator operator, List<String> operands, int depth) {
        if (operands.size() > LONGEST_CHAIN) {
            List<String> groups = new ArrayList<>();
            for (int from = 0; from < operands.size(); from += LONGEST_CHAIN) {
                groups.add(chain(
                        operator, operands.subList(from, Math.min(operands.size(), from + LONGEST_CHAIN)), depth));
            }
            return chain(operator, groups, depth);
        }
        boolean isLong = operands.stream().mapToLong(String::length).sum() > LONGEST_LINE;
        return "("
                + String.join((isLong ? newLine(depth) : " ") + operator.form().sql() + " ", operands) + ")";
    }

    private static String newLine(int depth) {
        return "\n" + "  ".repeat(depth + 1);
    }

    private String when(String condition, Value then, int depth) {
        return newLine(depth) + "WHEN " + condition + " THEN " + value(then, depth);
    }

    private String end(Value otherwise, int depth) {
        return otherwise.equals(Constant.MISSING)
                ? " END"
                : newLine(depth) + "ELSE " + value(otherwise, depth) + " END";
    }

    // CASE passes over an unknown condition, so each one that is not the last gets a branch of its own.
    private String choice(Choice choice, int depth) {
        StringBuilder sql = new StringBuilder("CASE");
        for (int i = 0; i < choice.branches().size(); i++) {
            Branch branch = choice.branches().get(i);
            String condition = condition(branch.test(), depth);
            sql.append(when(condition, branch.value(), depth));
            if (isKnown(branch.test())) {
                continue;
            }
            if (i < choice.branches().size() - 1) {
                sql.append(newLine(depth))
                        .append("WHEN ")
                        .append(syntax.isUnknown(condition))
                        .append(" THEN NULL");
            } else if (!choice.otherwise().equals(Constant.MISSING)) {
                return sql + when("NOT (" + condition + ")", choice.otherwise(), depth) + " END";
            }
        }
        return sql + end(choice.otherwise(), depth);
    }

    private boolean isKnown(Test test) {
        return test instanceof Comparison comparison
                ? isPresent(comparison.left()) && isPresent(comparison.right())
                : test.isAlwaysKnown();
    }

    private boolean isPresent(Value value) {
        return value instanceof Constant constant
                ? !Double.isNaN(constant.number())
                : value instanceof Cell cell && tested.contains(cell);
    }

    private String steps(Steps steps, int depth) {
        String subject = value(steps.subject(), depth);
        StringBuilder sql = new StringBuilder("CASE");
        int last = steps.breaks().size();
        for (int i = 0; i < last; i++) {
            sql.append(when(
                    subject + " < " + syntax.constant(steps.breaks().get(i)),
                    steps.values().get(i),
                    depth));
        }
        String isAbove = subject + " >= " + syntax.constant(steps.breaks().get(last - 1));
        return sql + when(isAbove, steps.values().get(last), depth) + " END";
    }

    private <K> String lookup(
            String key, Map<K, Value> values, Function<K, String> literal, Value otherwise, int depth) {
        Map<String, String> branches = new LinkedHashMap<>();
        values.forEach((listed, value) -> branches.put(literal.apply(listed), value(value, depth)));
        if (values.values().stream().allMatch(value -> value instanceof Constant && isPresent(value))) {
            Optional<String> search = syntax.search(key, branches);
            if (search.isPresent()) {
                return "COALESCE(" + search.get() + ", " + value(otherwise, depth) + ")";
            }
        }
        StringBuilder sql = new StringBuilder("CASE " + key);
        branches.forEach((listed, then) -> sql.append(newLine(depth))
                .append("WHEN ")
                .append(listed)
                .append(" THEN ")
                .append(then));
        return sql + end(otherwise, depth);
    }

    private String condition(Test test, int depth) {
        if (test instanceof Comparison comparison) {
            return value(comparison.left(), depth) + " "
                    + comparison.relation().form().sql() + " " + value(comparison.right(), depth);
        } else if (test instanceof Not not) {
            return "NOT (" + condition(not.test(), depth) + ")";
        } else if (test instanceof Junction junction) {
            StringJoiner parts = new StringJoiner(junction.needsAll() ? " AND " : " OR ", "(", ")");
            junction.parts().forEach(part -> parts.add(condition(part, depth)));
            return parts.toString();
        } else if (test instanceof IsMissing missing) {
            return value(missing.value(), depth) + " IS NULL";
        } else if (test instanceof Among among) {
            noteSought(among.column(), among.texts());
            String text = filled(among.column());
            StringJoiner texts = new StringJoiner(", ", " IN (", ")");
            among.texts().forEach(listed -> texts.add(syntax.literal(listed)));
            return syntax.exactly(among.anyCase() ? "LOWER(" + text + ")" : text) + texts;
        } else if (test instanceof HasDigit digit) {
            String name = stored(digit.column());
            return "(" + name + " IS NOT NULL AND " + syntax.hasDigit(name) + ")";
        }
        SameText same = (SameText) test;
        noteSought(same.column(), List.of());
        noteSought(same.other(), List.of());
        return syntax.exactly(filled(same.column())) + " = " + syntax.exactly(filled(same.other()));
    }

    private String filled(Text column) {
        return !(column instanceof Text.Raw) ? text(column) : "COALESCE(" + text(column) + ", '')";
    }
}
