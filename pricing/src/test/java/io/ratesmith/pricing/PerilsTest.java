package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Notices;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.ClaimsTrend;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Perils, development and trend. With no terms, each pure premium is a cost over an exposure, counted by hand. */
class PerilsTest {
    private static final Map<Role, ModelSpec> FLAT = Map.of(
            Role.FREQUENCY, ModelSpec.of("claim_count ~ 1").family("poisson").exposure("years"),
            Role.SEVERITY, ModelSpec.of("claim_amount ~ 1").family("gamma").exposure("claim_count"));
    private static final Table POLICIES =
            Csv.of("p.csv", "id,year,years,glass", "A,2023,1,yes", "B,2023,1,yes", "A,2024,1,yes", "C,2024,1,no");
    private static final Table CLAIMS = Csv.of(
            "k.csv",
            "id,on,cover,paid",
            "A,2023-07-01,TPL,1000",
            "C,2024-07-01,TPL,3000",
            "C,2024-08-01,TPL,2000",
            "A,2024-07-01,GLASS,100",
            "B,2023-07-01,GLASS,200",
            "C,2024-07-01,GLASS,40",
            "A,2023-07-01,FIRE,7");
    private static final Claims JOIN =
            Claims.of(List.of("id", "year"), "paid").derive("year", "year(on)").dated("on");
    private static final Peril LIABILITY = Peril.of("liability", FLAT)
            .claims(claims -> claims.where("cover == \"TPL\"").cappedAt(2500).spreadingExcess());
    private static final Peril GLASS =
            Peril.of("glass", FLAT).cover("glass").claims(claims -> claims.where("cover == \"GLASS\""));
    private static final Study BOTH = Study.ofPerils(List.of(LIABILITY, GLASS)).claims(JOIN);

    @Test
    void aPolicyPaysForTheCoversThatItHas() {
        Analysis analysis = BOTH.price(RATESMITH, POLICIES, CLAIMS);
        assertClose(analysis.premiums().column("pure_premium_glass"), new double[] {100, 100, 100, 0}, 1e-8);
        assertClose(analysis.premiums().values(), new double[] {1600, 1600, 1600, 1500}, 1e-8);
        assertThat(analysis.policies().column("claim_amount_liability").numbers())
                .containsExactly(1000, 0, 0, 4500);
        assertThat(analysis.records().reconciliation().lines())
                .extracting(line -> line.code() + " " + line.cost().intValue())
                .containsExactly("read 6347", "no-peril -7", "not-covered -40", "cap -500", "modelled 5800");
        assertThat(analysis.warnings())
                .anyMatch(warning -> warning.contains("k.csv, line 7") && warning.contains("lacks the cover glass"));

        Tariff tariff = Tariff.load(RATESMITH, analysis.tariff().save());
        assertThat(tariff.perils()).containsOnlyKeys("liability", "glass");
        assertThat(tariff.quote(Map.of("glass", true)).perils())
                .extracting(Quote.Pure::peril)
                .containsExactly("liability", "glass");
        assertClose(tariff.quote(Map.of("glass", "no")).premium(), 1500, 1e-8);
        assertThatThrownBy(() -> tariff.quote(Map.of("glass", ""))).hasMessageContaining("no premium");
        ValidationResult.Errors total = Validation.of(tariff, tariff.withClaims(POLICIES, CLAIMS, Notices.of(false)))
                .result()
                .total();
        assertClose(new double[] {total.actual(), total.expected()}, new double[] {5800, 5800}, 1e-8);
    }

    private static List<String> lines(Analysis analysis) {
        return analysis.records().reconciliation().lines().stream()
                .map(line -> line.code() + " " + line.claims().intValue() + " "
                        + line.cost().intValue())
                .toList();
    }

    @Test
    void perilsWithKeysOfTheirOwnReadTheClaimsOnce() {
        Claims net = JOIN.derive("net", "paid - 30");
        Claims glass = Claims.of(List.of("id", "year"), "net")
                .derive("net", "paid - 30")
                .where("cover == \"GLASS\"");
        Peril deductible = Peril.of("glass", FLAT).cover("glass").claims(unused -> glass);
        assertThat(lines(Study.ofPerils(List.of(LIABILITY, deductible))
                        .claims(net)
                        .price(RATESMITH, POLICIES, CLAIMS)))
                .containsExactly(
                        "read 7 6347",
                        "no-peril -1 -7",
                        "peril-amount 0 -90",
                        "not-covered -1 -10",
                        "cap 0 -500",
                        "modelled 5 5740");

        Peril everything = Peril.of("all", FLAT).claims(claims -> claims.derive("month", "month(on)"));
        assertThatThrownBy(() -> Study.ofPerils(List.of(LIABILITY, everything))
                        .claims(JOIN)
                        .price(RATESMITH, POLICIES, CLAIMS))
                .hasMessageContaining("paid for twice");
    }

