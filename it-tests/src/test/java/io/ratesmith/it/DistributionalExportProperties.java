package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;

import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Peril;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.table.Column;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** The same of studies with excess zeros, a modelled dispersion and the families that came with them. */
@PropertyDefaults(tries = 8, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class DistributionalExportProperties extends ChargedExportProperties {
    private static final ModelSpec COUNT = ModelSpec.of("claim_count ~ zone + factor(year)");
    private static final ModelSpec SIZE = ModelSpec.of("claim_amount ~ zone").exposure("claim_count");

    DistributionalExportProperties() throws IOException {}

    @Override
    Study drawn(long seed) {
        Random random = new Random(seed);
        List<ModelSpec> counts = List.of(
                COUNT.zero("~ channel + s(age, k=4)"),
                COUNT.family("negative-binomial").zero("~ age + factor(year)"),
                COUNT.family("generalised-poisson(alpha=0.05)").zero("~ 1"),
                COUNT.family("generalised-poisson"));
        List<ModelSpec> sizes =
                List.of(SIZE.family("lognormal"), SIZE.family("gamma").dispersion("~ channel + band(age, 40) + year"));
        Peril fire = Peril.of(
                        "fire",
                        Map.of(
                                Role.FREQUENCY,
                                counts.get(random.nextInt(4)),
                                Role.SEVERITY,
                                sizes.get(random.nextInt(2))))
                .claims(Claims.ofColumns("fires", "fire_cost"));
        Peril glass = Peril.of(
                        "glass",
                        Map.of(
                                Role.PURE_PREMIUM,
                                ModelSpec.of("claim_amount ~ pane")
                                        .family("tweedie(power=1.4)")
                                        .dispersion("~ log(income)")))
                .cover("garage")
                .claims(Claims.ofColumns("panes", "glass_cost"));
        List<Premium> premiums = List.of(
                Premium.of("expected-value").loading(0.1),
                Premium.of("standard-deviation").loading(0.1),
                Premium.of("variance").loading(1e-4));
        Study study = Study.ofPerils(List.of(fire, glass)).premium(premiums.get(random.nextInt(3)));
        study = random.nextBoolean() ? study.control("year", "2025") : study.controlAtMean("year");
        return random.nextBoolean() ? study : study.commercial(ChargedStudies.commercial(random));
    }

    @Property(seed = "17")
    void inAQuote(@ForAll("studies") ExportCase given) {
        for (int row = 0; row < 6; row++) {
            Map<String, String> policy = new HashMap<>();
            for (Column column : given.policies().columns()) {
                policy.put(column.name(), column.text(row));
            }
            Quote quote = given.tariff().quote(policy);
            assertClose(quote.premium(), given.premiums()[row], 1e-9);
            for (Quote.Pure peril : quote.perils()) {
                assertClose(
                        peril.relativities().stream()
                                .mapToDouble(Quote.Relativity::value)
                                .reduce(peril.baseRate(), (product, factor) -> product * factor),
                        peril.purePremium(),
                        1e-9);
            }
        }
    }
}
