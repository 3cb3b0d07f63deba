package io.ratesmith.distributions.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.spi.Distribution;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.numbers.gamma.LogGamma;

class TweedieTest {
    // The definition, term by term: a Poisson number of gamma claims.
    @Property(tries = 100, seed = "1")
    void theSeriesIsTheCompoundPoissonDensity(
            @ForAll @DoubleRange(min = 1.05, max = 1.95) double power,
            @ForAll @DoubleRange(min = -3, max = 8) double logClaims,
            @ForAll @DoubleRange(min = 0.5, max = 2) double ratio) {
        double mean = 300;
        double claims = Math.exp(logClaims);
        double dispersion = Math.pow(mean, 2 - power) / (claims * (2 - power));
        double shape = (2 - power) / (power - 1);
        double scale = mean / (claims * shape);
        double y = ratio * mean;
        double[] terms = IntStream.rangeClosed(1, 20_000)
                .mapToDouble(n -> n * logClaims
                        - claims
                        - LogGamma.value(n + 1.0)
                        + n * shape * Math.log(y / scale)
                        - y / scale
                        - Math.log(y)
                        - LogGamma.value(n * shape))
                .toArray();
        double top = Arrays.stream(terms).max().orElseThrow();
        double expected = top
                + Math.log(
                        Arrays.stream(terms).map(term -> Math.exp(term - top)).sum());

        Distribution tweedie =
                Arguments.read(Expression.Call.of("tweedie").with("power", power), new Tweedie()::configure);
        assertThat(tweedie.logLikelihood(y, mean, 2, 2 * dispersion)).isCloseTo(expected, within(1e-8));
        assertThat(tweedie.logLikelihood(0, mean, 1, dispersion)).isCloseTo(-claims, within(1e-9));
    }
}
