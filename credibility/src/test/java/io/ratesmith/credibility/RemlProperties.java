package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

/** {@code cred(x, estimator="reml")}, and what the default estimator says where the two differ. */
class RemlProperties {
    private static final String REML = "cred(group, estimator=\"reml\")";

    private static double between(MeanModel model) {
        return model.summary()
                .get("credibility")
                .asList()
                .get(0)
                .get("between_variance")
                .asNumber();
    }

    private static MeanModel counts(String terms, Table table) {
        return fit(LevelCovarianceTest.counts(terms), table);
    }

    // Group 0 has the relativity 1 and `largest` years a row. The others' relativities are uniform on 1 ± reach.
    private static Table portfolio(long seed, int groups, int rowsEach, double reach, double largest) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        double[][] columns = new double[5][groups * rowsEach];
        for (int group = 0; group < groups; group++) {
            double effect = group == 0 ? 1 : 1 + reach * (2 * random.nextDouble() - 1);
            for (int row = group * rowsEach; row < (group + 1) * rowsEach; row++) {
                columns[0][row] = group;
                columns[1][row] = group == 0 ? largest : 1;
                columns[2][row] = PoissonSampler.of(random, 0.5 * columns[1][row] * effect)
                        .sample();
                columns[3][row] = effect * (0.1 + random.nextDouble());
                columns[4][row] = group == 0 ? 1 : 0;
            }
        }
        List<String> names = List.of("group", "years", "claims", "size", "capital");
        return Table.of(IntStream.range(0, names.size())
                .mapToObj(column -> Column.ofNumbers(names.get(column), columns[column]))
                .toList());
    }

    private static Table replaced(Table table, String name, double[] values) {
        return Table.of(table.columns().stream()
                .map(column -> column.name().equals(name) ? Column.ofNumbers(name, values) : column)
                .toList());
    }

    // In a balanced one-way layout REML is the analysis of variance, cut off at 0 (Searle, Casella and McCulloch 1992).
    @Property(tries = 20, seed = "1")
    void inABalancedLayoutItIsTheMomentEstimator(
            @ForAll long seed, @ForAll @IntRange(min = 3, max = 40) int groups, @ForAll @IntRange(max = 5) int tenths) {
        Table table = portfolio(seed, groups, 6, tenths / 10.0, 1);
        MeanModel byMoments = fit(ModelSpec.of("size ~ cred(group)").family("quasi-poisson"), table);
        MeanModel byLikelihood = fit(ModelSpec.of("size ~ " + REML).family("quasi-poisson"), table);
        // The iteration stops when no log relativity moves by 1e-5.
        assertThat(between(byLikelihood)).isCloseTo(between(byMoments), within(1e-5));
        assertThat(byLikelihood.statistics().edf())
                .isCloseTo(byMoments.statistics().edf(), within(1e-3));
        assertClose(
                byLikelihood.predict(table).values(), byMoments.predict(table).values(), 1e-5);
    }

    // The true variance is 0.6²/3. With about one claim a group, an estimate from 8,000 groups has an error near 0.018.
    @Property(tries = 3, seed = "2")
    void itFindsTheTrueVarianceFromThinLevels(@ForAll long seed) {
        assertThat(between(counts(REML, portfolio(seed, 8000, 2, 0.6, 1)))).isCloseTo(0.12, within(0.05));
    }

    @Property(tries = 10, seed = "3")
    void itBalancesAndIgnoresTheOrderOfRowsAndTheUnitOfExposure(@ForAll long seed) {
        Table table = portfolio(seed, 30, 20, 0.6, 20);
        Table other = replaced(
                        table, "years", Vectors.times(table.column("years").numbers(), 365))
                .select(Simulated.shuffled(table.rowCount(), seed));
        MeanModel model = counts("size + " + REML, table);
        assertThat(between(counts("size + " + REML, other))).isCloseTo(between(model), within(1e-6));
        assertClose(
                Vectors.sum(model.predict(table).values()),
                Vectors.sum(table.column("claims").numbers()),
                1e-6);
    }

    // A group with a coefficient of its own says nothing of τ², however large it is. Moments then find none.
    @Property(tries = 8, seed = "4")
    void theDefaultNamesTheRemedyWhereTheLikelihoodDisagrees(@ForAll long seed) {
        // Its claims are also more than Poisson, which swells the variance within groups.
        Table table = portfolio(seed, 150, 30, 0.6, 1000);
        double[] claims = table.column("claims").numbers().clone();
        claims[0] += 2500;
        table = replaced(table, "claims", claims);
        Table others = table.select(IntStream.range(30, table.rowCount()).toArray());
        MeanModel byMoments = counts("capital + cred(group)", table);
        assertThat(byMoments.warnings())
                .singleElement()
                .asString()
                .contains("likelihood disagrees", REML)
                .doesNotContain("chance");
        assertClose(between(counts("capital + " + REML, table)), between(counts(REML, others)), 1e-4);
    }

    @Property(tries = 60, seed = "5")
    void chanceIsBlamedOnlyWhereTheLikelihoodFindsLittle(@ForAll long seed, @ForAll boolean differ) {
        Table table = portfolio(seed, 25, 8, differ ? 0.5 : 0, 300);
        boolean blamesChance =
                counts("cred(group)", table).warnings().toString().contains("chance");
        // The estimate has a standard error of about 0.07 where the groups are alike.
        assertThat(blamesChance && between(counts(REML, table)) > 0.14).isFalse();
    }

    @Property(tries = 3, seed = "6")
    void aFactorOnTheSameLevelsLeavesNothing(@ForAll long seed) {
        assertThat(between(counts("factor(group) + " + REML, portfolio(seed, 10, 40, 0.6, 1))))
                .isZero();
    }
}
