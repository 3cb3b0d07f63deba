package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.internal.Words;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Tariff;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A tariff as tables. The result is the factor times, for each part, the inverse link of its base plus its tables.
 *
 * @param result what it gives: {@code premium}, or {@code pure_premium} where the loading differs between policies
 */
record RatingPlan(String result, double factor, List<Part> parts) {
    private static final Set<String> LINKS = Set.of("log", "identity", "logit", "cloglog", "inverse", "sqrt");

    static RatingPlan of(Tariff tariff) {
        List<Part> parts = new ArrayList<>();
        tariff.models().forEach((role, model) -> {
            if (!LINKS.contains(model.link().name())) {
                throw new InputException(
                        "the " + model.link().name() + " link cannot be exported exactly",
                        "Use one of: " + Words.list(new TreeSet<>(LINKS)));
            }
            List<RatingTable> tables = IntStream.range(0, model.terms().size())
                    .filter(term -> !model.terms().get(term).inputs().isEmpty())
                    .mapToObj(term -> RatingTable.of(model, term))
                    .toList();
            parts.add(new Part(role.key(), model.link().name(), model.base().value(), tables));
        });
        return new RatingPlan(
                tariff.flatLoading().isPresent() ? Tariff.PREMIUM : Tariff.PURE_PREMIUM,
                tariff.factor() * tariff.flatLoading().orElse(1),
                parts);
    }

    /** A line for each monomial of each cell, after those of the factor and the bases. */
    List<Node> records() {
        List<Node> records = new ArrayList<>(
                List.of(line(result, "identity", "(factor)", factor).build()));
        for (Part part : parts) {
            records.add(line(part.name, part.link, Rate.BASE, part.base).build());
            for (RatingTable table : part.tables) {
                table.cells()
                        .forEach(cell -> cell.polynomial().forEach(monomial -> {
                            Node.Builder line = line(part.name, part.link, table.term(), monomial.coefficient());
                            for (int a = 0; a < table.axes().size(); a++) {
                                RatingTable.Slot slot = cell.slots().get(a);
                                boolean range = slot.match() == RatingTable.Match.RANGE;
                                line.put(
                                                "variable_" + (a + 1),
                                                table.axes()
                                                        .get(a)
                                                        .input()
                                                        .expression()
                                                        .label())
                                        .put(
                                                "match_" + (a + 1),
                                                slot.match().name().toLowerCase(Locale.ROOT))
                                        .put("level_" + (a + 1), slot.level())
                                        .put("from_" + (a + 1), slot.from())
                                        .put("to_" + (a + 1), slot.to())
                                        .put("origin_" + (a + 1), range ? slot.origin() : Double.NaN)
                                        .put("power_" + (a + 1), range ? monomial.powers()[a] : Double.NaN);
                            }
                            records.add(line.build());
                        }));
            }
        }
        return records;
    }

    private static Node.Builder line(String model, String link, String term, double coefficient) {
        return Node.builder()
                .put("model", model)
                .put("link", link)
                .put("term", term)
                .put("coefficient", coefficient);
    }

    record Part(String name, String link, double base, List<RatingTable> tables) {}
}
