package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.SheetTexts.fill;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Value.Reading;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes a {@link Value} as a spreadsheet's formula. A missing number and an unknown test are errors, which every step
 * passes on. Texts are matched by EXACT, since MATCH and = ignore case and may read wildcards.
 */
final class SheetFormulas {
    private static final String MISSING = "NA()";
    private static final MathContext TYPED_DIGITS = new MathContext(13);
    /** By their names in PMML. */
    private static final Map<String, String> FUNCTIONS = Map.of(
            "-", "({0}-{1})",
            "/", "({0}/{1})",
            "pow", "POWER({0},{1})",
            "abs", "ABS({0})",
            "ceil", "(-INT(-{0}))",
            "floor", "INT({0})",
            "sqrt", "SQRT({0})",
            "exp", "EXP({0})",
            "ln", "LN({0})",
            "log10", "LOG10({0})");

    private final Workings workings;
    private final SheetTexts reader;
    private final CalculatorInputs inputs;
    private final Map<Value, String> values = new HashMap<>();
    private final Map<Text, String> texts = new HashMap<>();

    SheetFormulas(Workings workings, CalculatorInputs inputs) {
        this.workings = workings;
        this.reader = new SheetTexts(workings);
        this.inputs = inputs;
    }

    /** Has later formulas take a value from a cell that shows it. */
    void shownIn(Value value, String cell) {
        if (!(value instanceof Value.Constant)) {
            values.put(value, cell);
        }
    }

    /** The formula of a value, which can stand as an operand. */
    String of(Value value) {
        String known = values.get(value);
        if (known == null) {
            known = workings.brief(translate(value));
            values.put(value, known);
        }
        return known;
    }

    private String cell(Value value) {
        return value instanceof Value.Constant ? of(value) : workings.cell(of(value));
    }

    private String translate(Value value) {
        if (value instanceof Value.Constant constant) {
            return number(constant.number());
        } else if (value instanceof Value.Shared shared) {
            return cell(shared.definition());
        } else if (value instanceof Value.Cell cell) {
            return read(cell);
        } else if (value instanceof Value.Operation operation) {
            return operation(operation.operator(), operation.operands());
        } else if (value instanceof Value.Steps steps) {
            return steps(steps);
        } else if (value instanceof Value.NumberLookup lookup) {
            return lookup(lookup.values(), lookup.otherwise(), "IFERROR(MATCH(" + of(lookup.key()) + ",{0},0),0)");
        } else if (value instanceof Value.TextLookup lookup) {
            String position = "SUMPRODUCT(EXACT({0}," + text(lookup.column()) + ")*(ROW({0})-MIN(ROW({0}))+1))";
            return lookup(lookup.values(), lookup.otherwise(), position);
        }
        Value.Choice choice = (Value.Choice) value;
        String rest = of(choice.otherwise());
        for (int last = choice.branches().size() - 1; last >= 0; last--) {
            Value.Branch branch = choice.branches().get(last);
            rest = workings.brief(fill("IF({0},{1},{2})", test(branch.test()), of(branch.value()), rest));
        }
        return rest;
    }

    private static String number(double number) {
        if (Double.isNaN(number)) {
            return MISSING;
        }
        return number < 0 ? "(" + Numerals.exact(number) + ")" : Numerals.exact(number);
    }

    // A number that the cell holds as one keeps all its digits.
    private String read(Value.Cell cell) {
        String spelled = reader.number(text(cell.column()), cell.reading());
        if (cell.column() instanceof Text.Raw raw && cell.reading() == Reading.NUMBER && !inputs.isDate(raw.name())) {
            return workings.cell(
                    fill("IF(AND(ISNUMBER({0}),ISNUMBER({1})),{0},{1})", inputs.cell(raw.name()), spelled));
        }
        return spelled;
    }

    private String operation(Operator operator, List<Value> operands) {
        if (operator.isChain()) {
            String chain = of(operands.get(0));
            for (Value operand : operands.subList(1, operands.size())) {
                chain = workings.brief(chain) + operator.form().pmml() + of(operand);
            }
            return "(" + chain + ")";
        } else if (operator == Operator.LEAST || operator == Operator.GREATEST) {
            return fill(
                    operator == Operator.LEAST ? "MIN({0},{1})" : "MAX({0},{1})",
                    of(operands.get(0)),
                    of(operands.get(1)));
        }
        String form = FUNCTIONS.get(operator.form().pmml());
        if (form != null) {
            return fill(form, operands.stream().map(this::of).toArray());
        }
        return of(operator.byComparisons(operands)
                .orElseThrow(() -> new InputException(
                        Reason.INEXACT_EXPORT,
                        "a spreadsheet has no function " + operator.form().pmml(),
                        "Compute it as a column of the data")));
    }

    // A spreadsheet compares to 15 digits, so a break just above a round number is written as "above that number".
    private String steps(Value.Steps steps) {
        String subject = cell(steps.subject());
        List<Object> keys = new ArrayList<>(List.of("lower"));
        StringBuilder exceptions = new StringBuilder();
        for (double at : steps.breaks()) {
            double round = Math.abs(at) < Double.MIN_NORMAL
                    ? 0
                    : new BigDecimal(at).round(TYPED_DIGITS).doubleValue();
            boolean isAbove = Math.nextUp(round) == at;
            keys.add(isAbove ? round : at);
            if (isAbove) {
                exceptions.append("-").append(workings.cell(fill("IF({0}={1},1,0)", subject, number(round))));
            }
        }
        Workings.Ranges table = workings.table(keys, formulas(steps.values()));
        return fill(
                "INDEX({0},1+SUMPRODUCT(ISNUMBER({1})*({1}<={2})){3})",
                table.values(), table.keys(), subject, exceptions);
    }

