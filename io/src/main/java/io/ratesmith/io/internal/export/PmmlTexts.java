package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.PmmlFields.STRING;
import static io.ratesmith.io.internal.export.PmmlFields.apply;
import static io.ratesmith.io.internal.export.PmmlFields.constant;
import static io.ratesmith.io.internal.export.PmmlFields.field;
import static io.ratesmith.io.internal.export.PmmlFields.withPresent;

import java.util.List;
import java.util.function.Function;

/**
 * Each {@link Text} as a field of a PMML document. An empty text may be a missing value there.
 *
 * @param numberField gives the field of a number
 * @param holds gives a test, which is false where it is unknown
 */
record PmmlTexts(PmmlFields fields, Function<Value, String> numberField, Function<Test, XmlElement> holds) {
    /** The name of a text's field. */
    String fieldOf(Text text) {
        return text instanceof Text.Raw raw
                ? fields.text(raw.name())
                : fields.deriveOnce(text, STRING, () -> spell(text));
    }

    private XmlElement of(Text text) {
        return field(fieldOf(text));
    }

    private XmlElement spell(Text text) {
        if (text instanceof Text.Literal literal) {
            return literal(literal.text());
        } else if (text instanceof Text.Listed listed) {
            return listed(listed);
        } else if (text instanceof Text.Spelled spelled) {
            XmlElement cell = of(spelled.cell());
            XmlElement isNumber = apply("matches", cell, constant(Cells.javaNumberPattern()));
            return apply(
                    "if",
                    holds.apply(Cells.isBlank(spelled.cell()).negated()),
                    apply("if", isNumber, matched(cell, "^(.*)[.]0*$"), cell));
        } else if (text instanceof Text.Part part) {
            // Engines differ on a substring that reaches beyond the end of its text.
            String pattern = "^[\\s\\S]{0," + (part.start() - 1) + "}([\\s\\S]{0," + part.length() + "})[\\s\\S]*$";
            return withPresent(of(part.whole()), apply("trimBlanks", matched(of(part.whole()), pattern)));
        } else if (text instanceof Text.UpperCase upper) {
            return withPresent(of(upper.text()), apply("uppercase", of(upper.text())));
        } else if (text instanceof Text.Replaced replaced) {
            return withPresent(
                    of(replaced.text()),
                    apply(
                            "replace",
                            of(replaced.text()),
                            constant(replaced.letter()),
                            constant(replaced.replacement())));
        } else if (text instanceof Text.Joined joined) {
            List<XmlElement> parts = joined.parts().stream().map(this::of).toList();
            XmlElement whole = apply("trimBlanks", apply("concat").addAll(parts));
            for (XmlElement part : parts) {
                whole = withPresent(part, whole);
            }
            return whole;
        } else if (text instanceof Text.Either either) {
            return apply("if", holds.apply(either.test()), of(either.then()), of(either.otherwise()));
        }
        XmlElement number = field(numberField.apply(((Text.Digits) text).number()));
        // Adding 0 turns -0 into 0.
        return withPresent(number, apply("formatNumber", apply("+", number, constant(0)), constant("%.0f")));
    }

    private static XmlElement matched(XmlElement text, String pattern) {
        return apply("replace", text, constant(pattern), constant("$1"));
    }

    // Engines trim a constant, and take an empty one for a missing value.
    private static XmlElement literal(String text) {
        if (text.isEmpty()) {
            return apply("if", apply("equal", constant(0), constant(1)), constant("none"));
        }
        return text.equals(text.strip()) ? constant(text) : matched(constant("[" + text + "]"), "^.([\\s\\S]*).$");
    }

    private XmlElement listed(Text.Listed listed) {
        XmlElement bins = new XmlElement("Discretize")
                .with("field", numberField.apply(listed.position()))
                .with("dataType", STRING);
        for (int i = 0; i < listed.cells().size(); i++) {
            bins.add(PmmlFields.bin(i, listed.cells().get(i)));
        }
        return bins;
    }
}
