package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Laws of the way from pure premium to price. */
class PriceProperties {
    private static final Map<Role, ModelSpec> MODELS = Map.of(
            Role.FREQUENCY,
                    ModelSpec.of("claim_count ~ factor(zone) + band(age, 30, 60)")
                            .family("poisson")
                            .exposure("years"),
            Role.SEVERITY,
                    ModelSpec.of("claim_amount ~ log(value)").family("gamma").exposure("claim_count"));
    private static final Claims CLAIMS =
            Claims.ofColumns("claims", "loss").cappedAt(2).spreadingExcess();
    private static final Commercial TERMS = Commercial.NONE
            .fixedExpense(0.1)
            .variableExpense(0.15)
            .profit(0.05)
            .renewal("size", 0.9, 0.5)
            .minimum(0.4)
            .round(0.01);

    @Provide
    Arbitrary<Premium> principles() {
        return Arbitraries.of(
                Premium.NET,
                Premium.of("expected-value").loading(0.03),
                Premium.of("standard-deviation").loading(0.1),
                Premium.of("variance").loading(0.1),
                Premium.of("exponential").loading(0.1),
                Premium.of("esscher").loading(0.1));
    }

    @Property(tries = 12, seed = "17")
    void onePerilIsThePlainStudy(@ForAll long seed, @ForAll("principles") Premium principle) {
        Table book = Simulated.portfolio(seed, 600, 9);
        UnaryOperator<Study> keys = study -> study.claims(CLAIMS)
                .premium(principle)
                .commercial(TERMS)
                .controlAtMean("age")
                .override(RateOverride.ofLevel("zone", "1", 1.2));
        Analysis plain = keys.apply(Study.of(MODELS)).price(RATESMITH, book);
        Analysis named =
                keys.apply(Study.ofPerils(List.of(Peril.of("all", MODELS)))).price(RATESMITH, book);
        assertThat(named.premiums().column("premium"))
                .containsExactly(plain.premiums().column("premium"));
        assertThat(named.totals()).isEqualTo(plain.totals());
        assertThat(named.bridge().stream().map(Bridge::amount))
                .isEqualTo(plain.bridge().stream().map(Bridge::amount).toList());
        assertThat(named.classes().figures().column("probability"))
                .containsExactly(plain.classes().figures().column("probability"));
    }

    @Property(tries = 12, seed = "17")
    void aQuotesStepsMultiplyAndAddUpToItsPremium(@ForAll long seed, @ForAll("principles") Premium principle) {
        Table book = Simulated.portfolio(seed, 600, 9);
        Peril extra = Peril.of(
                        "extra",
                        Map.of(
                                Role.PURE_PREMIUM,
                                ModelSpec.of("size ~ factor(zone)")
                                        .family("gamma")
                                        .exposure("years")))
                .cover("garage < 100");
        Analysis analysis = Study.ofPerils(List.of(Peril.of("main", MODELS).claims(CLAIMS), extra))
                .premium(principle)
                .commercial(TERMS)
                .balance(500)
                .override(RateOverride.ofLevel("zone", "2", 0.7).peril("extra"))
                .price(RATESMITH, book);
        double[] premiums = analysis.premiums().column("premium");
        for (int row = 0; row < 40; row++) {
            Map<String, Object> policy = new HashMap<>();
            for (String name : List.of("zone", "age", "value", "garage", "size")) {
                policy.put(name, book.column(name).number(row));
            }
            Quote quote = analysis.tariff().quote(policy);
            double pure = quote.perils().stream()
                    .mapToDouble(peril -> peril.relativities().stream()
                            .mapToDouble(Quote.Relativity::value)
                            .reduce(peril.baseRate(), (a, b) -> a * b))
                    .sum();
            assertClose(
                    pure
                            + quote.steps().stream()
                                    .mapToDouble(Quote.Step::amount)
                                    .sum(),
                    quote.premium(),
                    1e-12);
            assertThat(quote.premium()).isEqualTo(premiums[row]);
        }
        double reached = 0;
        for (Bridge step : analysis.bridge().subList(1, analysis.bridge().size())) {
            reached += step.isTotal() ? 0 : step.amount();
        }
        assertClose(
                analysis.bridge().get(0).amount() + reached, analysis.totals().premium(), 1e-5);
    }
}
