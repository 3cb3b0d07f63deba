package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Column;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads the kinds of value that several keys of a study take. Each fault names its place in the file. */
final class StudyKeys {
    private StudyKeys() {}

    /** One of some words, of which the first is the default. */
    static String word(Node holder, String key, String... words) {
        Optional<Node> value = holder.find(key);
        if (value.isEmpty()) {
            return words[0];
        }
        String given = value.get().shape() == Node.Shape.FLAG
                ? value.get().toString()
                : value.get().asText();
        if (!List.of(words).contains(given)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    value.get().location(),
                    key + " is " + Words.quoted(given),
                    Words.choices(given, List.of(words)));
        }
        return given;
    }

    /** A name or a list of names; none if the key is absent. */
    static List<String> names(Node holder, String key) {
        return holder.find(key)
                .map(value -> value.shape() == Node.Shape.LIST ? value.asTexts() : List.of(value.asText()))
                .orElse(List.of());
    }

    /** A value as the cell of a table. */
    static String cell(Node value) {
        return value.shape() == Node.Shape.FLAG ? value.toString().toUpperCase(Locale.ROOT) : value.asSpelled();
    }

    static LocalDate date(Node value) {
        double day = Column.dayOf(value.asText());
        if (Double.isNaN(day)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    value.location(),
                    Words.quoted(value.asText()) + " is not a date",
                    "Write it like 2025-06-30");
        }
        return LocalDate.ofEpochDay((long) day);
    }

    static Condition condition(Node value) {
        String text = value.asText();
        return Faults.within(value.place(), () -> Condition.parse(text));
    }

    /** The columns under the key {@code derive}, in their order. */
    static List<DerivedColumn> derived(Node holder) {
        List<DerivedColumn> columns = new ArrayList<>();
        holder.find("derive").map(Node::asFields).orElse(Map.of()).forEach((name, value) -> {
            String text = cell(value);
            columns.add(DerivedColumn.parse(name, text, value.place()));
        });
        return List.copyOf(columns);
    }
}
