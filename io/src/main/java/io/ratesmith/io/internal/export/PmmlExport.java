package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.PmmlFields.DOUBLE;
import static io.ratesmith.io.internal.export.PmmlFields.apply;
import static io.ratesmith.io.internal.export.PmmlFields.constant;
import static io.ratesmith.io.internal.export.PmmlFields.field;

import io.ratesmith.Ratesmith;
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
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** A rating plan as PMML 4.4: derived fields, under a regression that passes their result on. */
public final class PmmlExport {
    private final PmmlFields fields;
    private final PmmlTexts texts;
    private final String result;
    private final XmlElement document;

    private PmmlExport(Value premium, String target, PmmlFields fields) {
        this.fields = fields;
        this.texts = new PmmlTexts(fields, this::fieldOf, test -> has(test, true));
        this.result = fields.derive(DOUBLE, value(premium));
        this.document = document(fields.columns().contains(target) ? target + "_new" : target);
    }

    /**
     * The document, once it has given the tariff's own premiums.
     *
     * @throws io.ratesmith.InputException if it differs from the tariff
     */
    public static PmmlExport of(TabulatedPlan plan) {
        Value premium = Calculation.checked(plan);
        // A column has one type, and only a first draft tells whether any step needs its text.
        PmmlFields draft = new PmmlExport(premium, plan.result(), new PmmlFields(Set.of(), Set.of())).fields;
        return new PmmlExport(premium, plan.result(), new PmmlFields(draft.readAsText(), draft.columns()));
    }

    /** Writes the document, and leaves the stream open. */
    public void writeTo(OutputStream stream) throws IOException {
        document.writeDocument(stream);
    }

    private XmlElement document(String target) {
        XmlElement dictionary = new XmlElement("DataDictionary");
        XmlElement schema = new XmlElement("MiningSchema");
        for (String column : fields.columns()) {
            dictionary.add(fields.dataField(column));
            schema.add(new XmlElement("MiningField").with("name", column).with("invalidValueTreatment", "asMissing"));
        }
        dictionary.add(PmmlFields.typed("DataField", target, DOUBLE));
        schema.add(new XmlElement("MiningField").with("name", target).with("usageType", "target"));
        XmlElement application =
                new XmlElement("Application").with("name", "Ratesmith").with("version", Ratesmith.version());
        XmlElement predictor =
                new XmlElement("NumericPredictor").with("name", result).with("coefficient", "1");
        XmlElement regression = new XmlElement("RegressionModel")
                .with("functionName", "regression")
                .add(schema)
                .add(new XmlElement("RegressionTable").with("intercept", "0").add(predictor));
        return new XmlElement("PMML")
                .with("xmlns", "http://www.dmg.org/PMML-4_4")
                .with("version", "4.4")
                .add(new XmlElement("Header").add(application))
                .add(dictionary)
                .add(new XmlElement("TransformationDictionary").addAll(fields.derived()))
                .add(regression);
    }

    private XmlElement value(Value value) {
        if (value instanceof Constant constant) {
            return constant(constant.number());
        } else if (value instanceof Cell || value instanceof Shared) {
            return field(fieldOf(value));
        } else if (value instanceof Operation operation) {
            return operation(operation);
        } else if (value instanceof Choice choice) {
            XmlElement rest = value(choice.otherwise());
            for (int i = choice.branches().size() - 1; i >= 0; i--) {
                Branch branch = choice.branches().get(i);
                XmlElement ifNot = branch.test().isAlwaysKnown() ? rest : apply("if", has(branch.test(), false), rest);
                rest = apply("if", has(branch.test(), true), value(branch.value()), ifNot);
            }
            return rest;
        } else if (value instanceof Steps steps) {
            XmlElement subject = field(fieldOf(steps.subject()));
            return PmmlFields.withPresent(subject, bisect(subject, steps.breaks(), steps.values()));
        } else if (value instanceof NumberLookup lookup) {
            return lookup(fieldOf(lookup.key()), lookup.values(), lookup.otherwise(), PmmlExport::byNumber);
        }
        TextLookup lookup = (TextLookup) value;
        Map<String, Value> filled = new LinkedHashMap<>(lookup.values());
        Value ofEmpty = filled.remove("");
        if (ofEmpty != null) {
            // A table has no place for an empty text.
            Value ofOthers =
                    filled.isEmpty() ? lookup.otherwise() : new TextLookup(lookup.column(), filled, lookup.otherwise());
            return value(Value.either(new Among(lookup.column(), List.of(""), false), ofEmpty, ofOthers));
        }
        return lookup(texts.fieldOf(lookup.column()), lookup.values(), lookup.otherwise(), PmmlExport::byText);
    }

    private String fieldOf(Value value) {
        if (value instanceof Cell cell) {
            return fields.number(cell, () -> texts.fieldOf(cell.column()));
        } else if (value instanceof Shared shared) {
            return fields.deriveOnce(shared, DOUBLE, () -> value(shared.definition()));
        }
        return fields.deriveOnce(value, DOUBLE, () -> value(value));
    }