    @Test
    void oneRowMayHoldTheAmountsOfTwoPerils() {
        Table claims = Csv.of("k.csv", "id,year,own,third", "A,2023,100,900", "B,2023,300,0", "C,2024,0,500");
        List<Peril> perils = List.of("own", "third").stream()
                .map(name -> Peril.of(name, FLAT)
                        .claims(unused -> Claims.of(List.of("id", "year"), name).where(name + " > 0")))
                .toList();
        Analysis analysis = Study.ofPerils(perils)
                .claims(Claims.of(List.of("id", "year"), "own + third"))
                .price(RATESMITH, POLICIES, claims);
        assertThat(lines(analysis)).containsExactly("read 3 1800", "peril-amount 1 0", "modelled 4 1800");
        assertClose(analysis.premiums().values()[0], 450, 1e-8);
    }

    @Test
    void aControlMovesNeitherACoverNorTheCurrentPremium() {
        Map<Role, ModelSpec> yearly = new EnumMap<>(FLAT);
        yearly.put(
                Role.FREQUENCY,
                ModelSpec.of("claim_count ~ year_effect").family("poisson").exposure("years"));
        Study study = Study.ofPerils(List.of(
                        Peril.of("liability", yearly).claims(claims -> claims.where("cover == \"TPL\"")),
                        GLASS.cover("year < 2024")))
                .claims(JOIN)
                .derive("year_effect", "year");
        assertThatThrownBy(() -> study.control("year", "2024").price(RATESMITH, POLICIES, CLAIMS))
                .hasMessageContainingAll("the cover of glass is made from year", "Derive a copy");

        Analysis ofCopy = study.control("year_effect", "2024").price(RATESMITH, POLICIES, CLAIMS);
        assertClose(ofCopy.premiums().column("pure_premium_glass"), new double[] {100, 100, 0, 0}, 1e-8);
        assertClose(ofCopy.premiums().column("pure_premium_liability"), new double[] {2000, 2000, 2000, 2000}, 1e-8);

        assertThatThrownBy(() -> study.control("year_effect", "2024")
                        .derive("now", "year_effect - 1000")
                        .commercial(Commercial.NONE.renewal("now", 0.1, 0.1))
                        .price(RATESMITH, POLICIES, CLAIMS))
                .hasMessageContaining("the current premium is made from year_effect");
        assertThat(study.control("year_effect", "2030")
                        .price(RATESMITH, POLICIES, CLAIMS)
                        .warnings())
                .anyMatch(warning -> warning.contains("the data run from 2023 to 2024"));
    }

    @Test
    void aPercentageTypedForAShareIsQuestioned() {
        assertThat(BOTH.premium(Premium.of("expected-value").loading(15))
                        .price(RATESMITH, POLICIES, CLAIMS)
                        .warnings())
                .anyMatch(warning -> warning.contains("For 15% write 0.15"));
    }

    // A compound Poisson gamma has the variance λμ²(1 + φ).
    @Test
    void theVariancesOfPerilsAdd() {
        Analysis analysis =
                BOTH.premium(Premium.of("standard-deviation").loading(0.1)).price(RATESMITH, POLICIES, CLAIMS);
        ToDoubleFunction<String> dispersion = peril -> Objects.requireNonNull(
                        Objects.requireNonNull(analysis.tariff().perils().get(peril))
                                .models()
                                .get(Role.SEVERITY))
                .statistics()
                .dispersion();
        double liability = 0.75 * 2000 * 2000 * (1 + dispersion.applyAsDouble("liability"));
        double glass = 2 / 3.0 * 150 * 150 * (1 + dispersion.applyAsDouble("glass"));
        double[] premiums = analysis.premiums().column("premium");
        assertClose(premiums[0], 1600 + 0.1 * Math.sqrt(liability + glass), 1e-7);
        assertClose(premiums[3], 1500 + 0.1 * Math.sqrt(liability), 1e-7);
        assertClose(analysis.tariff().quote(Map.of("glass", true)).premium(), premiums[0], 1e-12);
    }

