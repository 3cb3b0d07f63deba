package io.ratesmith.pricing;

import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;

/** A portfolio in which the zone "isle" has policies and no claims. "north" without a garage is the base. */
final class Islands {
    static final List<String> ZONES = List.of("isle", "north", "south", "west");
    static final List<String> GARAGES = List.of("none", "own");

    private Islands() {}

    /** @param claimFree says of a zone and a garage whether their policies have no claims either */
    static Table portfolio(long seed, BiPredicate<String, String> claimFree) {
        Random random = new Random(seed);
        List<Policy> policies = new ArrayList<>();
        for (String zone : ZONES) {
            for (String garage : GARAGES) {
                int count = (zone.equals("north") ? 30 : 15) + (garage.equals("none") ? 10 : 0);
                for (int i = 0; i < count; i++) {
                    boolean free = zone.equals("isle") || claimFree.test(zone, garage);
                    int claims = free ? 0 : i < 4 ? 1 : random.nextInt(3);
                    policies.add(new Policy(
                            zone,
                            garage,
                            20 + (i * 7 + random.nextInt(7)) % 50,
                            2018 + random.nextInt(5),
                            1.0,
                            claims,
                            Math.min(claims, 1),
                            claims * (500 + 1000 * random.nextDouble())));
                }
            }
        }
        return Table.of(
                Column.ofTexts("zone", policies.stream().map(Policy::zone).toList()),
                Column.ofTexts("garage", policies.stream().map(Policy::garage).toList()),
                numbers("age", policies, Policy::age),
                numbers("year", policies, Policy::year),
                numbers("years", policies, Policy::years),
                numbers("claims", policies, Policy::claims),
                numbers("claimed", policies, Policy::claimed),
                numbers("paid", policies, Policy::paid));
    }

    private static Column numbers(String name, List<Policy> policies, ToDoubleFunction<Policy> field) {
        return Column.ofNumbers(name, policies.stream().mapToDouble(field).toArray());
    }

    static Table portfolio(long seed) {
        return portfolio(seed, (zone, garage) -> false);
    }

    static Study study(String frequency, String severity) {
        return Study.of(Map.of(
                Role.FREQUENCY,
                        ModelSpec.of("claims ~ " + frequency).family("poisson").exposure("years"),
                Role.SEVERITY,
                        ModelSpec.of("paid ~ " + severity).family("gamma").exposure("claims")));
    }

    static Map<String, Object> policy(String zone, String garage) {
        return Map.of("zone", zone, "garage", garage, "age", 40, "year", 2021, "years", 1);
    }

    static double premium(Tariff tariff, String zone, String garage) {
        return tariff.quote(policy(zone, garage)).premium();
    }

    /** The loss per year of one cell, which is what a model with a rate per cell must give it. */
    static double burningCost(Table policies, String zone, String garage) {
        Table cell = Condition.parse("zone == \"" + zone + "\" & garage == \"" + garage + "\"")
                .filter(policies, Notices.of(false));
        return Arrays.stream(cell.column("paid").numbers()).sum() / cell.rowCount();
    }

    record Policy(String zone, String garage, int age, int year, double years, int claims, int claimed, double paid) {}
}
