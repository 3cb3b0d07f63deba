package io.ratesmith.pricing;

import static io.ratesmith.pricing.HeldOutTest.COUNTS;
import static io.ratesmith.pricing.HeldOutTest.R;
import static io.ratesmith.pricing.HeldOutTest.TEST;
import static io.ratesmith.pricing.HeldOutTest.TRAIN;
import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.Coverage;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The share of results at or below their quantiles, against quantreg, prop.test and sums in R (see judging.R). */
class CoverageTest {
    private static void assertAsR(Coverage line, String name) {
        Node saved = Results.save(line);
        R.get(name)
                .asFields()
                .forEach((key, value) -> assertClose(saved.get(key).asNumber(), value.asNumber(), 1e-7));
    }

    private static Tariff twoStage(double level, ModelSpec incidence, Table rows) {
        return Study.of(Map.of(
                        Role.INCIDENCE,
                        incidence,
                        Role.SEVERITY,
                        ModelSpec.of("loss ~ 1").family("gamma")))
                .quantile(ModelSpec.of("log(loss) ~ 1"), level)
                .premium(Premium.of("quantile").loading(0.05))
                .price(RATESMITH, rows)
                .tariff();
    }

    private static Tariff atRisk(double level, ModelSpec counts, String sizes, Table rows) {
        return Study.of(Map.of(
                        Role.FREQUENCY,
                        counts,
                        Role.SEVERITY,
                        ModelSpec.of(sizes).family("gamma").exposure("claims")))
                .premium(Premium.of("var").level(level).loading(0.1))
                .price(RATESMITH, rows)
                .tariff();
    }

    @Test
    void ofAQuantileModelOverallAndBySegment() {
        FittedModel model = RATESMITH.fit(ModelSpec.of("size ~ age + value").tau(0.9), TRAIN);
        ValidationResult result =
                Validation.of(model, TEST).by("fuel").blocks(3, 1).result();
        assertAsR(result.coverage().get(0), "quantile");
        assertAsR(result.coverageBy().get(0), "quantile_diesel");
        assertThat(result.coverageBy()).extracting(Coverage::level).containsExactly("diesel", "petrol", "1", "2", "3");
        assertThat(result.summary().asFields()).containsKeys("quantiles", "coverage", "coverage_by");
    }

    @Test
    void aComparisonOfQuantilesPointsHere() {
        FittedModel model = RATESMITH.fit(ModelSpec.of("size ~ age").tau(0.9), TRAIN);
        assertThatThrownBy(() -> Comparison.of(Map.of("a", model, "b", model), TEST, Scoring.DEFAULT))
                .hasMessageContaining("no expected total to compare. Run validate on each");
    }

    // At the lower levels some policies have the quantile 0, and so are promised more.
    @ParameterizedTest
    @ValueSource(ints = {90, 40})
    void ofTheValueAtRisk(int percent) {
        Tariff tariff = atRisk(percent / 100.0, COUNTS, "loss ~ fuel", TRAIN);
        assertAsR(Validation.of(tariff, TEST).result().coverage().get(0), "at_risk_" + percent);
    }

    @ParameterizedTest
    @ValueSource(ints = {90, 30})
    void ofTwoStages(int percent) {
        Tariff tariff = twoStage(percent / 100.0, ModelSpec.of("any ~ zone").family("binomial"), TRAIN);
        assertAsR(Validation.of(tariff, TEST).result().coverage().get(0), "two_stage_" + percent);
    }

    @Test
    void foldsRefitTheSecondStageAndSegmentsAddUp() {
        Tariff tariff = twoStage(
                0.8,
                ModelSpec.of("any ~ zone").family("binomial").link("cloglog").exposure("years"),
                BOOK);
        ValidationResult result = Validation.of(tariff, BOOK).by("zone").result(RATESMITH, 4, 1);
        Coverage overall = result.coverage().get(0);
        assertThat(overall.rows()).isEqualTo(600);
        assertThat(overall.holds()).isTrue();
        assertClose(
                result.coverageBy().stream()
                        .mapToDouble(line -> line.share() * line.rows())
                        .sum(),
                overall.share() * 600,
                1e-12);
    }

    // The simulated losses are compound Poisson-gamma, over exposures from a quarter to two years.
    @Property(tries = 4, seed = "1")
    void aRightModelKeepsItsPromiseAtEveryExposureAndAWrongOneDoesNot(@ForAll long seed) {
        Table policies = Simulated.portfolio(seed, 8000, 3);
        Tariff tariff = atRisk(0.95, Simulated.Family.POISSON.spec(Simulated.FORMULA), "loss ~ 1", policies);
        assertThat(Validation.of(tariff, policies).by("years").result().coverageBy())
                .hasSize(8)
                .allSatisfy(line -> assertThat(line.share())
                        .isCloseTo(line.promised(), within(4 * Math.sqrt(0.95 * 0.05 / line.rows()))));
        Table inflated = policies.replacing(
                "loss", () -> Expression.parse("2 * loss").evaluate(policies).named("loss"));
        assertThat(Validation.of(tariff, inflated).result().coverage().get(0).holds())
                .isFalse();
    }

    // A policy is promised the greater of the level and its chance of no claim, which is exp(-rate) for a Poisson
    // count.
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aControlStandsAsItIsPriced(boolean atMean) {
        Study study = Study.of(Map.of(
                        Role.FREQUENCY,
                        ModelSpec.of("claims ~ fuel").family("poisson").exposure("years"),
                        Role.SEVERITY,
                        ModelSpec.of("loss ~ fuel").family("gamma").exposure("claims")))
                .premium(Premium.of("var").level(0.001).loading(0.1));
        Tariff tariff = (atMean ? study.controlAtMean("fuel") : study.control("fuel", "petrol"))
                .price(RATESMITH, BOOK)
                .tariff();
        Table ofRate = atMean ? BOOK : Condition.parse("fuel == \"petrol\"").filter(BOOK, Notices.of(false));
        double rate = Vectors.sum(ofRate.column("claims").numbers())
                / Vectors.sum(ofRate.column("years").numbers());
        double promised = Arrays.stream(BOOK.column("years").numbers())
                .map(years -> Math.max(0.001, Math.exp(-rate * years)))
                .average()
                .orElseThrow();
        for (Table rows : List.of(BOOK, withoutFuel())) {
            assertClose(Validation.of(tariff, rows).result().coverage().get(0).promised(), promised, 1e-7);
        }
    }

    @Test
    void twoStagesDoNotReadAControlEither() {
        Tariff tariff = Study.of(Map.of(
                        Role.INCIDENCE,
                        ModelSpec.of("any ~ fuel").family("binomial"),
                        Role.SEVERITY,
                        ModelSpec.of("loss ~ 1").family("gamma")))
                .quantile(ModelSpec.of("log(loss) ~ 1"), 0.01)
                .controlAtMean("fuel")
                .price(RATESMITH, BOOK)
                .tariff();
        assertClose(
                Validation.of(tariff, withoutFuel()).result().coverage().get(0).promised(),
                1 - Vectors.sum(BOOK.column("any").numbers()) / BOOK.rowCount(),
                1e-7);
        assertThat(Validation.of(tariff, BOOK).result(RATESMITH, 2, 1).diagnostics())
                .anyMatch(warning -> warning.message().contains("predict with its control variables"));
    }

    private static Table withoutFuel() {
        return Table.of(BOOK.column("claims"), BOOK.column("any"), BOOK.column("loss"), BOOK.column("years"));
    }
}