    private XmlElement operation(Operation operation) {
        Operator operator = operation.operator();
        Optional<Value> byComparisons = operator.byComparisons(operation.operands());
        if (byComparisons.isPresent()) {
            return value(byComparisons.get());
        }
        List<XmlElement> operands =
                operation.operands().stream().map(this::value).toList();
        if (operator.isChain()) {
            // The binary + and * pass a missing value on, where sum and product would skip it.
            XmlElement chain = operands.get(0);
            for (XmlElement operand : operands.subList(1, operands.size())) {
                chain = apply(operator.form().pmml(), chain, operand);
            }
            return chain;
        }
        XmlElement applied = apply(operator.form().pmml()).addAll(operands);
        return operator.form().givesInteger() ? PmmlFields.asDouble(applied) : applied;
    }

    // Halving keeps the nesting shallow, however many intervals there are.
    private XmlElement bisect(XmlElement subject, List<Double> breaks, List<Value> values) {
        if (breaks.isEmpty()) {
            return value(values.get(0));
        }
        int middle = breaks.size() / 2;
        return apply(
                "if",
                apply("lessThan", subject, constant(breaks.get(middle))),
                bisect(subject, breaks.subList(0, middle), values.subList(0, middle + 1)),
                bisect(subject, breaks.subList(middle + 1, breaks.size()), values.subList(middle + 1, values.size())));
    }

    /** A table holds only constants. For other values it gives a position, by which one is then chosen. */
    private <K> XmlElement lookup(
            String key, Map<K, Value> values, Value otherwise, BiFunction<String, Map<K, Double>, XmlElement> table) {
        boolean areConstants = values.values().stream().allMatch(Constant.class::isInstance);
        Map<K, Double> outputs = new LinkedHashMap<>();
        List<Double> breaks = new ArrayList<>();
        values.forEach((listed, value) -> {
            breaks.add((double) outputs.size());
            outputs.put(listed, areConstants ? ((Constant) value).number() : outputs.size());
        });
        XmlElement found = field(fields.deriveOnce(List.of(key, outputs), DOUBLE, () -> table.apply(key, outputs)));
        XmlElement chosen =
                areConstants ? found : bisect(found, breaks.subList(1, breaks.size()), List.copyOf(values.values()));
        return apply("if", apply("isMissing", found), value(otherwise), chosen);
    }

    private static XmlElement byNumber(String key, Map<Double, Double> outputs) {
        XmlElement bins = new XmlElement("Discretize").with("field", key).with("dataType", DOUBLE);
        outputs.forEach((number, output) -> bins.add(PmmlFields.bin(number, output.toString())));
        return bins;
    }

    private static XmlElement byText(String key, Map<String, Double> outputs) {
        XmlElement rows = new XmlElement("InlineTable");
        outputs.forEach((text, output) -> rows.add(new XmlElement("row")
                .add(new XmlElement("level").text(text))
                .add(new XmlElement("value").text(output.toString()))));
        return new XmlElement("MapValues")
                .with("outputColumn", "value")
                .with("dataType", DOUBLE)
                .add(new XmlElement("FieldColumnPair").with("field", key).with("column", "level"))
                .add(rows);
    }

    /** Whether a test has the given outcome. That is never missing, as engines differ on a missing condition. */
    private XmlElement has(Test test, boolean outcome) {
        if (test instanceof Not not) {
            return has(not.test(), !outcome);
        } else if (test instanceof Junction junction) {
            XmlElement parts = apply(junction.needsAll() == outcome ? "and" : "or");
            junction.parts().forEach(part -> parts.add(has(part, outcome)));
            return parts;
        } else if (test instanceof Comparison comparison) {
            XmlElement holds =
                    apply(comparison.relation().form().pmml(), operand(comparison.left()), operand(comparison.right()));
            XmlElement known = outcome ? holds : apply("not", holds);
            for (Value side : List.of(comparison.left(), comparison.right())) {
                if (!(side instanceof Constant constant) || Double.isNaN(constant.number())) {
                    known = PmmlFields.ifPresent(operand(side), known, false);
                }
            }
            return known;
        }
        return outcome ? alwaysKnown(test) : apply("not", alwaysKnown(test));
    }

    private XmlElement operand(Value value) {
        return value instanceof Constant ? value(value) : field(fieldOf(value));
    }

    private XmlElement alwaysKnown(Test test) {
        if (test instanceof IsMissing missing) {
            return apply("isMissing", operand(missing.value()));
        } else if (test instanceof Among among) {
            XmlElement text = field(texts.fieldOf(among.column()));
            return PmmlFields.isAmong(text, among.texts(), among.anyCase());
        } else if (test instanceof HasDigit digit) {
            XmlElement text = field(texts.fieldOf(digit.column()));
            return PmmlFields.ifPresent(text, apply("matches", text, constant("^.*[0-9].*$")), false);
        }
        SameText same = (SameText) test;
        XmlElement first = field(texts.fieldOf(same.column()));
        XmlElement second = field(texts.fieldOf(same.other()));
        return PmmlFields.ifPresent(first, PmmlFields.ifPresent(second, apply("equal", first, second), false), false);
    }
}
