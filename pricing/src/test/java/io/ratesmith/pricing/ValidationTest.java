package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.ModelChoice.Direction;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against R (see validation.R) and closed forms. */
class ValidationTest {
    private static final Node R = Fixtures.json("validation.json");
    private static final ModelSpec COUNTS = ModelSpec.of("claims ~ zone + fuel + age + log(value) + trials")
            .family("poisson")
            .exposure("years");

    private static double[] column(Node records, String key) {
        return records.asList().stream()
                .mapToDouble(record -> record.get(key).asNumber())
                .toArray();
    }

    private static void assertAsR(Node actual, String key) {
        assertClose(actual.asNumber(), R.get(key).asNumber(), 1e-7);
    }

    @Test
    void testsOfWholeTerms() {
        Node sequential = ModelChoice.of(
                        RATESMITH, ModelSpec.of("size ~ zone * fuel + age").family("gamma"), BOOK)
                .termTests(ModelChoice.Tests.SEQUENTIAL);
        assertClose(column(sequential, "p_value"), R.get("sequential_f").asNumbers(), 1e-6);
        ModelChoice choice = ModelChoice.of(RATESMITH, COUNTS, BOOK);
        assertClose(
                column(choice.termTests(ModelChoice.Tests.DROP), "p_value"),
                R.get("drop_chi_squared").asNumbers(),
                1e-6);
        assertAsR(choice.interactions().asList().get(0).get("aic_change"), "best_interaction");
    }

    @Test
    void aDroppedTermDoesNotBringItsIncompleteRowsBack() {
        Table holes = BOOK.with(Expression.parse("ifelse(age < 30, 0 / 0, value)")
                .evaluate(BOOK)
                .named("partial"));
        ModelSpec spec = ModelSpec.of("claims ~ zone + partial").family("poisson");
        assertThat(ModelChoice.of(RATESMITH, spec, holes).termTests(ModelChoice.Tests.DROP))
                .isEqualTo(ModelChoice.of(RATESMITH, spec.where("age >= 30"), holes)
                        .termTests(ModelChoice.Tests.DROP));
    }

    @ParameterizedTest
    @EnumSource
    void selectionEndsWhereRsStepDoes(Direction direction) {
        ModelChoice choice = ModelChoice.of(RATESMITH, COUNTS, BOOK);
        assertAsR(
                Node.of(fit(COUNTS.with(choice.select(direction, Criterion.AIC).formula()), BOOK)
                        .statistics()
                        .aic()),
                "selected_aic");
        assertAsR(
                Node.of(fit(COUNTS.with(choice.select(direction, Criterion.BIC).formula()), BOOK)
                        .statistics()
                        .bic()),
                "selected_bic");
    }

    @Test
    void criteriaFollowTheirDefinitions() {
        FitStatistics fit = fit(COUNTS, BOOK).statistics();
        assertClose(fit.information(Criterion.AICC), fit.aic() + 2.0 * 8 * 9 / (600 - 9), 1e-12);
        assertClose(fit.information(Criterion.CAIC), fit.bic() + 8, 1e-12);
        assertClose(fit.information(Criterion.HQIC), fit.aic() + 16 * (Math.log(Math.log(600)) - 1), 1e-12);
    }

    @Test
    void measuresOnHeldOutRows() {
        MeanModel model = fit(
                ModelSpec.of("any ~ zone + years").family("binomial"),
                BOOK.select(IntStream.range(0, 300).toArray()));
        Node summary = Validation.of(
                        model, BOOK.select(IntStream.range(300, 600).toArray()))
                .value("value")
                .summary();
        Stream.of("auc", "value_error", "flat_count_error").forEach(key -> assertAsR(summary.get(key), key));
        assertAsR(summary.get("youden").get("index"), "youden");
        assertAsR(summary.get("forecast").asList().get(2).get("upper"), "value_upper");
    }

    // The score equations make a Poisson model balance in every level of its own factors.
    @Test
    void giniAndActualAgainstExpected() {
        Node summary = Validation.of(fit(COUNTS, BOOK), BOOK).by("zone", "size").summary();
        assertAsR(summary.get("gini"), "gini");
        assertClose(
                column(Fixtures.named(summary.get("by"), "zone").get("levels"), "actual_over_expected"),
                Vectors.filled(4, 1),
                1e-9);
        assertThat(Fixtures.named(summary.get("by"), "size").get("levels").asList())
                .hasSize(20);
        assertClose(
                Vectors.sum(column(summary.get("lift"), "actual")),
                summary.get("actual").asNumber(),
                1e-12);
    }