    @Test
    void theTailOfTheSumReachesATargetAndIsQuoted() {
        for (String principle : List.of("var", "cvar")) {
            Study study = BOTH.premium(Premium.of(principle).level(0.99).target(10_000));
            Analysis analysis = study.price(RATESMITH, POLICIES, CLAIMS);
            double[] premiums = analysis.premiums().column("premium");
            assertClose(premiums[0] + premiums[1] + premiums[2] + premiums[3], 10_000, 1e-12);
            assertThat(premiums[0]).isGreaterThan(premiums[3]);
            Tariff tariff = Tariff.load(RATESMITH, analysis.tariff().save());
            assertClose(tariff.quote(Map.of("glass", true)).premium(), premiums[0], 1e-9);
            assertClose(tariff.quote(Map.of("glass", false)).premium(), premiums[3], 1e-9);
        }
    }

    @Test
    void perilsThatCannotBeAddedAreRefused() {
        assertThatThrownBy(() -> Study.ofPerils(List.of(LIABILITY, Peril.of("all", FLAT)))
                        .claims(JOIN)
                        .prepare(POLICIES, CLAIMS))
                .hasMessageContainingAll("k.csv, line 2", "both liability and all");
        Peril perPolicy = Peril.of("other", Map.of(Role.PURE_PREMIUM, ModelSpec.of("claim_amount ~ 1")));
        assertThatThrownBy(() -> Study.ofPerils(List.of(LIABILITY, perPolicy))
                        .claims(JOIN)
                        .price(RATESMITH, POLICIES, CLAIMS))
                .hasMessageContaining("same exposure");
        assertThatThrownBy(() -> Study.ofPerils(List.of(GLASS, GLASS))).hasMessageContaining("once");
    }

    @Test
    void perilsMayReadColumnsOfThePolicies() {
        Table own = Csv.of("p.csv", "years,n_fire,fire,theft,has_theft", "1,1,900,0,1", "1,2,500,300,1", "2,0,,50,0");
        Analysis analysis = Study.ofPerils(List.of(
                        Peril.of("fire", FLAT)
                                .claims(Claims.ofColumns("n_fire", "fire").cappedAt(700)),
                        Peril.of(
                                        "theft",
                                        Map.of(
                                                Role.PURE_PREMIUM,
                                                ModelSpec.of("theft ~ 1")
                                                        .family("tweedie(power=1.5)")
                                                        .exposure("years")))
                                .cover("has_theft")))
                .price(RATESMITH, own);
        assertClose(analysis.premiums().values(), new double[] {450, 450, 300}, 1e-7);
        assertThat(analysis.records().reconciliation().lines())
                .extracting(line -> line.code() + " " + line.cost().intValue())
                .containsExactly("read 1750", "not-covered -50", "cap -200", "modelled 1500");
    }

    @Test
    void aClaimIsDevelopedThenTrendedThenCapped() {
        Claims claims = JOIN.where("cover == \"TPL\"")
                .developedBy(Map.of(2024, 1.1))
                .trended(0.05, LocalDate.of(2025, 7, 1))
                .cappedAt(3000);
        Analysis analysis = Study.of(FLAT).claims(claims).price(RATESMITH, POLICIES, CLAIMS);
        double first = 1000 * Math.pow(1.05, 731 / 365.25);
        double last = 2200 * Math.pow(1.05, 334 / 365.25);
        assertClose(
                analysis.policies().column("claim_amount").numbers(), new double[] {first, 0, 0, 3000 + last}, 1e-12);
        ClaimsTrend trend = analysis.trends().get(0);
        assertThat(trend.years()).extracting(ClaimsTrend.Year::frequency).containsExactly(0.5, 1.0);
        assertClose(trend.frequencyTrend(), 1, 1e-9);
        assertClose(trend.severityTrend(), (3000 / Math.pow(1.05, 365 / 365.25) + 2200) / 2 / 1000 - 1, 1e-9);

        assertThatThrownBy(() -> Study.of(FLAT)
                        .claims(JOIN.developedBy(Map.of(2023, 1.1)))
                        .prepare(POLICIES, CLAIMS))
                .hasMessageContainingAll("k.csv, line 3", "no factor for 2024");
        assertThatThrownBy(() -> JOIN.developedBy(Map.of(2023, 108.0))).hasMessageContaining("1.08");
        assertThatThrownBy(() -> JOIN.trended(4, LocalDate.of(2025, 7, 1))).hasMessageContaining("4% is 0.04");
    }
}
