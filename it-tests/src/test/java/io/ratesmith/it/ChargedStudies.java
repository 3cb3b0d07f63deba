package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;

import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Peril;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Studies with perils, covers, controls, overrides, risk loads and commercial terms, drawn by a seed. */
final class ChargedStudies {
    /** The fitted policies. The header spells {@code Current} and {@code Model} in another case than the studies do. */
    static final Table PORTFOLIO = portfolio();

    /** Some of them, and one for each cell that the fit never saw, once with the cover and once without. */
    static final Table POLICIES = policies();

    private ChargedStudies() {}

    private static Table portfolio() {
        Random random = new Random(17);
        List<Map<String, String>> rows = new ArrayList<>();
        for (int row = 0; row < 900; row++) {
            boolean hasGlass = row % 3 != 1;
            int fires = random.nextInt(3) == 0 ? 1 + (int) (-1.5 * Math.log(random.nextDouble())) : 0;
            int panes = hasGlass ? random.nextInt(2) : 0;
            Map<String, String> cells = new LinkedHashMap<>();
            cells.put("Age", "" + (18 + random.nextInt(60)));
            cells.put("zone", oneOf(random, "north", "south", "Åre"));
            cells.put("year", oneOf(random, "2023", "2024", "2025"));
            cells.put("channel", oneOf(random, "web", "agent"));
            cells.put("Model", oneOf(random, "A", "B", "C"));
            cells.put("garage", hasGlass ? "yes" : "no");
            cells.put("income", hasGlass ? "" + (20_000 + random.nextInt(40_000)) : "");
            cells.put("pane", hasGlass ? oneOf(random, "plain", "heated") : "");
            cells.put("Current", row % 4 == 0 ? "" : "" + (1500 + random.nextInt(4500)) / 10.0);
            cells.put("fires", "" + fires);
            cells.put("fire_cost", "" + fires * (50 + random.nextInt(400)));
            cells.put("panes", "" + panes);
            cells.put("glass_cost", "" + panes * (40 + random.nextInt(100)));
            rows.add(cells);
        }
        return table(rows);
    }

    private static Table policies() {
        Map<String, List<String>> unusual = new TreeMap<>(Map.of(
                "Age", List.of("", "30", "95"),
                "zone", List.of("elsewhere"),
                "year", List.of("", "1999"),
                "Model", List.of("absent"),
                "garage", List.of(""),
                "income", List.of("", "0"),
                "pane", List.of("tinted"),
                "Current", List.of("", "NA", "0", "-5", "0.01", "ask", "83.375", "300.625", "5000000000")));
        List<Map<String, String>> rows = new ArrayList<>();
        for (int row = 0; row < 20; row++) {
            rows.add(policy(row));
        }
        unusual.forEach((name, cells) -> cells.forEach(cell -> {
            for (int row : new int[] {0, 1}) {
                Map<String, String> policy = policy(row);
                policy.put(name, cell);
                rows.add(policy);
            }
        }));
        return table(rows);
    }

    private static Map<String, String> policy(int row) {
        Map<String, String> cells = new LinkedHashMap<>();
        PORTFOLIO.columns().forEach(column -> cells.put(column.name(), column.text(row)));
        return cells;
    }

    private static Table table(List<Map<String, String>> rows) {
        return Table.of(rows.get(0).keySet().stream()
                .map(name -> Column.ofTexts(
                        name,
                        rows.stream().map(row -> row.getOrDefault(name, "")).toList()))
                .toList());
    }

    @SafeVarargs
    private static <T> T oneOf(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** A study's tariff, as it is read back from its file, with what {@code predict} gives for the policies. */
    static ExportCase priced(String name, Study study) {
        Tariff tariff = Tariff.load(
                RATESMITH, study.price(RATESMITH, PORTFOLIO).tariff().save());
        return new ExportCase(name, tariff, POLICIES, new double[0]).on(POLICIES);
    }

    /** A peril of every policy, and one under a cover. */
    static Study ofTwoPerils() {
        return Study.ofPerils(List.of(fire("zone", "poisson"), glass("garage", false)));
    }

    static Study drawn(long seed) {
        Random random = new Random(seed);
        String terms = "zone + band(age, 30, 50) + " + oneOf(random, "factor(year) + channel", "channel:age + year");
        Peril fire = fire(terms, oneOf(random, "poisson", "negative-binomial", "quasi-poisson"));
        Peril glass = glass(oneOf(random, "garage", "garage & age < 70", "garage == \"yes\""), random.nextBoolean());
        Study study = Study.ofPerils(random.nextInt(4) == 0 ? List.of(fire) : List.of(fire, glass));
        if (random.nextBoolean()) {
            study = study.control("year", "2025").control("channel", "web");
        } else if (random.nextBoolean()) {
            study = study.controlAtMean("year");
        }
        if (random.nextBoolean()) {
            study = study.override(RateOverride.ofLevel("zone", "Åre", 0.7 + random.nextDouble())
                    .peril("fire")
                    .because("Review"));
        }
        study = study.premium(oneOf(
                random,
                Premium.NET,
                Premium.of("expected-value").loading(0.1),
                Premium.of("standard-deviation").loading(0.1),
                Premium.of("variance").loading(1e-4)));
        return random.nextInt(5) == 0 ? study : study.commercial(commercial(random));
    }

    private static Peril fire(String terms, String counts) {
        return Peril.of(
                        "fire",
                        Map.of(
                                Role.FREQUENCY,
                                        ModelSpec.of("claim_count ~ " + terms).family(counts),
                                Role.SEVERITY,
                                        ModelSpec.of("claim_amount ~ zone")
                                                .family("gamma")
                                                .exposure("claim_count")))
                .claims(Claims.ofColumns("fires", "fire_cost").cappedAt(1200).spreadingExcess());
    }

    private static Peril glass(String cover, boolean inOneModel) {
        String terms = " ~ pane + log(income)";
        Map<Role, ModelSpec> models = inOneModel
                ? Map.of(Role.PURE_PREMIUM, ModelSpec.of("claim_amount" + terms).family("tweedie(power=1.4)"))
                : Map.of(
                        Role.INCIDENCE, ModelSpec.of("claim_count" + terms).family("binomial"),
                        Role.SEVERITY,
                                ModelSpec.of("claim_amount ~ pane")
                                        .family("inverse-gaussian")
                                        .link("log"));
        return Peril.of("glass", models).cover(cover).claims(Claims.ofColumns("panes", "glass_cost"));
    }

    static Commercial commercial(Random random) {
        Commercial terms = Commercial.NONE
                .fixedExpense(oneOf(random, 0, 25))
                .variableExpense(oneOf(random, 0.0, 0.15))
                .profit(oneOf(random, 0.0, 0.05))
                .minimum(oneOf(random, 0, 80, 260))
                .round(oneOf(random, 0.0, 0.01, 0.5, 5.0));
        return random.nextInt(4) == 0
                ? terms
                : terms.renewal(
                        "current", oneOf(random, 0.2, 0.2, Double.POSITIVE_INFINITY), oneOf(random, 0.1, 0.0, 1.0));
    }
}
