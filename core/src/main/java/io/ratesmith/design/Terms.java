package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns a formula into terms, and saves and loads them. */
final class Terms {
    private static final Place FORMULA = Place.of("formula");

    private final Formula formula;
    private final Summaries data;
    private final Parts parts;
    private final Map<Expression, Term> prepared = new HashMap<>();
    private boolean constantSpanned;

    private Terms(Formula formula, Summaries data, Parts parts) {
        this.formula = formula;
        this.data = data;
        this.parts = parts;
        this.constantSpanned = formula.hasIntercept();
    }

    static List<Term> prepare(Formula formula, Summaries data, Parts parts) {
        Terms builder = new Terms(formula, data, parts);
        List<Term> terms = new ArrayList<>(formula.hasIntercept() ? List.of(new Intercept()) : List.of());
        for (int position = 0; position < formula.terms().size(); position++) {
            List<Expression> variables = formula.terms().get(position);
            if (variables.contains(formula.response())) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        FORMULA,
                        formula.response() + " is on both sides",
                        "Take it out of the terms");
            }
            terms.add(variables.size() == 1 ? builder.mainEffect(variables.get(0)) : builder.interaction(position));
        }
        return terms;
    }

    private Term mainEffect(Expression variable) {
        Term term = single(variable);
        if (term instanceof NumberTerm number && !number.isOffset() && formula.hasIntercept()) {
            return NumberTerm.centred(variable, data);
        }
        if (!constantSpanned && term instanceof FixedClasses fixed && fixed.hasUnnamedLevels()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    FORMULA,
                    variable + " is relative to its base level, and so needs the intercept",
                    "Take out the - 1");
        }
        // Without an intercept, the first factor stands in for it.
        if (!constantSpanned && term instanceof FactorTerm) {
            constantSpanned = true;
            return term.inInteraction(true)
                    .orElseThrow(() -> new InputException(
                            Reason.UNSUPPORTED,
                            FORMULA,
                            variable + " has a shape, and so needs the intercept",
                            "Take out the - 1"));
        }
        return term;
    }

    // R's rule: a factor keeps its base level when the rest of the interaction is in no earlier term.
    private Term interaction(int position) {
        List<Expression> variables = formula.terms().get(position);
        List<Term> factors = new ArrayList<>();
        for (Expression variable : variables) {
            List<Expression> rest =
                    variables.stream().filter(other -> !other.equals(variable)).toList();
            boolean restPresent =
                    formula.terms().subList(0, position).stream().anyMatch(term -> term.containsAll(rest));
            factors.add(single(variable)
                    .inInteraction(!restPresent)
                    .orElseThrow(() -> new InputException(
                            Reason.UNSUPPORTED,
                            FORMULA,
                            variable + " cannot be part of an interaction",
                            "Add it as a term of its own; a smooth takes by= for a curve per level")));
        }
        return factors.stream().reduce(Interaction::new).orElseThrow();
    }

    private Term single(Expression variable) {
        return prepared.computeIfAbsent(variable, this::prepareSingle);
    }

    private Term prepareSingle(Expression variable) {
        if (variable instanceof Call call && !Call.functions().contains(call.function())) {
            List<String> kinds = parts.names(TermKind.class);
            if (!kinds.contains(call.function())) {
                List<String> known =
                        Stream.concat(kinds.stream(), Call.functions().stream()).toList();
                throw new InputException(
                        Reason.UNKNOWN_NAME,
                        FORMULA,
                        "there is no term or function " + Words.quoted(call.function()),
                        Words.choices(call.function(), known));
            }
            TermKind kind = parts.get(TermKind.class, call.function());
            return Arguments.read(call, arguments -> kind.prepare(arguments, data));
        }
        if (data.holdsLevels(variable)) {
            return Arguments.read(
                    Call.of(PlainClasses.KIND, variable), arguments -> PlainClasses.prepare(arguments, data));
        }
        return new NumberTerm(variable, 0, false);
    }

    static Node save(Term term) {
        return Node.builder().put("kind", term.kind()).putAll(term.save()).build();
    }

    static Term load(Node saved, Parts parts) {
        String kind = saved.get("kind").asText();
        return switch (kind) {
            case Intercept.KIND -> new Intercept();
            case NumberTerm.LINEAR -> NumberTerm.load(saved, false);
            case Interaction.KIND -> {
                List<Node> pair = saved.get("of").asList();
                yield new Interaction(load(pair.get(0), parts), load(pair.get(1), parts));
            }
            default -> parts.get(TermKind.class, kind).load(saved);
        };
    }
}
