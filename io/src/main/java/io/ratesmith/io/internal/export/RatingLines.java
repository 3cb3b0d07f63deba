package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.export.RatingAxis.Match;
import io.ratesmith.io.internal.export.RatingAxis.Slot;
import io.ratesmith.io.internal.export.RatingTable.Entry;
import io.ratesmith.io.internal.export.RatingTable.Monomial;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A rating plan as the rating table of a CSV file or a workbook: a line for each monomial of each entry. */
public final class RatingLines {
    private RatingLines() {}

    /**
     * The lines, once they have given the tariff's own premiums.
     *
     * @param asRead what a reader of the format gets back for a text that is written to it
     * @throws InputException if the lines differ from the tariff
     */
    public static List<Node> checked(TabulatedPlan plan, UnaryOperator<String> asRead) {
        plan.coversTaken().forEach(peril -> checked(peril, asRead));
        List<Node> lines = new ArrayList<>();
        boolean hasSteps = StepLines.areNeeded(plan.tariff());
        if (!hasSteps) {
            lines.add(factor(plan));
        }
        for (TabulatedPlan.Part part : plan.parts()) {
            requireLegible(part.peril(), "perils", asRead);
            lines.add(line(part, Rate.BASE, part.base()).build());
            for (RatingTable table : part.tables()) {
                requireLegible(table, asRead);
                for (Entry entry : table.entries()) {
                    entry.polynomial().forEach(monomial -> lines.add(line(part, table, entry, monomial)));
                }
            }
        }
        Map<String, Range> allowedMeans = new HashMap<>();
        plan.parts()
                .forEach(part -> allowedMeans.put(
                        StepLines.meanOf(part.peril(), part.name()),
                        part.model().distribution().means()));
        List<Node> steps = new ArrayList<>(DerivationLines.of(plan.columns()));
        if (hasSteps) {
            steps.addAll(StepLines.of(plan));
        }
        for (Node step : steps) {
            step.asFields().values().stream()
                    .filter(cell -> cell.shape() == Node.Shape.TEXT)
                    .forEach(cell ->
                            requireLegible(cell.asText(), step.get("term").asText(), asRead));
        }
        PremiumCheck check = new PremiumCheck(plan);
        Table policies = DerivationLines.applied(steps, check.policies(), plan.columns()::asFitted);
        check.require(
                new LineReader(lines, allowedMeans, policies).premiums(DerivationLines.only(StepLines.STEP, steps)));
        lines.addAll(steps);
        return lines;
    }

    private static void requireLegible(RatingTable table, UnaryOperator<String> asRead) {
        for (RatingAxis axis : table.axes()) {
            List<String> texts = new ArrayList<>(List.of(axis.variable().label()));
            axis.slots().forEach(slot -> texts.add(slot.level()));
            texts.forEach(text -> requireLegible(text, table.term(), asRead));
        }
    }

    private static void requireLegible(String text, String term, UnaryOperator<String> asRead) {
        if (!asRead.apply(text).equals(text)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    Place.of(term),
                    Words.quoted(text) + " would be read back from the rating table as "
                            + Words.quoted(asRead.apply(text)),
                    "Clean that name or level, or export as SQL");
        }
    }

    private static Node line(TabulatedPlan.Part part, RatingTable table, Entry entry, Monomial monomial) {
        Node.Builder line = line(part, table.term(), monomial.coefficient());
        for (int a = 0; a < table.axes().size(); a++) {
            Slot slot = entry.slots().get(a);
            boolean isRange = slot.match() == Match.RANGE;
            String suffix = "_" + (a + 1);
            line.put("variable" + suffix, table.axes().get(a).variable().label())
                    .put("match" + suffix, slot.match().name().toLowerCase(Locale.ROOT))
                    .put("level" + suffix, slot.level())
                    .put("from" + suffix, slot.from())
                    .put("to" + suffix, slot.to())
                    .put("origin" + suffix, isRange ? slot.origin() : Double.NaN)
                    .put("power" + suffix, isRange ? (double) monomial.powers().get(a) : Double.NaN);
        }
        return line.build();
    }

    private static Node.Builder line(TabulatedPlan.Part part, String term, double coefficient) {
        return ofPeril(part.peril())
                .put("model", part.name())
                .put("link", part.link().label())
                .put("term", term)
                .put("coefficient", coefficient);
    }

    /** The start of a line, which names its peril if it has one. */
    static Node.Builder ofPeril(String peril) {
        return peril.isEmpty() ? Node.builder() : Node.builder().put("peril", peril);
    }

    // The factor is a model of its own, and so must not have the name of another.
    private static Node factor(TabulatedPlan plan) {
        Tariff tariff = plan.tariff();
        boolean isTaken = plan.parts().stream().anyMatch(part -> part.name().equals(plan.result()));
        return Node.builder()
                .put("model", isTaken ? "factor" : plan.result())
                .put("link", "identity")
                .put("term", "(factor)")
                .put("coefficient", tariff.factor() * tariff.flatLoading().orElseThrow())
                .build();
    }
}
