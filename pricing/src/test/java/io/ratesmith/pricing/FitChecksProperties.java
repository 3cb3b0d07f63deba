package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.pricing.results.FitChecksResult.Frequency;
import io.ratesmith.pricing.results.FitChecksResult.Normality;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

/** What holds of the checks on any portfolio that follows its model. */
class FitChecksProperties {
    private static final int ROWS = 4000;

    private static FitChecks checks(Simulated.Family family, long seed) {
        Table rows = Simulated.portfolio(seed, ROWS, 20);
        return FitChecks.of(Fixtures.fit(family.spec(Simulated.FORMULA), rows), rows);
    }

    // The limits are over four standard errors: 1/√n for the mean, 1/√(2n) for the deviation, and √(6/n) for the
    // skewness.
    @Property(tries = 6, seed = "18")
    void aTrueModelHasNormalResiduals(@ForAll long seed) {
        for (Simulated.Family family :
                new Simulated.Family[] {Simulated.Family.POISSON, Simulated.Family.GAMMA, Simulated.Family.BINOMIAL}) {
            Normality residuals =
                    checks(family, seed).result().quantileResiduals().orElseThrow();
            assertThat(residuals.mean()).isCloseTo(0, within(0.07));
            assertThat(residuals.standardDeviation()).isCloseTo(1, within(0.06));
            assertThat(residuals.skewness()).isCloseTo(0, within(0.17));
            assertThat(residuals.qq().y()).isSorted().hasSizeLessThanOrEqualTo(200);
        }
    }

    @Property(tries = 4, seed = "18")
    void aWrongFamilyShows(@ForAll long seed) {
        assertThat(checks(Simulated.Family.INVERSE_GAUSSIAN, seed)
                        .result()
                        .quantileResiduals()
                        .orElseThrow()
                        .shareLow())
                .isGreaterThan(0.04);
    }

    @Property(tries = 5, seed = "18")
    void onlyTheSeedMovesTheResiduals(@ForAll long seed) {
        FitChecks counts = checks(Simulated.Family.POISSON, seed);
        double[] first = counts.seed(seed).quantileResiduals().values();
        assertThat(counts.seed(seed).quantileResiduals().values()).isEqualTo(first);
        assertThat(counts.seed(seed + 1).quantileResiduals().values()).isNotEqualTo(first);
        FitChecksResult result = counts.result();
        assertThat(result.frequencies().stream()
                        .mapToDouble(Frequency::observed)
                        .sum())
                .isEqualTo(ROWS);
        assertClose(
                result.frequencies().stream().mapToDouble(Frequency::expected).sum(), ROWS, 1e-10);
    }

    // With 400 trials a rate of 5% has the standard error 1.1%.
    @Example
    void aValidDevianceTestKeepsItsLevel() {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(18L);
        int rejected = 0;
        for (int trial = 0; trial < 400; trial++) {
            double[] counts = IntStream.range(0, 60)
                    .mapToDouble(row -> PoissonSampler.of(random, 8).sample())
                    .toArray();
            Table rows = Table.of(Column.ofNumbers("y", counts));
            MeanModel model = Fixtures.fit(ModelSpec.of("y ~ 1").family("poisson"), rows);
            FitChecksResult.DevianceTest test =
                    FitChecks.of(model, rows).result().devianceTest();
            assertThat(test.valid()).isTrue();
            rejected += test.pValue() < 0.05 ? 1 : 0;
        }
        assertThat(rejected / 400.0).isBetween(0.02, 0.1);
    }
}
