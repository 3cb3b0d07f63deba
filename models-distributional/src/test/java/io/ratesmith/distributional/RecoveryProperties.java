package io.ratesmith.distributional;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** Each model finds the coefficients that its rows were drawn with, within four and a half standard errors. */
@PropertyDefaults(tries = 4, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class RecoveryProperties {
    private static final int ROWS = 3000;

    @FunctionalInterface
    private interface Draw {
        double of(double x, double z, Random random);
    }

    private static Table table(long seed, Draw draw) {
        Random random = new Random(seed);
        double[] x = random.doubles(ROWS).toArray();
        double[] z = random.doubles(ROWS).toArray();
        double[] y = new double[ROWS];
        Arrays.setAll(y, row -> draw.of(x[row], z[row], random));
        return Table.of(Column.ofNumbers("x", x), Column.ofNumbers("z", z), Column.ofNumbers("y", y));
    }

    private static double poisson(double mean, Random random) {
        return mean == 0 ? 0 : PoissonDistribution.of(mean).inverseCumulativeProbability(random.nextDouble());
    }

    private static double gamma(double mean, double shape, Random random) {
        return GammaDistribution.of(shape, mean / shape).inverseCumulativeProbability(random.nextDouble());
    }

    private static double unlessExcess(double logit, double count, Random random) {
        return random.nextDouble() < 1 / (1 + Math.exp(-logit)) ? 0 : count;
    }

    private static void assertFinds(List<Coefficient> found, double... truth) {
        assertThat(found).hasSize(truth.length);
        for (int j = 0; j < truth.length; j++) {
            assertThat(found.get(j).stdError()).isLessThan(0.4);
            assertThat(found.get(j).estimate())
                    .isCloseTo(truth[j], within(4.5 * found.get(j).stdError()));
        }
    }

    private static MeanModel further(MeanModel model) {
        return model.further().values().iterator().next();
    }

    @Property(seed = "1")
    void zeroInflatedCounts(@ForAll long seed, @ForAll boolean mixed) {
        Table rows = table(seed, (x, z, random) -> {
            double mean = Math.exp(1 + 0.6 * x);
            return unlessExcess(-1 + z, poisson(mixed ? gamma(mean, 3, random) : mean, random), random);
        });
        MeanModel model = Fixtures.fit(
                ModelSpec.of("y ~ x")
                        .family(mixed ? "negative-binomial" : "poisson")
                        .zero("~ z"),
                rows);
        assertFinds(model.coefficients(), 1, 0.6);
        assertFinds(further(model).coefficients(), -1, 1);
        assertThat(model.warnings()).isEmpty();
    }

    @Property(seed = "1")
    void aCurveInBothPredictors(@ForAll long seed) {
        Table rows = table(
                seed,
                (x, z, random) -> unlessExcess(
                        Math.cos(6 * z) - 0.5, poisson(Math.exp(1.2 + Math.sin(5 * x) / 2), random), random));
        double[] means = Fixtures.fit(ModelSpec.of("y ~ s(x)").zero("~ s(z)"), rows)
                .predict(rows)
                .values();
        double error = IntStream.range(0, ROWS)
                .mapToDouble(row -> Math.log(means[row])
                        - (1.2 + Math.sin(5 * rows.column("x").number(row)) / 2)
                        + Math.log1p(Math.exp(Math.cos(6 * rows.column("z").number(row)) - 0.5)))
                .map(Math::abs)
                .average()
                .orElseThrow();
        assertThat(error).isLessThan(0.07);
    }

    // The total of a branching process: a Poisson number of founders, each of whom has a Poisson number of children.
    @Property(seed = "1")
    void generalisedPoissonCounts(@ForAll long seed) {
        Table rows = table(seed, (x, z, random) -> {
            double theta = 1 / (Math.exp(-0.5 - 0.6 * x) + 0.3);
            double total = 0;
            for (double born = poisson(theta, random); born > 0; born = poisson(born * 0.3 * theta, random)) {
                total += born;
            }
            return total;
        });
        MeanModel model = Fixtures.fit(ModelSpec.of("y ~ x").family("generalised-poisson"), rows);
        assertFinds(model.coefficients(), 0.5, 0.6);
        assertThat(model.distribution().parameters().get("alpha")).isCloseTo(0.3, within(0.06));
    }

    @Property(seed = "1")
    void lognormalAmounts(@ForAll long seed) {
        Table rows = table(seed, (x, z, random) -> Math.exp(7 + 0.6 * x + 1.2 * random.nextGaussian()));
        assertFinds(
                Fixtures.fit(ModelSpec.of("y ~ x").family("lognormal"), rows).coefficients(), 7, 0.6);
    }

    @Property(seed = "1")
    void aGammaDispersion(@ForAll long seed) {
        Table rows = table(seed, (x, z, random) -> gamma(Math.exp(7 + 0.6 * x), Math.exp(1 - z), random));
        MeanModel model = Fixtures.fit(ModelSpec.of("y ~ x").family("gamma").dispersion("~ z"), rows);
        assertFinds(model.coefficients(), 7, 0.6);
        assertFinds(further(model).coefficients(), -1, 1);
    }

    // Michael, Schucany and Haas (1976).
    @Property(seed = "1")
    void anInverseGaussianDispersion(@ForAll long seed) {
        Table rows = table(seed, (x, z, random) -> {
            double mean = Math.exp(2 + 0.6 * x);
            double square = mean * Math.exp(-3 + z) * Math.pow(random.nextGaussian(), 2);
            double root = mean * (1 + (square - Math.sqrt(square * (square + 4))) / 2);
            return random.nextDouble() < mean / (mean + root) ? root : mean * mean / root;
        });
        MeanModel model = Fixtures.fit(
                ModelSpec.of("y ~ x").family("inverse-gaussian").link("log").dispersion("~ z"), rows);
        assertFinds(model.coefficients(), 2, 0.6);
        assertFinds(further(model).coefficients(), -3, 1);
    }

    // At the power 1.5, each claim is exponential.
    @Property(seed = "1")
    void aTweedieDispersion(@ForAll long seed) {
        Table rows = table(seed, (x, z, random) -> {
            double mean = Math.exp(3 + 0.6 * x);
            double rate = 2 * Math.sqrt(mean) / Math.exp(2 + z);
            double claims = poisson(rate, random);
            return claims == 0 ? 0 : gamma(claims * mean / rate, claims, random);
        });
        MeanModel model = Fixtures.fit(ModelSpec.of("y ~ x").family("tweedie").dispersion("~ z"), rows);
        assertFinds(model.coefficients(), 3, 0.6);
        assertFinds(further(model).coefficients(), 2, 1);
        assertThat(model.distribution().parameters().get("power")).isCloseTo(1.5, within(0.04));
    }

    @Property(seed = "1")
    void proportionalOdds(@ForAll long seed) {
        Table rows = table(seed, (x, z, random) -> {
            double latent = 1.5 * x + Math.log(1 / random.nextDouble() - 1);
            return (double)
                    DoubleStream.of(-0.5, 0.5, 1, 2).filter(cut -> latent > cut).count();
        });
        OrdinalModel model = RATESMITH
                .fit(ModelSpec.of("y ~ x").with("model", "ordinal"), rows)
                .as(OrdinalModel.class);
        assertFinds(model.coefficients(), 1.5, -0.5, 0.5, 1, 2);
        assertThat(Arrays.stream(model.probabilities(rows, Scoring.DEFAULT))
                        .mapToDouble(ofGrade -> ofGrade[0])
                        .sum())
                .isCloseTo(1, within(1e-12));
    }
}
