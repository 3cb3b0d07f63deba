package io.ratesmith.distributional;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The moments and cumulants of the new counts are the sums over their own probabilities. */
class CountsTest {
    static Stream<Distribution> counts() {
        Table rows = Fixtures.table("families.csv");
        return Stream.of(
                RATESMITH.parts().get(Distribution.class, "generalised-poisson(alpha=0.2)"),
                RATESMITH.parts().get(Distribution.class, "generalised-poisson(alpha=0)"),
                RATESMITH.parts().get(Distribution.class, "generalised-poisson(alpha=-0.03)"),
                Fixtures.fit(ModelSpec.of("claims ~ x").zero("~ 1"), rows).distribution(),
                Fixtures.fit(
                                ModelSpec.of("claims ~ x")
                                        .family("negative-binomial")
                                        .zero("~ 1"),
                                rows)
                        .distribution());
    }

    private static double expected(Distribution family, double mean, IntToDoubleFunction value) {
        return IntStream.range(0, 600)
                .mapToDouble(count -> value.applyAsDouble(count) * Math.exp(family.logLikelihood(count, mean, 1, 1)))
                .sum();
    }

    @ParameterizedTest
    @MethodSource("counts")
    void theyFollowFromTheProbabilities(Distribution family) {
        double mean = 1.7;
        assertClose(expected(family, mean, count -> 1), 1, 1e-12);
        assertClose(expected(family, mean, count -> count), mean, 1e-12);
        assertClose(expected(family, mean, count -> (count - mean) * (count - mean)), family.variance(mean), 1e-12);
        Distribution.Cumulants cumulants = family.cumulants(mean, 1).orElseThrow();
        for (double t : new double[] {-3, -1e-3, 0.05, 0.45}) {
            double generating = expected(family, mean, count -> Math.exp(t * count));
            assertClose(cumulants.value(t), Math.log(generating), 1e-9);
            assertClose(
                    cumulants.slope(t),
                    expected(family, mean, count -> count * Math.exp(t * count)) / generating,
                    1e-9);
        }
    }

    // They end at t = λ - 1 - log λ, where λ = αμ/(1 + αμ).
    @Test
    void theCumulantsOfAGeneralisedPoissonEnd() {
        Distribution.Cumulants cumulants = RATESMITH
                .parts()
                .get(Distribution.class, "generalised-poisson(alpha=1)")
                .cumulants(1, 1)
                .orElseThrow();
        double end = Math.log(2) - 0.5;
        assertThat(cumulants.value(end - 1e-6)).isCloseTo(0.5, within(0.01));
        assertThat(cumulants.value(end + 1e-6)).isInfinite();
        assertThat(cumulants.slope(end + 1e-6)).isInfinite();
    }
}
