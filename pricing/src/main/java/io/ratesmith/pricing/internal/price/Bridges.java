package io.ratesmith.pricing.internal.price;

import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.pricing.results.PerilTotals;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.pricing.results.TailExcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Lays the way from the claims that were paid to the premium that is charged. */
public final class Bridges {
    // A step below this share of the premium is only rounding.
    private static final double NOTHING = 1e-9;
    // The reconciliation keeps seven digits.
    private static final double ROUNDED_LINES = 2e-6;
    // Its lines that value the claims of the priced policies.
    private static final Set<String> VALUATION = Set.of("nil-claim", "development", "trend", "cap");

    private final List<Bridge> steps = new ArrayList<>();
    private final double scale;
    private double reached;

    private Bridges(double scale) {
        this.scale = scale;
    }

    /** The loadings are the total after each step from the pure premium. */
    public static List<Bridge> of(
            Reconciliation reconciliation,
            Tariff tariff,
            List<PerilTotals> perils,
            List<TailExcess> tails,
            Map<String, Double> loadings) {
        Bridges bridge = new Bridges(reconciliation.read().cost().abs().doubleValue());
        bridge.reached = reconciliation.read().cost().doubleValue();
        bridge.total("claims paid");
        List<Reconciliation.Line> valued = reconciliation.lines().stream()
                .filter(line -> VALUATION.contains(line.code()))
                .toList();
        double actual = sum(perils, PerilTotals::actual);
        bridge.to(
                "claims that are not priced",
                actual
                        - valued.stream()
                                .mapToDouble(line -> line.cost().doubleValue())
                                .sum(),
                ROUNDED_LINES);
        for (int i = 0; i < valued.size(); i++) {
            // The last takes what the rounding of the others leaves over.
            bridge.to(
                    valued.get(i).reason(),
                    i == valued.size() - 1
                            ? actual
                            : bridge.reached + valued.get(i).cost().doubleValue());
        }
        bridge.reached = actual;
        bridge.total("cost of the priced policies");
        bridge.to("modelled less actual", sum(perils, PerilTotals::modelled));
        double spread = sum(perils, peril -> peril.modelled() * peril.spreadFactor());
        bridge.to("spread of the excess and the recoveries", spread - sum(perils, peril -> addedByTail(peril, tails)));
        bridge.to("excess from the tail less that observed", spread);
        double pure = sum(perils, PerilTotals::purePremium);
        boolean isControlled =
                !tariff.ratedPerils().get(0).judgement().controls().isEmpty();
        bridge.to(
                isControlled ? "control variables" : "a year's price, pro rata",
                pure / tariff.ratedPerils().get(0).scale().balance());
        bridge.to("balance", pure);
        bridge.total("pure premium");
        loadings.forEach(bridge::to);
        bridge.total("premium");
        return List.copyOf(bridge.steps);
    }

    // The spread factor is a cost over the capped cost, so the tail's part of it is its difference over the same.
    private static double addedByTail(PerilTotals peril, List<TailExcess> tails) {
        return tails.stream()
                .filter(tail -> tail.peril().equals(peril.peril()))
                .mapToDouble(tail -> peril.modelled() * (tail.fromTail() - tail.observed()) / tail.cappedCost())
                .sum();
    }

    private static double sum(List<PerilTotals> perils, ToDoubleFunction<PerilTotals> figure) {
        return perils.stream().mapToDouble(figure).sum();
    }

    private void to(String step, double total) {
        to(step, total, NOTHING);
    }

    private void to(String step, double total, double least) {
        if (Math.abs(total - reached) > least * scale) {
            steps.add(new Bridge(step, total - reached, false));
        }
        reached = total;
    }

    private void total(String name) {
        steps.add(new Bridge(name, reached, true));
    }
}
