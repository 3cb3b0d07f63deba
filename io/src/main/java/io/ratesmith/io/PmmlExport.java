package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import io.ratesmith.design.Input;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Words;
import io.ratesmith.io.RatingTable.Axis;
import io.ratesmith.io.RatingTable.Match;
import io.ratesmith.io.RatingTable.Slot;
import io.ratesmith.table.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A rating plan as PMML 4.4: look-up tables as derived fields, under a regression that passes their result on. */
final class PmmlExport {
    private static final Map<String, String> FUNCTIONS = Map.of(
            "log", "ln", "sqrt", "sqrt", "exp", "exp", "abs", "abs", "floor", "floor", "ceiling", "ceil", "pmin", "min",
            "pmax", "max", "^", "pow");

    // Each input column, and whether it is read as a number.
    private final Map<String, Boolean> columns = new LinkedHashMap<>();
    private final List<Element> derived = new ArrayList<>();

    private PmmlExport() {}

    static Content of(RatingPlan plan) {
        Element document = new PmmlExport().document(plan);
        return stream -> {
            try {
                XMLStreamWriter writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(stream, "UTF-8");
                writer.writeStartDocument("UTF-8", "1.0");
                document.write(writer);
                writer.flush();
            } catch (XMLStreamException failure) {
                throw new IOException(failure.getMessage(), failure);
            }
        };
    }

    private Element document(RatingPlan plan) {
        String result = derive(
                "double",
                apply(
                        "product",
                        Stream.concat(
                                        Stream.of(constant(plan.factor())),
                                        plan.parts().stream().map(this::part))
                                .toList()));
        String target = columns.containsKey(plan.result()) ? plan.result() + "_new" : plan.result();
        Element dictionary = new Element("DataDictionary");
        Element schema = new Element("MiningSchema");
        columns.forEach((name, numeric) -> {
            dictionary.add(typed(new Element("DataField", "name", name), numeric ? "double" : "string"));
            schema.add(new Element("MiningField", "name", name));
        });
        dictionary.add(typed(new Element("DataField", "name", target), "double"));
        schema.add(new Element("MiningField", "name", target, "usageType", "target"));
        return new Element("PMML", "xmlns", "http://www.dmg.org/PMML-4_4", "version", "4.4")
                .add(new Element("Header")
                        .add(new Element("Application", "name", "Ratesmith", "version", Ratesmith.version())))
                .add(dictionary)
                .add(new Element("TransformationDictionary").addAll(derived))
                .add(new Element("RegressionModel", "functionName", "regression")
                        .add(schema)
                        .add(new Element("RegressionTable", "intercept", "0")
                                .add(new Element("NumericPredictor", "name", result, "coefficient", "1"))));
    }

    // The binary + and * pass a missing value on, where sum and product would skip it.
    private static Element apply(String function, List<Element> arguments) {
        String binary = Map.of("sum", "+", "product", "*").get(function);
        return binary == null
                ? new Element("Apply", "function", function).addAll(arguments)
                : arguments.stream()
                        .reduce((a, b) -> apply(binary, List.of(a, b)))
                        .orElseThrow();
    }

    private Element part(RatingPlan.Part part) {
        Element sum = field(derive(
                "double",
                apply(
                        "sum",
                        Stream.concat(
                                        Stream.of(constant(part.base())),
                                        part.tables().stream().map(this::table))
                                .toList())));
        UnaryOperator<Element> decay = value -> apply("exp", List.of(apply("-", List.of(constant(0), value))));
        return switch (part.link()) {
            case "log" -> apply("exp", List.of(sum));
            case "logit" -> apply("/", List.of(constant(1), apply("+", List.of(constant(1), decay.apply(sum)))));
            case "cloglog" -> apply("-", List.of(constant(1), decay.apply(apply("exp", List.of(sum)))));
            case "inverse" -> apply("/", List.of(constant(1), sum));
            case "sqrt" -> apply("*", List.of(sum, sum));
            default -> sum;
        };
    }

    private Element table(RatingTable table) {
        List<String> keys = new ArrayList<>();
        List<Element> distances = new ArrayList<>();
        for (Axis axis : table.axes()) {
            boolean ranged = axis.input() instanceof Input.Numeric;
            String value = ranged || axis.hasNumberLevels()
                    ? derive("double", number(axis.input().expression()))
                    : text(axis.input().expression());
            keys.add(derive("string", slotOf(axis, value, slot -> "s" + slot)));
            distances.add(
                    ranged
                            ? apply(
                                    "-",
                                    List.of(
                                            field(value),
                                            field(derive(
                                                    "double",
                                                    slotOf(
                                                            axis,
                                                            value,
                                                            slot -> Double.toString(axis.slots()
                                                                    .get(slot)
                                                                    .origin()))))))
                            : constant(1));
        }
        List<Element> products = new ArrayList<>();
        for (int[] powers : RatingTable.combinations(table.axes().stream()
                .mapToInt(axis ->
                        axis.slots().stream().mapToInt(Slot::degree).max().orElse(0) + 1)
                .toArray())) {
            List<List<String>> rows = table.cells().stream()
                    .map(cell -> Stream.concat(
                                    Arrays.stream(cell.positions()).mapToObj(slot -> "s" + slot),
                                    Stream.of(Double.toString(cell.polynomial().stream()
                                            .filter(one -> Arrays.equals(one.powers(), powers))
                                            .mapToDouble(RatingTable.Monomial::coefficient)
                                            .sum())))
                            .toList())
                    .toList();
            List<Element> factors = new ArrayList<>(List.of(field(derive("double", lookUp(keys, rows)))));
            IntStream.range(0, powers.length)
                    .forEach(a -> factors.addAll(Collections.nCopies(powers[a], distances.get(a))));
            products.add(apply("product", factors));
        }
        return field(derive("double", apply("sum", products)));
    }

