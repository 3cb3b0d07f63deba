package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.ExportForm;
import io.ratesmith.formula.ExportForm.Structure;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Value.Constant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Any expression as a {@link Text}, as the functions of text read it. */
final class TextForms {
    /** From here on, a whole number is spelled with an exponent. */
    private static final double LONGEST_WHOLE = 1e15;

    private static final String SHARP_S = "ß";
    private static final String CAPITAL_SHARP_S = "ẞ";

    private final ExpressionForms forms;
    private final Set<Integer> knownLetters;
    private final Map<Expression, Text> texts = new HashMap<>();

    /** @param known the tariff's levels and expressions, which hold every text that a result is compared with */
    TextForms(ExpressionForms forms, String known) {
        this.forms = forms;
        this.knownLetters = known.codePoints().boxed().collect(Collectors.toSet());
    }

    Text of(Expression expression) {
        Text known = texts.get(expression);
        if (known == null) {
            known = translate(expression);
            texts.put(expression, known);
        }
        return known;
    }

    private Text translate(Expression expression) {
        Expression asText = Call.of(Functions.TRIMWS.symbol(), expression);
        if (forms.isConstant(expression)) {
            return new Text.Literal(forms.constant(asText).text(0));
        }
        Optional<Text> lookedUp = forms.lookupOf(expression)
                .flatMap(lookup -> lookup.values(asText).map(values -> lookup.text("", values)));
        if (lookedUp.isPresent()) {
            return lookedUp.get();
        }
        if (!(expression instanceof Call call)) {
            Text cell = forms.cell(expression).orElseThrow();
            forms.declineIf(new Among(cell, Cells.ERRORS, false));
            return new Text.Spelled(cell);
        }
        ExportForm form = Functions.of(call).form();
        if (form instanceof ExportForm.OfText function) {
            return switch (function) {
                case TRIMMED -> of(call.argument(0));
                case PART -> part(call);
                case UPPER_CASE -> upperCase(of(call.argument(0)));
                case JOINED -> joined(call);
            };
        } else if (form == Structure.AS_IS) {
            return of(call.argument(0));
        } else if (form == Structure.CHOICE) {
            return either(call.argument(0), of(call.argument(1)), of(call.argument(2)));
        }
        return form == Structure.FIRST_PRESENT ? firstPresent(call) : ofNumber(call, form);
    }

    private Text part(Call call) {
        int start = (int) forms.constant(call.argument(1)).number(0);
        int stop = (int) forms.constant(call.argument(2)).number(0);
        return new Text.Part(of(call.argument(0)), start, stop - start + 1);
    }

    // A letter beyond a to z matters only if its capital is in some level, so each of those is replaced by name.
    private Text upperCase(Text text) {
        Text replaced = text;
        for (int letter = Byte.MAX_VALUE + 1; letter <= Character.MAX_CODE_POINT; letter++) {
            int capital = Character.toUpperCase(letter);
            if (capital != letter && knownLetters.contains(capital)) {
                replaced = new Text.Replaced(replaced, Character.toString(letter), Character.toString(capital));
            }
        }
        if (!knownLetters.contains(SHARP_S.codePointAt(0))) {
            return new Text.UpperCase(replaced);
        }
        // Engines that run on Java would make SS of it.
        return new Text.Replaced(
                new Text.UpperCase(new Text.Replaced(replaced, SHARP_S, CAPITAL_SHARP_S)), CAPITAL_SHARP_S, SHARP_S);
    }

    private Text joined(Call call) {
        List<Text> parts = new ArrayList<>();
        List<Test> gaps = new ArrayList<>();
        for (Expression.Argument argument : call.arguments()) {
            if (!(argument.value() instanceof Expression.Text separator)) {
                parts.add(of(argument.value()));
                gaps.add(Cells.isBlank(of(argument.value())));
            } else if (!separator.text().isEmpty()) {
                parts.add(new Text.Literal(separator.text()));
            }
        }
        return parts.size() == 1
                ? parts.get(0)
                : new Text.Either(Test.any(gaps), Text.Literal.EMPTY, new Text.Joined(parts));
    }

    private Text firstPresent(Call call) {
        Text result = of(call.argument(call.arguments().size() - 1));
        for (int i = call.arguments().size() - 2; i >= 0; i--) {
            result = new Text.Either(Cells.isBlank(of(call.argument(i))), result, of(call.argument(i)));
        }
        return result;
    }

    private Text either(Expression condition, Text then, Text otherwise) {
        Test test = forms.test(condition);
        declineUnlessExplained(condition, test.asNumber());
        return new Text.Either(test, then, new Text.Either(test.negated(), otherwise, Text.Literal.EMPTY));
    }

    private Text ofNumber(Call call, ExportForm form) {
        if (forms.kinds().isDay(call)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    call + " is a computed date, whose text SQL and PMML spell in other ways",
                    "Use year() and month() of it, or export as CSV");
        } else if (form instanceof ExportForm.Compared
                || List.of(Structure.ALL, Structure.ANY, Structure.NOT, Structure.AMONG, Structure.IS_MISSING)
                        .contains(form)) {
            return either(call, new Text.Literal("TRUE"), new Text.Literal("FALSE"));
        }
        Value number = forms.number(call).shared();
        Test isWhole = Test.all(List.of(
                Relation.EQUAL.of(number, Operator.FLOOR.of(number)),
                Relation.LESS.of(Operator.ABS.of(number), Value.of(LONGEST_WHOLE))));
        Value whole = Value.onlyIf(isWhole, number).shared();
        forms.declineIf(Test.all(List.of(new IsMissing(whole), new IsMissing(number).negated())));
        declineUnlessExplained(call, number);
        return new Text.Digits(whole);
    }

    // An empty text is the level (missing), which a cell that the export cannot read must not get.
    private void declineUnlessExplained(Expression expression, Value value) {
        forms.declineIf(Test.all(
                List.of(new IsMissing(value), forms.lacksCell(expression).negated())));
        forms.declineIf(new IsMissing(forms.unlessDamaged(expression, Constant.ONE)));
    }
}
