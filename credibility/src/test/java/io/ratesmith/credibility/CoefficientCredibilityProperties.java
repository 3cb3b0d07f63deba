package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.credibility.CoefficientCredibility.Collective;
import io.ratesmith.credibility.CoefficientCredibility.Group;
import io.ratesmith.credibility.CoefficientCredibility.Line;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

class CoefficientCredibilityProperties {
    private static final int ROWS_A_GROUP = 12;
    private static final double[] COLLECTIVE = {-1, 0.5};
    private static final double[] SCATTER = {0.4, 0.3};

    /** Groups of very unequal size, each with a true intercept and a true effect of x. */
    private record Book(Table table, double[][] truth) {
        static Book of(long seed, int groups) {
            Random normal = new Random(seed);
            UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
            double[][] truth = new double[groups][2];
            double[][] columns = new double[5][groups * ROWS_A_GROUP];
            for (int group = 0; group < groups; group++) {
                truth[group][0] = COLLECTIVE[0] + SCATTER[0] * normal.nextGaussian();
                truth[group][1] = COLLECTIVE[1] + SCATTER[1] * normal.nextGaussian();
                double years = 3 * Math.exp(normal.nextGaussian());
                for (int row = group * ROWS_A_GROUP; row < (group + 1) * ROWS_A_GROUP; row++) {
                    columns[0][row] = group;
                    columns[1][row] = row % 2;
                    columns[2][row] = 2020 + random.nextInt(5);
                    columns[3][row] = years;
                    columns[4][row] = PoissonSampler.of(
                                    random, years * Math.exp(truth[group][0] + truth[group][1] * (row % 2)))
                            .sample();
                }
            }
            List<String> names = List.of("g", "x", "year", "years", "claims");
            return new Book(
                    Table.of(IntStream.range(0, names.size())
                            .mapToObj(column -> Column.ofNumbers(names.get(column), columns[column]))
                            .toList()),
                    truth);
        }

        CoefficientCredibility estimate(String terms, String family) {
            ModelSpec spec = ModelSpec.of("claims ~ " + terms).family(family).exposure("years");
            return CoefficientCredibility.of(fit(spec, table), table, "g");
        }
    }

    @Property(tries = 25, seed = "1")
    void theMatrixGivesTheEstimatesAndThePremiumsBalance(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 15) int groups, @ForAll boolean quasi) {
        CoefficientCredibility result = Book.of(seed, groups).estimate("x + year", quasi ? "quasi-poisson" : "poisson");
        List<Collective> collective = result.collective();
        double charged = 0;
        double claims = 0;
        for (Group group : result.groups()) {
            List<Line> lines = group.coefficients();
            for (int row = 0; row < lines.size(); row++) {
                double expected = collective.get(row).estimate();
                for (int column = 0; column < lines.size(); column++) {
                    expected += lines.get(row).credibility().get(column)
                            * (lines.get(column).own() - collective.get(column).estimate());
                }
                assertThat(lines.get(row).estimate()).isCloseTo(expected, within(1e-5));
            }
            assertThat(group.credibility()).isBetween(-1e-9, 1.0);
            charged += group.weight() * group.premium();
            claims += group.weight() * group.mean();
        }
        assertClose(charged, claims, 1e-7);
        assertThat(result.betweenRank()).isLessThan(groups);
    }

    @Property(tries = 10, seed = "2")
    void neitherABaseLevelNorAUnitChangesAPremium(@ForAll long seed) {
        Book book = Book.of(seed, 10);
        List<Group> one = book.estimate("factor(x, base=0) + year", "poisson").groups();
        List<Group> other = book.estimate("I((year - 2022) / 10) + factor(x, base=1)", "poisson")
                .groups();
        for (int group = 0; group < one.size(); group++) {
            assertClose(other.get(group).premium(), one.get(group).premium(), 1e-5);
            assertThat(other.get(group).credibility()).isCloseTo(one.get(group).credibility(), within(1e-5));
        }
    }

    // Under the gamma family and the log link, the collective's equation for the intercept is Σ y/μ = n.
    @Property(tries = 25, seed = "4")
    void heavyTailedClaimsSettleAtTheCollectivesEquation(@ForAll long seed) {
        Table book = Book.of(seed, 30).table();
        Random random = new Random(seed + 1);
        double[] sizes = IntStream.range(0, book.rowCount())
                .mapToDouble(row -> Math.exp(7 + 1.6 * random.nextGaussian()))
                .toArray();
        Table table = book.with(Column.ofNumbers("size", sizes));
        List<Group> groups = CoefficientCredibility.of(
                        fit(ModelSpec.of("size ~ x").family("gamma"), table), table, "g")
                .groups();
        double sum = 0;
        for (int row = 0; row < sizes.length; row++) {
            List<Line> lines = groups.get(row / ROWS_A_GROUP).coefficients();
            sum += sizes[row] / Math.exp(lines.get(0).estimate() + lines.get(1).estimate() * (row % 2));
        }
        assertClose(sum, sizes.length, 1e-6);
    }

    @Property(tries = 3, seed = "3")
    void itRecoversTheScatterAndBeatsBothExtremes(@ForAll long seed) {
        Book book = Book.of(seed, 400);
        CoefficientCredibility result = book.estimate("x", "poisson");
        for (int index = 0; index < COLLECTIVE.length; index++) {
            Collective collective = result.collective().get(index);
            assertThat(collective.estimate()).isCloseTo(COLLECTIVE[index], within(0.09));
            assertThat(collective.betweenStdDeviation()).isCloseTo(SCATTER[index], within(0.08));
            double ofEstimates = 0;
            double ofOwn = 0;
            double ofCollective = 0;
            double promised = 0;
            for (int group = 0; group < book.truth.length; group++) {
                Line line = result.groups().get(group).coefficients().get(index);
                double truth = book.truth[group][index];
                ofEstimates += Math.pow(line.estimate() - truth, 2);
                ofOwn += Math.pow(line.own() - truth, 2);
                ofCollective += Math.pow(collective.estimate() - truth, 2);
                promised += Math.pow(line.stdError(), 2);
            }
            assertThat(ofEstimates).isLessThan(ofOwn).isLessThan(ofCollective);
            assertClose(ofEstimates, promised, 0.3);
        }
    }
}
