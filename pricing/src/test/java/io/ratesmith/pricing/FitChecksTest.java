package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.pricing.results.FitChecksResult.DevianceTest;
import io.ratesmith.pricing.results.FitChecksResult.Frequency;
import io.ratesmith.pricing.results.PartialPoint;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The expected values are R's, from checks.R, unless a test names another source. */
class FitChecksTest {
    private static final Node R = Fixtures.json("checks.json");
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final ModelSpec COUNTS =
            ModelSpec.of("claims ~ zone + log(value)").family("poisson").exposure("years");

    static Stream<Named<Node>> laws() {
        return R.get("laws").asList().stream()
                .map(law -> Named.of(law.get("name").asText(), law));
    }

    private static FitChecks checks(ModelSpec spec, Table rows) {
        return FitChecks.of(Fixtures.reloaded(RATESMITH.fit(spec, rows)), rows);
    }

    // One seed gives a row the same uniform number under every model, so a model that puts P(Y = y) near 1 shows it.
    private static double[] uniforms() {
        Table zeros = Table.of(Column.ofNumbers("y", new double[BOOK.rowCount()]));
        MeanModel rare = Fixtures.fit(
                ModelSpec.of("y ~ 1").family("poisson").exposure("w"),
                Table.of(Column.ofNumbers("y", 1, 1), Column.ofNumbers("w", 1e12, 1e12)));
        double[] scores = FitChecks.of(rare, zeros.with(Column.ofNumbers("w", Vectors.filled(BOOK.rowCount(), 1))))
                .quantileResiduals()
                .values();
        return IntStream.range(0, scores.length)
                .mapToDouble(row -> NORMAL.cumulativeProbability(scores[row]))
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("laws")
    void quantileResidualsAndFrequenciesFollowEachFamily(Node law) {
        FitChecks checks = checks(ModelSpec.load(law.get("spec")), BOOK);
        double[] residuals = checks.quantileResiduals().values();
        double[] below = law.get("below").asNumbers();
        double[] upTo = law.get("upto").asNumbers();
        double[] uniforms = uniforms();
        for (int row = 0; row < below.length; row++) {
            assertThat(NORMAL.cumulativeProbability(residuals[row]))
                    .as("row %d", row)
                    .isCloseTo(below[row] + uniforms[row] * (upTo[row] - below[row]), within(1e-7));
        }
        List<Frequency> lines = checks.result().frequencies();
        assertThat(lines.isEmpty()).isEqualTo(law.find("expected").isEmpty());
        for (int count = 0; count < 2 && !lines.isEmpty(); count++) {
            assertThat(lines.get(count).observed())
                    .isEqualTo(law.get("observed").asNumbers()[count]);
            assertClose(lines.get(count).expected(), law.get("expected").asNumbers()[count], 1e-7);
            assertClose(lines.stream().mapToDouble(Frequency::expected).sum(), BOOK.rowCount(), 1e-10);
        }
    }

    @Test
    void theDevianceOfClassesIsTested() {
        DevianceTest test = checks(
                        ModelSpec.of("claims ~ age + city + sex + engine")
                                .family("poisson")
                                .exposure("policies"),
                        Fixtures.table("casco_classes.csv"))
                .result()
                .devianceTest();
        Node expected = R.get("deviance");
        assertThat(test.valid()).as(test.reason()).isTrue();
        assertClose(test.df(), expected.get("df").asNumber(), 1e-9);
        assertClose(test.deviance(), expected.get("deviance").asNumber(), 1e-7);
        assertClose(test.pValue(), expected.get("p_value").asNumber(), 1e-5);
        assertClose(test.pearson(), expected.get("pearson").asNumber(), 1e-7);
        // One class expects less than one claim.
        assertThat(test.pearsonPValue()).isNaN();
    }

    // Four counts lie 1 from their mean of 50, so X² is 4/50. R: pchisq(0.08, 3, lower.tail = FALSE).
    @Test
    void pearsonsStatisticIsTestedWhereNoCountIsTiny() {
        DevianceTest test = checks(ModelSpec.of("y ~ 1").family("poisson"), alternating(4, 50))
                .result()
                .devianceTest();
        assertClose(test.pearsonPValue(), 0.99412436821, 1e-8);
    }

    private static String reason(ModelSpec spec, Table rows) {
        DevianceTest test = checks(spec, rows).result().devianceTest();
        assertThat(test.valid()).isFalse();
        assertThat(test.pValue()).isNaN();
        return test.reason();
    }

    private static Table alternating(int rows, int mean) {
        return Table.of(Column.ofNumbers(
                "y",
                IntStream.range(0, rows)
                        .mapToDouble(row -> mean - 1 + 2 * (row % 2))
                        .toArray()));
    }

    @Test
    void saysWhyTheDevianceIsNotTested() {
        ModelSpec flat = ModelSpec.of("y ~ 1").family("poisson");
        assertThat(reason(COUNTS, BOOK)).contains("below 5 in");
        assertThat(reason(flat, alternating(20, 3))).contains("below 5 in 20 of 20 rows");
        // Each row adds 1/(6 × 6) to the mean of the deviance.
        assertThat(reason(flat, alternating(3600, 6))).contains("about 100 from");
        assertThat(reason(ModelSpec.of("size ~ zone").family("gamma"), BOOK)).contains("dispersion of the gamma");
        assertThat(reason(COUNTS.family("negative-binomial"), BOOK)).contains("parameter of the negative-binomial");
        assertThat(reason(ModelSpec.of("y ~ factor(y)").family("poisson"), alternating(2, 50)))
                .contains("nothing is left");
        // Nearly all trials succeed, so the failures are too few.
        Table trials = alternating(20, 98).with(Column.ofNumbers("n", Vectors.filled(20, 100)));
        assertThat(reason(flat.family("binomial").trials("n"), trials)).contains("below 5");
        assertThat(FitChecks.of(Fixtures.fit(flat, alternating(20, 50)), alternating(10, 50))
                        .result()
                        .devianceTest()
                        .reason())
                .contains("not the rows of the fit");
    }

    // R centres each term, and here the base level has the effect 0.
    private static void assertShifted(double[] actual, Node expected) {
        double[] values = expected.asNumbers();
        for (int row = 1; row < values.length; row++) {
            assertThat(actual[row] - actual[0]).isCloseTo(values[row] - values[0], within(1e-7));
        }
    }

    @Test
    void partialResidualsAreThoseOfR() {
        Predictions counts = checks(COUNTS, BOOK).partialResiduals();
        assertThat(counts.names()).containsExactly("partial_residual_zone", "partial_residual_log(value)");
        assertShifted(counts.values(), R.get("partial").get("zone"));
        assertShifted(
                counts.column("partial_residual_log(value)"), R.get("partial").get("value"));
        ModelSpec shares =
                ModelSpec.of("lapses ~ zone + age").family("binomial").trials("trials");
        assertShifted(
                checks(shares, BOOK).partialResiduals().column("partial_residual_age"),
                R.get("partial").get("age"));
    }

    // The counts are exactly 100·(1 + x²), so actual over expected restores that curve whatever slope was fitted.
    @Test
    void partialPointsShowTheShapeThatASlopeMisses() {
        Table rows = Table.of(
                Column.ofNumbers("x", -2, -1, 0, 1, 2, 3), Column.ofNumbers("y", 500, 200, 100, 200, 500, 1000));
        MeanModel model = Fixtures.fit(ModelSpec.of("y ~ x").family("poisson"), rows);
        List<PartialPoint> points = FitChecks.of(model, rows).partialPoints().get("x");
        assertThat(points).hasSize(6);
        points.forEach(point -> assertClose(
                Math.exp(model.base().value()) * point.relativity(), 100 * (1 + point.x() * point.x()), 1e-9));
    }

    @Test
    void onlyLevelsThatAreNotFreeHavePartialPoints() {
        Map<String, List<PartialPoint>> points = checks(
                        ModelSpec.of("claims ~ zone + fixed(fuel, diesel=3, petrol=1) + s(age, by=zone)")
                                .family("poisson")
                                .exposure("years"),
                        BOOK)
                .partialPoints();
        assertThat(points.get("zone")).isEmpty();
        assertThat(points.values().stream().flatMap(List::stream).map(PartialPoint::level))
                .contains("diesel", "petrol", "north");
    }

    // The tails are those of Commons Statistics' Poisson distribution.
    @Test
    void farTailsAndLargeCountsKeepTheirDigits() {
        MeanModel model = Fixtures.fit(ModelSpec.of("y ~ 1").family("poisson"), alternating(2, 10_000));
        double[] counts = {8000, 9990, 12_000};
        double[] residuals = FitChecks.of(model, Table.of(Column.ofNumbers("y", counts)))
                .quantileResiduals()
                .values();
        PoissonDistribution law = PoissonDistribution.of(10_000);
        assertThat(NORMAL.cumulativeProbability(residuals[0]))
                .isBetween(law.cumulativeProbability(7999), law.cumulativeProbability(8000));
        assertThat(NORMAL.cumulativeProbability(residuals[1]))
                .isBetween(law.cumulativeProbability(9989), law.cumulativeProbability(9990));
        assertThat(NORMAL.survivalProbability(residuals[2]))
                .isBetween(law.survivalProbability(12_000), law.survivalProbability(11_999));
    }

    @Test
    void rowsWithoutAProbabilityHaveNoResidual() {
        MeanModel model =
                Fixtures.fit(ModelSpec.of("claims ~ 1").family("poisson").exposure("years"), BOOK);
        Table rows = Table.of(Column.ofNumbers("claims", 1, 0, Double.NaN, 1.5), Column.ofNumbers("years", 1, 0, 1, 1));
        Predictions residuals = FitChecks.of(model, rows).quantileResiduals();
        assertThat(residuals.values()[0]).isFinite();
        assertThat(Vectors.select(residuals.values(), new int[] {1, 2, 3})).containsOnly(Double.NaN);
        assertThat(residuals.warnings()).anyMatch(warning -> warning.contains("not whole in 1 row"));
        Table negative = Table.of(Column.ofNumbers("claims", -1), Column.ofNumbers("years", 1));
        assertThatThrownBy(() -> FitChecks.of(model, negative).quantileResiduals())
                .hasMessageContaining("outside the range of the poisson");
    }

    @Test
    void modelsWithoutADistributionSaySo() {
        FitChecks quasi = checks(COUNTS.family("quasi-poisson"), BOOK);
        FitChecksResult result = quasi.result();
        assertThat(result.quantileResiduals()).isEmpty();
        assertThat(result.frequencies()).isEmpty();
        assertThat(result.diagnostics()).hasSize(1);
        assertThatThrownBy(quasi::quantileResiduals).hasMessageContaining("states no probabilities");
        assertThatThrownBy(() -> checks(ModelSpec.of("size ~ age").tau(0.5), BOOK))
                .hasMessageContaining("no distribution to check");
        assertThatThrownBy(() -> checks(ModelSpec.of("size ~ 1"), BOOK).partialResiduals())
                .hasMessageContaining("an estimated term");
    }

    @Test
    void aQuantileRegressionKeepsLeastSquaresBesideIt() {
        FittedModel model = RATESMITH.fit(
                ModelSpec.of("log(size) ~ age + value").weights("trials").tau(0.25, 0.9), BOOK);
        List<Coefficient> least =
                Fixtures.reloaded(model).as(QuantileModel.class).leastSquares();
        Node expected = R.get("least_squares");
        assertClose(
                least.stream().mapToDouble(Coefficient::estimate).toArray(),
                expected.get("estimates").asNumbers(),
                1e-8);
        assertClose(
                least.stream().mapToDouble(Coefficient::stdError).toArray(),
                expected.get("errors").asNumbers(),
                1e-8);
        assertClose(least.get(1).pValue(), expected.get("p_values").asNumbers()[1], 1e-7);
    }
}