    private List<String> formulas(Collection<Value> all) {
        return all.stream().map(this::of).toList();
    }

    /** {@code position} finds the key's line among the keys {0}, or gives 0. */
    private String lookup(Map<?, Value> listed, Value otherwise, String position) {
        String unlisted = of(otherwise);
        if (listed.isEmpty()) {
            return unlisted;
        }
        Workings.Ranges table = workings.table(List.copyOf(listed.keySet()), formulas(listed.values()));
        return fill(
                "IF({0}=0,{1},INDEX({2},{0}))", workings.cell(fill(position, table.keys())), unlisted, table.values());
    }

    private String test(Test test) {
        if (test instanceof Test.Comparison comparison) {
            return "(" + of(comparison.left()) + comparison.relation().form().sql() + of(comparison.right()) + ")";
        } else if (test instanceof Test.Not not) {
            return "NOT(" + test(not.test()) + ")";
        } else if (test instanceof Test.IsMissing missing) {
            return "ISERROR(" + of(missing.value()) + ")";
        } else if (test instanceof Test.Among among) {
            return among(among.anyCase() ? "LOWER(" + text(among.column()) + ")" : text(among.column()), among.texts());
        } else if (test instanceof Test.HasDigit digit) {
            String text = text(digit.column());
            return fill("(LEN({0})<LEN({1}))", reader.withoutDigits(text), text);
        } else if (test instanceof Test.SameText same) {
            return fill("EXACT({0},{1})", text(same.column()), text(same.other()));
        }
        Test.Junction junction = (Test.Junction) test;
        // One part that is known can settle it, though the others are errors.
        String form = junction.needsAll()
                ? "IF(AND(IFERROR({0},TRUE()),IFERROR({1},TRUE())),AND({0},{1}),FALSE())"
                : "IF(OR(IFERROR({0},FALSE()),IFERROR({1},FALSE())),TRUE(),OR({0},{1}))";
        return junction.parts().stream()
                .map(part -> workings.cell(test(part)))
                .reduce((first, second) -> workings.cell(fill(form, first, second)))
                .orElse(junction.needsAll() ? "TRUE()" : "FALSE()");
    }

    /** Whether a text is one of some others. */
    String among(String text, List<String> listed) {
        return listed.isEmpty()
                ? "FALSE()"
                : workings.cell(fill("SUMPRODUCT(1*EXACT({0},{1}))>0", workings.texts(listed), text));
    }

    /** A reference to a text. */
    String text(Text text) {
        String known = texts.get(text);
        if (known == null) {
            known = workings.cell(translate(text));
            texts.put(text, known);
        }
        return known;
    }

    private String literal(String text) {
        return workings.texts(List.of(text)) + "&\"\"";
    }

    private String translate(Text text) {
        if (text instanceof Text.Raw raw) {
            return reader.ofInput(inputs.cell(raw.name()), inputs.isDate(raw.name()));
        } else if (text instanceof Text.Literal literal) {
            return literal(literal.text());
        } else if (text instanceof Text.Listed listed) {
            return listed.cells().isEmpty()
                    ? literal("")
                    : fill(
                            "IFERROR(INDEX({0},{1}+1)&\"\",\"\")",
                            workings.texts(listed.cells()), of(listed.position()));
        } else if (text instanceof Text.Spelled spelled) {
            inputs.keepSpelling(spelled.cell().name());
            String cell = text(spelled.cell());
            return fill(
                    "IF({1},\"\",IFERROR(IF(AND(ISNUMBER({2}),"
                            + "SUBSTITUTE(MID({0},FIND(\".\",{0})+1,LEN({0})),\"0\",\"\")=\"\"),"
                            + "LEFT({0},FIND(\".\",{0})-1),{0}),{0}))",
                    cell, among(cell, Cells.MISSING), reader.number(cell, Reading.NUMBER));
        } else if (text instanceof Text.Part part) {
            return reader.stripped(fill("MID({0},{1},{2})", text(part.whole()), part.start(), part.length()));
        } else if (text instanceof Text.UpperCase upper) {
            return reader.upperCase(text(upper.text()));
        } else if (text instanceof Text.Replaced replaced) {
            return fill(
                    "SUBSTITUTE({0},{1},{2})",
                    text(replaced.text()), literal(replaced.letter()), literal(replaced.replacement()));
        } else if (text instanceof Text.Joined joined) {
            return reader.stripped(joined.parts().stream().map(this::text).collect(Collectors.joining("&")));
        } else if (text instanceof Text.Either either) {
            return fill(
                    "IF(IFERROR({0},FALSE()),{1},{2})",
                    test(either.test()), text(either.then()), text(either.otherwise()));
        }
        return fill("IFERROR(TEXT({0},\"0\"),\"\")", of(((Text.Digits) text).number()));
    }
}