    // Maps an input to a value per slot.
    private static Element slotOf(Axis axis, String value, IntFunction<String> output) {
        List<Slot> slots = axis.slots();
        int[] listed = IntStream.range(0, slots.size())
                .filter(i -> slots.get(i).match() != Match.OTHER
                        && !slots.get(i).level().equals(Column.MISSING_LEVEL))
                .toArray();
        Element mapping = new Element("Discretize", "field", value);
        if (axis.input() instanceof Input.Levels && !axis.hasNumberLevels()) {
            mapping = lookUp(
                    List.of(value),
                    Arrays.stream(listed)
                            .mapToObj(i -> List.of(slots.get(i).level(), output.apply(i)))
                            .toList());
        } else {
            for (int i : listed) {
                mapping.add(new Element("DiscretizeBin", "binValue", output.apply(i)).add(interval(slots.get(i))));
            }
        }
        for (int i = slots.size() - 1; i >= 0; i--) {
            if (slots.get(i).match() == Match.OTHER) {
                mapping.attributes.put("defaultValue", output.apply(i));
            }
            if (slots.get(i).match() == Match.OTHER || slots.get(i).level().equals(Column.MISSING_LEVEL)) {
                mapping.attributes.put("mapMissingTo", output.apply(i));
            }
        }
        return mapping;
    }

    private static Element interval(Slot slot) {
        if (slot.match() == Match.LEVEL) {
            return new Element(
                    "Interval", "closure", "closedClosed", "leftMargin", slot.level(), "rightMargin", slot.level());
        }
        double from = Math.max(slot.from(), -Double.MAX_VALUE);
        return new Element(
                "Interval",
                "closure",
                "closedOpen",
                "leftMargin",
                Double.toString(from),
                "rightMargin",
                Double.toString(Math.min(slot.to(), Double.MAX_VALUE)));
    }

    private static Element lookUp(List<String> keys, List<List<String>> rows) {
        Element mapping = new Element("MapValues", "outputColumn", "c" + keys.size());
        IntStream.range(0, keys.size())
                .forEach(i -> mapping.add(new Element("FieldColumnPair", "field", keys.get(i), "column", "c" + i)));
        Element table = new Element("InlineTable");
        rows.forEach(row -> table.add(new Element("row")
                .addAll(IntStream.range(0, row.size())
                        .mapToObj(i -> new Element("c" + i).text(row.get(i)))
                        .toList())));
        return mapping.add(table);
    }

    private String text(Expression expression) {
        if (!(expression instanceof Expression.Name name) || columns.computeIfAbsent(name.name(), unused -> false)) {
            throw Exports.inexact(expression, "PMML");
        }
        return name.name();
    }

    private Element number(Expression expression) {
        if (expression instanceof Expression.Name name && columns.computeIfAbsent(name.name(), unused -> true)) {
            return field(name.name());
        } else if (expression instanceof Expression.Constant constant) {
            return constant(constant.value());
        } else if (expression instanceof Expression.Call call) {
            List<Element> arguments = call.arguments().stream()
                    .map(argument -> number(argument.value()))
                    .toList();
            if (call.function().equals("I")) {
                return arguments.get(0);
            } else if (FUNCTIONS.containsKey(call.function())) {
                return apply(FUNCTIONS.get(call.function()), arguments);
            } else if (Set.of("+", "-", "*", "/").contains(call.function())) {
                return apply(
                        call.function(), arguments.size() == 1 ? List.of(constant(0), arguments.get(0)) : arguments);
            }
        }
        throw Exports.inexact(expression, "PMML");
    }

    private String derive(String type, Element value) {
        String name = "ratesmith_" + (derived.size() + 1);
        if (Set.of("Discretize", "MapValues").contains(value.name)) {
            value.attributes.put("dataType", type);
        }
        derived.add(typed(new Element("DerivedField", "name", name), type).add(value));
        return name;
    }

    private static Element typed(Element field, String type) {
        field.attributes.put("optype", type.equals("double") ? "continuous" : "categorical");
        field.attributes.put("dataType", type);
        return field;
    }

    private static Element field(String name) {
        return new Element("FieldRef", "field", name);
    }

    private static Element constant(double value) {
        return new Element("Constant", "dataType", "double").text(Double.toString(value));
    }

    private static final class Element {
        private final String name;
        private final Map<String, String> attributes = new LinkedHashMap<>();
        private final List<Element> children = new ArrayList<>();
        private String text = "";

        Element(String name, String... keysAndValues) {
            this.name = name;
            for (int i = 0; i < keysAndValues.length; i += 2) {
                attributes.put(keysAndValues[i], checked(keysAndValues[i + 1]));
            }
        }

        private static String checked(String value) {
            if (!Words.printable(value).equals(value)) {
                throw new InputException(
                        Words.quoted(value) + " has a control character, which PMML cannot hold",
                        "Clean that name or level");
            }
            return value;
        }

        Element add(Element child) {
            return addAll(List.of(child));
        }

        Element addAll(List<Element> more) {
            children.addAll(more);
            return this;
        }

        Element text(String content) {
            text = checked(content);
            return this;
        }

        void write(XMLStreamWriter writer) throws XMLStreamException {
            writer.writeCharacters("\n");
            writer.writeStartElement(name);
            for (Map.Entry<String, String> attribute : attributes.entrySet()) {
                writer.writeAttribute(attribute.getKey(), attribute.getValue());
            }
            writer.writeCharacters(text);
            for (Element child : children) {
                child.write(writer);
            }
            writer.writeEndElement();
        }
    }
}
