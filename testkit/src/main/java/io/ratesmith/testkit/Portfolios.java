package io.ratesmith.testkit;

import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Simulated policies with a known truth. The columns are {@code zone} (a, b or c), {@code age}, {@code years}, the true
 * {@code rate}, Poisson {@code claims} with the mean years × rate, and a gamma {@code size} with the mean rate and the shape
 * 2. The logarithm of the rate is -0.5 - 0.01 (age - 45), plus 0.3 in zone b and -0.2 in zone c.
 */
public final class Portfolios {
    private static final double[] ZONE_EFFECTS = {0, 0.3, -0.2};

    private Portfolios() {}

    /** Portfolios of 200 to 1,000 policies. */
    public static Arbitrary<Table> withKnownTruth() {
        return Arbitraries.longs().map(seed -> of(seed, 200 + Math.floorMod(seed, 801)));
    }

    /** One portfolio. The same seed gives the same policies. */
    public static Table of(long seed, int policies) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        int[] zones = random.ints(policies, 0, ZONE_EFFECTS.length).toArray();
        double[] ages = random.ints(policies, 18, 80).asDoubleStream().toArray();
        double[] years = random.ints(policies, 1, 9)
                .mapToDouble(quarters -> quarters / 4.0)
                .toArray();
        double[] rates = IntStream.range(0, policies)
                .mapToDouble(row -> Math.exp(-0.5 - 0.01 * (ages[row] - 45) + ZONE_EFFECTS[zones[row]]))
                .toArray();
        return Table.of(
                Column.ofTexts(
                        "zone",
                        Arrays.stream(zones)
                                .mapToObj(zone -> Character.toString('a' + zone))
                                .toList()),
                Column.ofNumbers("age", ages),
                Column.ofNumbers("years", years),
                Column.ofNumbers("rate", rates),
                Column.ofNumbers(
                        "claims",
                        IntStream.range(0, policies)
                                .mapToDouble(row -> PoissonSampler.of(random, years[row] * rates[row])
                                        .sample())
                                .toArray()),
                Column.ofNumbers(
                        "size",
                        Arrays.stream(rates)
                                .map(rate -> AhrensDieterMarsagliaTsangGammaSampler.of(random, 2, rate / 2)
                                        .sample())
                                .toArray()));
    }
}
