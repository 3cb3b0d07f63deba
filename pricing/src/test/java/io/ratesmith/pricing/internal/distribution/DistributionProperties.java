package io.ratesmith.pricing.internal.distribution;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** What holds of any maximum-likelihood fit: it beats the truth, recovers it, and does not depend on the unit. */
class DistributionProperties {
    private static UniformRandomProvider random(long seed) {
        return RandomSource.XO_SHI_RO_256_PP.create(seed);
    }

    private static Sample drawn(AmountLaw law, int size, UniformRandomProvider random) {
        DoubleSupplier sampler = law.sampler(random);
        return Sample.of(DoubleStream.generate(sampler).limit(size).toArray());
    }

    // One member of a family, found by fitting it to amounts of this spread.
    private static AmountLaw member(AmountFamily family, double spread) {
        return family.fit(Sample.of(DoubleStream.of(-1.5, -0.5, 0, 0.5, 1.5)
                .map(log -> 1000 * Math.exp(spread * log))
                .toArray()));
    }

    @Property(tries = 60, seed = "1")
    void aFitOfAmountsBeatsTheTruthInAnyUnit(
            @ForAll AmountFamily family,
            @ForAll @DoubleRange(min = 0.05, max = 3) double spread,
            @ForAll @IntRange(min = 5, max = 300) int size,
            @ForAll long seed) {
        AmountLaw truth = member(family, spread);
        Sample sample = drawn(truth, size, random(seed));
        AmountLaw fitted = family.fit(sample);
        double logLikelihood = sample.sum(fitted::logDensity);
        assertThat(logLikelihood).isGreaterThanOrEqualTo(sample.sum(truth::logDensity));

        Sample inCents = sample.mapped(amount -> 100 * amount);
        assertThat(inCents.sum(family.fit(inCents)::logDensity) + size * Math.log(100))
                .isCloseTo(logLikelihood, within(1e-7));
        for (double level : new double[] {1e-4, 0.5, 0.999}) {
            assertClose(fitted.cumulativeProbability(fitted.quantile(level)), level, 1e-7);
        }
    }

    // Kolmogorov's distribution exceeds 2.2 with a probability of 0.0001.
    @Property(tries = 20, seed = "2")
    void drawsFollowTheirDistribution(
            @ForAll AmountFamily family, @ForAll @DoubleRange(min = 0.05, max = 3) double spread, @ForAll long seed) {
        AmountLaw law = member(family, spread);
        assertThat(drawn(law, 3000, random(seed)).kolmogorovSmirnov(law::cumulativeProbability))
                .isLessThan(2.2);
    }

    // The shape's asymptotic standard error is (1 + shape) / √n. Below 0 its estimate hangs on the largest amount, and
    // settles too slowly to be held to that.
    @Property(tries = 40, seed = "3")
    void aTailRecoversItsShape(@ForAll @DoubleRange(min = -0.3, max = 2) double shape, @ForAll long seed) {
        GeneralisedPareto truth = new GeneralisedPareto(shape, 700);
        Sample sample = drawn(truth, 2500, random(seed));
        FittedTail tail = new FittedTail(sample, 0);
        assertThat(tail.shape()).isCloseTo(shape, within(4 * (1 + shape) / 50));
        if (shape >= 0) {
            assertClose(tail.shapeStdError(), (1 + shape) / 50, 0.2);
        }
        assertThat(sample.sum(GeneralisedPareto.fit(sample)::logDensity))
                .isGreaterThanOrEqualTo(sample.sum(truth::logDensity));
    }

    // Lilliefors (1967) gives 0.886 and 1.031 as the 5% and 1% points for a fitted normal; Stephens (1974), 0.895 and
    // 1.035. Kolmogorov's table would say 40% and 23%.
    @Example
    void theSimulatedTestAllowsForTheFit() {
        AmountLaw law = member(AmountFamily.LOGNORMAL, 1);
        assertThat(GoodnessOfFit.pValue(0.895, 1000, law, AmountFamily.LOGNORMAL::fit))
                .isBetween(0.03, 0.08);
        assertThat(GoodnessOfFit.pValue(1.035, 1000, law, AmountFamily.LOGNORMAL::fit))
                .isBetween(0.002, 0.025);
    }

    @Property(tries = 40, seed = "4")
    void fitsOfCountsAreAtTheirMaximum(
            @ForAll @DoubleRange(min = 0.3, max = 30) double rate,
            @ForAll @DoubleRange(min = 0.2, max = 50) double theta,
            @ForAll @DoubleRange(min = 0, max = 0.6) double zeroShare,
            @ForAll long seed) {
        UniformRandomProvider random = random(seed);
        double[] years = random.doubles(200, 0.1, 1).toArray();
        DoubleSupplier risk = GammaDistribution.of(theta, 1 / theta).createSampler(random)::sample;
        double[] counts = Arrays.stream(years)
                .map(exposure -> random.nextDouble() < zeroShare
                        ? 0
                        : PoissonDistribution.of(rate * exposure * risk.getAsDouble() + 1e-12)
                                .createSampler(random)
                                .sample())
                .toArray();
        CountFits fits = new CountFits(counts, years);
        CountFits inDays = new CountFits(counts, Vectors.times(years, 365));
        assertClose(
                inDays.generalisedPoisson().rate() * 365,
                fits.generalisedPoisson().rate(),
                1e-5);

        for (double other : new double[] {0.01, 0.05, 0.2, 0.5, 0.9}) {
            for (double factor : new double[] {0.9, 1, 1.1, 1 / (1 - other)}) {
                double tried = factor * fits.poisson().rate();
                assertThat(logLikelihood(new CountLaw.NegativeBinomial(1 / other), tried, counts, years))
                        .isLessThanOrEqualTo(fits.negativeBinomial().logLikelihood());
                assertThat(logLikelihood(new CountLaw.GeneralisedPoisson(other), tried, counts, years))
                        .isLessThanOrEqualTo(fits.generalisedPoisson().logLikelihood());
                assertThat(logLikelihood(new CountLaw.ZeroInflatedPoisson(other), tried, counts, years))
                        .isLessThanOrEqualTo(fits.zeroInflatedPoisson().logLikelihood());
            }
        }
    }

    @Property(tries = 30, seed = "5")
    void theProbabilitiesOfCountsAddUpAndGiveTheMean(
            @ForAll @DoubleRange(min = 0.01, max = 4) double mu,
            @ForAll @DoubleRange(min = 0.01, max = 0.5) double parameter) {
        for (CountLaw law : List.of(
                new CountLaw.Poisson(),
                new CountLaw.NegativeBinomial(1 / parameter),
                new CountLaw.GeneralisedPoisson(parameter),
                new CountLaw.ZeroInflatedPoisson(parameter))) {
            double total = 0;
            double mean = 0;
            for (int count = 0; count < 600; count++) {
                double probability = Math.exp(law.ofCount(count) + law.kernel(count, mu));
                total += probability;
                mean += count * probability;
            }
            assertClose(new double[] {total, mean}, new double[] {1, law.mean(mu)}, 1e-9);
        }
    }

    private static double logLikelihood(CountLaw law, double rate, double[] counts, double[] years) {
        double sum = 0;
        for (int row = 0; row < counts.length; row++) {
            sum += law.ofCount(counts[row]) + law.kernel(counts[row], rate * years[row]);
        }
        return sum;
    }
}
