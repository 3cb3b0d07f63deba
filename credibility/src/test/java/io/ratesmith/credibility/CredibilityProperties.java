package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.Ratesmith;
import io.ratesmith.credibility.CredibilityPremiums.Group;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import io.ratesmith.testsupport.Simulated.Family;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

class CredibilityProperties {
    private static final LimitedFluctuation STANDARD = new LimitedFluctuation(0.1, 0.9);

    private static Table panel(long seed) {
        Random random = new Random(seed);
        double[] means = random.doubles(12, 50, 150).toArray();
        double[] groups = random.ints(80, 0, 12).asDoubleStream().toArray();
        double[] weights = random.doubles(80, 0.1, 30).toArray();
        double[] ratios = IntStream.range(0, 80)
                .mapToDouble(row -> means[(int) groups[row]] + 150 * random.nextGaussian() / Math.sqrt(weights[row]))
                .toArray();
        return Table.of(Column.ofNumbers("g", groups), Column.ofNumbers("w", weights), Column.ofNumbers("r", ratios));
    }

    @Property(tries = 60, seed = "1")
    void credibilityGrowsWithVolumeAndPremiumsBalance(@ForAll long seed, @ForAll Estimator estimator) {
        List<Group> groups = Panel.of(panel(seed), "r")
                .weights("w")
                .groups("g")
                .buhlmannStraub(estimator)
                .groups();
        assertThat(groups.stream()
                        .sorted(Comparator.comparingDouble(Group::weight))
                        .map(Group::credibility)
                        .toList())
                .isSorted()
                .allSatisfy(z -> assertThat(z).isBetween(0.0, 1.0));
        assertClose(
                groups.stream()
                        .mapToDouble(group -> group.weight() * group.premium())
                        .sum(),
                groups.stream()
                        .mapToDouble(group -> group.weight() * group.mean())
                        .sum(),
                1e-12);
    }

    @Property(tries = 12, seed = "2")
    void multiplyingALinkLeavesClassProbabilitiesAlone(
            @ForAll long seed,
            @ForAll @DoubleRange(min = 0.1, max = 50) double size,
            @ForAll boolean decreasing,
            @ForAll boolean curved) {
        Link link = new Multiplied(
                "multiplied", Fixtures.RATESMITH.parts().get(Link.class, "log"), decreasing ? -size : size);
        Ratesmith extended = Ratesmith.create(binder ->
                Multibinder.newSetBinder(binder, Link.class).addBinding().toInstance(link));
        Table table = Simulated.portfolio(seed, 2000, 5);
        ModelSpec spec = Family.GAMMA.spec(curved ? "s(value, k=4) + s(zone, bs=re)" : Simulated.FORMULA);
        Predictions plain = STANDARD.classes(fit(spec, table), table).figures();
        Predictions scaled = STANDARD.classes(
                        extended.fit(spec.link("multiplied"), table).as(MeanModel.class), table)
                .figures();
        assertClose(scaled.column("probability"), plain.column("probability"), 1e-4);
        assertClose(scaled.column("volume_multiple"), plain.column("volume_multiple"), 1e-3);
    }

    @Property(tries = 4, seed = "3")
    void aClassIsWithinTheToleranceAsOftenAsItsProbabilitySays(@ForAll long seed, @ForAll boolean counts) {
        ModelSpec spec = (counts ? Family.POISSON : Family.BINOMIAL).spec(Simulated.FORMULA);
        Table one = Table.of(Column.ofNumbers("zone", 1), Column.ofNumbers("age", 20), Column.ofNumbers("value", 1));
        double odds = Math.exp(-0.7 + 0.3 + 0.5);
        double truth = counts ? odds : odds / (1 + odds);
        double promised = 0;
        double kept = 0;
        for (int sample = 0; sample < 400; sample++) {
            MeanModel model = fit(spec, Simulated.portfolio(seed + sample, 600, 5));
            promised += STANDARD.classes(model, one).figures().column("probability")[0] / 400;
            kept += Math.abs(model.predict(one, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                                                    .values()[0]
                                            / truth
                                    - 1)
                            <= 0.1
                    ? 1.0 / 400
                    : 0;
        }
        assertThat(promised).isBetween(0.4, 0.85).isCloseTo(kept, within(0.07));
    }

    @Property(tries = 6, seed = "4")
    void theVolumeMultipleJustReachesFullCredibility(@ForAll long seed, @ForAll boolean root) {
        Table table = Simulated.portfolio(seed, 500, 3);
        ModelSpec spec = Family.POISSON.spec(Simulated.FORMULA).link(root ? "sqrt" : "log");
        double multiple = STANDARD.classes(fit(spec, table), table).figures().column("volume_multiple")[0];
        Table more = table.with(
                        Expression.parse("years * " + multiple).evaluate(table).named("volume"))
                .with(Expression.parse("claims / years").evaluate(table).named("rate"));
        MeanModel larger = fit(
                ModelSpec.of("rate ~ " + Simulated.FORMULA)
                        .family("poisson")
                        .link(root ? "sqrt" : "log")
                        .weights("volume"),
                more);
        assertClose(STANDARD.classes(larger, more).figures().column("probability")[0], 0.9, 1e-8);
    }

    @Property(tries = 4, seed = "5")
    void onHeldOutDataCredBeatsThePlainFactorAndLeavingItOut(@ForAll long seed) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        double[] effects = random.doubles(250, 0.55, 1.45).toArray();
        Table simulated = Simulated.portfolio(seed + 1, 20_000, 5);
        Table all = simulated.with(Column.ofNumbers(
                "count",
                IntStream.range(0, 20_000)
                        .mapToDouble(row -> PoissonSampler.of(
                                        random,
                                        0.4
                                                * simulated.column("value").number(row)
                                                * effects[
                                                        (int) simulated
                                                                .column("garage")
                                                                .number(row)])
                                .sample())
                        .toArray()));
        Table heldOut = all.select(IntStream.range(6000, 20_000).toArray());
        ToDoubleFunction<String> deviance = term -> {
            double[] residuals = fit(
                            ModelSpec.of("count ~ log(value)" + term).family("poisson"),
                            all.select(IntStream.range(0, 6000).toArray()))
                    .residuals(heldOut, MeanModel.Residual.DEVIANCE, false, Scoring.DEFAULT);
            return Vectors.dot(residuals, residuals);
        };
        assertThat(deviance.applyAsDouble(" + cred(garage)"))
                .isLessThan(deviance.applyAsDouble(" + factor(garage)"))
                .isLessThan(deviance.applyAsDouble(""));
    }

    private record Multiplied(String name, Link link, double factor) implements Link {
        @Override
        public double predictor(double mean) {
            return factor * link.predictor(mean);
        }

        @Override
        public double mean(double predictor) {
            return link.mean(predictor / factor);
        }

        @Override
        public double slope(double predictor) {
            return link.slope(predictor / factor) / factor;
        }

        @Override
        public double curvature(double predictor) {
            return link.curvature(predictor / factor) / (factor * factor);
        }
    }
}
