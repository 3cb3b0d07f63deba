package io.ratesmith.pricing.internal.price;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Node;
import io.ratesmith.pricing.internal.price.YearlyLoss.Law;
import io.ratesmith.spi.Distribution;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tail of a sum of perils, against closed forms and against convolutions in R (see perils.R). */
class SumOfLossesTest {
    private static final double ACCURACY = 1e-6;
    private static final double[] LEVELS = {0.05, 0.5, 0.9, 0.99, 0.995, 0.9999};

    static Stream<Named<Node>> sums() {
        return Fixtures.cases("perils.json");
    }

    private static Law law(String family, double mean, double dispersion) {
        return new Law(RATESMITH.parts().get(Distribution.class, family), mean, dispersion);
    }

    private static YearlyLoss compound(String count, double claims, Law amount) {
        return new YearlyLoss(Optional.of(law(count, claims, 1)), amount, 1);
    }

    private static YearlyLoss single(Law amount, double scale) {
        return new YearlyLoss(Optional.empty(), amount, scale);
    }

    private static YearlyLoss read(Node peril) {
        Law amount = law(
                peril.get("amount").asText(),
                peril.get("mean").asNumber(),
                peril.get("dispersion").asNumber());
        String count = peril.get("count").asText();
        return count.isEmpty()
                ? single(amount, 1)
                : compound(count, peril.get("claims").asNumber(), amount);
    }

    private static double between(Random random, double low, double high) {
        return low * Math.pow(high / low, random.nextDouble());
    }

    private static void assertSameTail(Loss sum, Loss one, Random random) {
        double level = LEVELS[random.nextInt(LEVELS.length)];
        double quantile = one.valueAtRisk(level);
        assertThat(Math.abs(sum.valueAtRisk(level) - quantile)).isLessThan(ACCURACY * (quantile + 1e-4 * one.mean()));
        assertClose(sum.conditionalValueAtRisk(level), one.conditionalValueAtRisk(level), ACCURACY);
    }

    @ParameterizedTest
    @MethodSource("sums")
    void theTailIsThatOfR(Node expected) {
        Loss sum = Loss.sum(expected.get("perils").asList().stream()
                .map(SumOfLossesTest::read)
                .toList());
        double level = expected.get("level").asNumber();
        assertClose(sum.valueAtRisk(level), expected.get("var").asNumber(), ACCURACY);
        assertClose(sum.conditionalValueAtRisk(level), expected.get("cvar").asNumber(), ACCURACY);
    }

    @Test
    void gammasOfOneScaleAdd() {
        Loss sum = Loss.sum(List.of(single(law("gamma", 50, 2), 1), single(law("gamma", 200, 0.25), 2)));
        assertClose(sum.valueAtRisk(0.99), GammaDistribution.of(4.5, 100).inverseCumulativeProbability(0.99), ACCURACY);
    }

    @Property(tries = 200, seed = "1")
    void poissonPerilsOfOneSeverityAreOnePeril(@ForAll long seed) {
        Random random = new Random(seed);
        double mean = between(random, 1, 1e6);
        double squaredVariation = between(random, 1e-3, 30);
        Law amount = random.nextBoolean()
                ? law("gamma", mean, squaredVariation)
                : law("inverse-gaussian", mean, squaredVariation / mean);
        double first = between(random, 1e-3, 1e4);
        double second = between(random, 1e-3, 10);
        assertSameTail(
                Loss.sum(List.of(compound("poisson", first, amount), compound("poisson", second, amount))),
                compound("poisson", first + second, amount),
                random);
    }

    @Property(tries = 200, seed = "2")
    void aSumOfOnePerilIsThatPeril(@ForAll long seed) {
        Random random = new Random(seed);
        Law amount = law("gamma", between(random, 1, 1e6), between(random, 1e-3, 30));
        double power = 1.02 + 0.96 * random.nextDouble();
        YearlyLoss peril = switch (random.nextInt(3)) {
            case 0 -> compound("binomial", between(random, 1e-3, 1), amount);
            case 1 -> compound("negative-binomial(theta=0.7)", between(random, 1e-3, 100), amount);
            default -> single(law("tweedie(power=" + power + ")", 300, between(random, 0.1, 300)), 1.2);
        };
        assertSameTail(new SumOfLosses(List.of(peril)), peril, random);
    }

    @Test
    void aLevelWithinTheAtomHasTheQuantileZero() {
        YearlyLoss rare = compound("poisson", 0.01, law("gamma", 1000, 1));
        Loss sum = Loss.sum(List.of(rare, rare));
        assertThat(sum.valueAtRisk(0.95)).isZero();
        assertClose(sum.conditionalValueAtRisk(0.95), 20 / 0.05, 1e-12);
        assertThat(Loss.sum(List.of()).valueAtRisk(0.99)).isZero();
        assertThat(Loss.sum(List.of()).conditionalValueAtRisk(0.99)).isZero();
    }

    @Test
    void whatCannotBeComputedIsRefused() {
        YearlyLoss plain = compound("poisson", 1, law("gamma", 1000, 1));
        for (YearlyLoss other : List.of(
                single(law("gaussian", 10, 1), 1),
                single(law("poisson", 10, 1), 1),
                compound("quasi-poisson", 1, law("gamma", 1000, 1)))) {
            assertThatThrownBy(() -> Loss.sum(List.of(plain, other)).valueAtRisk(0.99))
                    .hasMessageContaining("family gives no");
        }
        Loss twice = Loss.sum(List.of(plain, plain));
        assertThatThrownBy(() -> twice.valueAtRisk(1 - 1e-9)).hasMessageContaining("0.9999999");
        assertClose(
                twice.valueAtRisk(0.9999999),
                compound("poisson", 2, plain.amount()).valueAtRisk(0.9999999),
                1e-5);
    }
}