    // With a fold per row, a Gaussian model's deviance is Allen's PRESS: Σ (residual / (1 - leverage))².
    @Test
    void foldsRefit() {
        Table few = BOOK.select(IntStream.range(0, 40).toArray());
        MeanModel model = fit(ModelSpec.of("size ~ age + value"), few);
        double[] residuals = model.residuals(few, MeanModel.Residual.RESPONSE, false, Scoring.DEFAULT);
        double[] errors = model.predict(few, Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS))
                .column("std_error");
        double press = IntStream.range(0, 40)
                .mapToDouble(row -> Math.pow(
                        residuals[row]
                                / (1
                                        - errors[row]
                                                * errors[row]
                                                / model.statistics().dispersion()),
                        2))
                .sum();
        Validation validation = Validation.of(model, few);
        assertClose(validation.summary(RATESMITH, 40, 1).get("deviance").asNumber(), press, 1e-9);
        assertThat(validation.summary(RATESMITH, 5, 1))
                .isEqualTo(validation.summary(RATESMITH, 5, 1))
                .isNotEqualTo(validation.summary(RATESMITH, 5, 2));
    }

    @Test
    void quantilesAndTariffsAreValidatedToo() {
        FittedModel quantile = RATESMITH.fit(ModelSpec.of("size ~ age").tau(0.9), BOOK);
        Node level = Validation.of(quantile, BOOK)
                .summary()
                .get("quantiles")
                .asList()
                .get(0);
        assertClose(
                600 * level.get("pinball_loss").asNumber(),
                column(quantile.summary().get("quantiles"), "objective")[0],
                1e-12);
        assertThat(level.get("coverage").asNumber()).isBetween(0.9, 0.904);
        assertThat(column(Validation.of(quantile, BOOK).summary(RATESMITH, 5, 1).get("quantiles"), "pinball_loss")[0])
                .isGreaterThan(level.get("pinball_loss").asNumber());

        Analysis analysis = Study.of(Map.of(
                        Role.FREQUENCY,
                        COUNTS,
                        Role.SEVERITY,
                        ModelSpec.of("loss ~ zone").family("gamma").exposure("claims")))
                .price(RATESMITH, BOOK);
        Validation validation = Validation.of(analysis.tariff(), BOOK);
        assertClose(
                validation.summary().get("expected").asNumber(),
                analysis.totals().modelled(),
                1e-12);
        assertThat(validation.summary(RATESMITH, 5, 1).get("gini").asNumber())
                .isLessThan(validation.summary().get("gini").asNumber());
    }

    @Test
    void comparisonRanksOnlyModelsOfTheSameRows() {
        Map<String, Scorer> models =
                new LinkedHashMap<>(Map.of("flat", fit(COUNTS.with(Formula.parse("claims ~ 1")), BOOK)));
        models.put("zoned", fit(COUNTS.with(Formula.parse("claims ~ fuel")), BOOK));
        Node same = Comparison.of(models, BOOK, Scoring.DEFAULT).summary(List.of("fuel"));
        assertThat(column(same.get("models"), "aic")).hasSize(2);
        Node diesel = same.get("along").asList().get(0).get("levels").asList().get(0);
        assertClose(
                diesel.get("differences").asNumbers()[0],
                diesel.get("actual_rate").asNumber() / diesel.get("rates").asNumbers()[0] - 1,
                1e-7);
        Node bands = same.get("double_lift").asList().get(0).get("levels");
        assertClose(column(bands, "other_rate"), column(bands, "actual_rate"), 1e-9);

        models.put("young", fit(COUNTS.where("age < 50"), BOOK));
        Node mixed = Comparison.of(models, BOOK, Scoring.DEFAULT).summary(List.of());
        assertThat(mixed.get("models").asList())
                .noneMatch(model -> model.find("aic").isPresent());
        assertThat(mixed.get("warnings").toString()).contains("not fitted on the same rows");
        models.put("sizes", fit(ModelSpec.of("size ~ zone"), BOOK));
        assertThatThrownBy(() -> Comparison.of(models, BOOK, Scoring.DEFAULT)).hasMessageContaining("another response");
    }

    @Property(tries = 10, seed = "1")
    void measuresDependNeitherOnRowOrderNorOnRepetition(@ForAll long seed) {
        Table table = Simulated.portfolio(seed, 800, 3);
        MeanModel model = fit(Simulated.Family.BINOMIAL.spec(Simulated.FORMULA), table);
        Node plain = Validation.of(model, table).summary();
        Node mixed = Validation.of(
                        model,
                        table.select(Arrays.stream(Simulated.shuffled(1600, seed))
                                .map(row -> row / 2)
                                .toArray()))
                .summary();
        Stream.of("gini", "auc")
                .forEach(key ->
                        assertClose(mixed.get(key).asNumber(), plain.get(key).asNumber(), 1e-12));
        // For events without exposure, Gini = (2·AUC - 1)(1 - event rate).
        assertClose(
                plain.get("gini").asNumber(),
                (2 * plain.get("auc").asNumber() - 1) * (1 - plain.get("actual").asNumber() / 800),
                1e-10);
    }

    @Test
    void exploreGivesOneWayAndTwoWayTables() {
        Table book = Table.of(
                Column.ofTexts("a", List.of("x", "x", "y", "x")),
                Column.ofNumbers("b", 1, 2, 1, 1),
                Column.ofNumbers("years", 2, 2, 1, 4),
                Column.ofNumbers("n", 1, 0, 2, 1),
                Column.ofNumbers("paid", 100, 0, 600, 500));
        Node summary = Exploration.of(book, "years", "n", Optional.of("paid"), Notices.of(true))
                .summary(List.of("a", "b"));
        assertThat(column(Fixtures.named(summary.get("tables"), "a").get("levels"), "frequency"))
                .containsExactly(0.25, 2);
        assertThat(column(Fixtures.named(summary.get("tables"), "a:b").get("levels"), "pure_premium"))
                .containsExactly(100, 0, 600);
        assertThat(column(summary.get("claim_size").get("quantiles"), "size")).startsWith(100, 100, 300, 300, 500);
        assertAsR(
                Exploration.of(BOOK, "years", "claims", Optional.empty(), Notices.of(true))
                        .summary(List.of())
                        .get("overdispersion")
                        .get("statistic"),
                "overdispersion");
    }
}
