package io.ratesmith.glm;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.MeanModel.Residual;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every family and link against R (see glm.R), and the casco tables against the theses that print them. */
class GlmReferenceTest {
    static Stream<Named<Node>> cases() {
        return Fixtures.cases("glm.json");
    }

    @ParameterizedTest
    @MethodSource("cases")
    void agreesWithR(Node expected) {
        MeanModel model = Fixtures.fit(ModelSpec.load(expected.get("spec")), BOOK);
        // An estimated parameter is found to about 1e-5, on either side.
        boolean searched = expected.find("parameter").isPresent()
                && !expected.get("name").asText().contains("=");
        double tolerance = searched ? 2e-4 : 2e-6;
        expected.find("parameter")
                .ifPresent(parameter -> parameter
                        .asFields()
                        .forEach((name, value) ->
                                assertClose(model.distribution().parameters().get(name), value.asNumber(), 2e-5)));

        List<String> names = expected.get("names").asTexts();
        assertThat(model.coefficients()).extracting(Coefficient::name).containsExactlyInAnyOrderElementsOf(names);
        for (Coefficient coefficient : model.coefficients()) {
            int at = names.indexOf(coefficient.name());
            double error = expected.get("std_error").asNumbers()[at];
            assertThat(coefficient.estimate())
                    .isCloseTo(expected.get("estimate").asNumbers()[at], within(tolerance * error));
            assertClose(coefficient.stdError(), error, tolerance);
            assertThat(coefficient.pValue()).isCloseTo(expected.get("p_value").asNumbers()[at], within(tolerance));
        }

        FitStatistics statistics = model.statistics();
        assertClose(statistics.deviance(), expected.get("deviance").asNumber(), searched ? tolerance : 1e-10);
        assertClose(statistics.nullDeviance(), expected.get("null_deviance").asNumber(), searched ? tolerance : 1e-10);
        assertClose(statistics.dispersion(), expected.get("dispersion").asNumber(), tolerance);
        assertThat(statistics.logLikelihood())
                .isCloseTo(expected.get("log_likelihood").asNumberOrNaN(), within(1e-6));

        Table some = BOOK.select(
                expected.get("rows").asList().stream().mapToInt(Node::asInt).toArray());
        Predictions predictions = model.predict(some, Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS));
        assertClose(predictions.values(), expected.get("prediction").asNumbers(), tolerance);
        assertClose(
                predictions.column("std_error"),
                expected.get("prediction_error").asNumbers(),
                tolerance);
        Map.of(
                        "response",
                        Residual.RESPONSE,
                        "pearson",
                        Residual.PEARSON,
                        "deviance_residual",
                        Residual.DEVIANCE,
                        "anscombe",
                        Residual.ANSCOMBE)
                .forEach((key, kind) -> assertClose(
                        model.residuals(some, kind, false, Scoring.DEFAULT),
                        expected.get(key).asNumbers(),
                        10 * tolerance));
        assertClose(
                model.residuals(some, Residual.DEVIANCE, true, Scoring.DEFAULT),
                expected.get("standardised_deviance").asNumbers(),
                10 * tolerance);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aLoadedModelPredictsTheSameBits(Node reference) {
        MeanModel model = Fixtures.fit(ModelSpec.load(reference.get("spec")), BOOK);

        FittedModel loaded = Fixtures.reloaded(model);
        Scoring withErrors = Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS);
        for (String column : List.of("prediction", "std_error")) {
            assertThat(loaded.predict(BOOK, withErrors).column(column))
                    .containsExactly(model.predict(BOOK, withErrors).column(column));
        }
        assertThat(loaded.summary()).isEqualTo(model.summary());
        assertThat(loaded.provenance()).isEqualTo(model.provenance());
        assertThat(loaded.save().toString()).doesNotContain("io.ratesmith");
    }

    // Karadağ (2014), tables 5.1 and 5.2.
    @Test
    void cascoFrequency() {
        MeanModel model = Fixtures.fit(
                ModelSpec.of("claims ~ age + city + sex + engine")
                        .family("poisson")
                        .exposure("policies"),
                Fixtures.table("casco_classes.csv"));
        Node young = Fixtures.named(model.summary().get("coefficients"), "age[young]");
        assertThat(young.get("estimate").asNumber()).isCloseTo(0.327829, within(1e-6));
        assertThat(young.get("std_error").asNumber()).isCloseTo(0.014405, within(1e-6));
        assertThat(model.statistics().aic()).isCloseTo(464.8009, within(1e-4));
        assertThat(model.statistics().bic()).isCloseTo(475.8855, within(1e-4));
        Estimate effect = model.effects().get(0).lines().stream()
                .filter(line -> line.level().equals("young"))
                .findFirst()
                .orElseThrow()
                .estimate();
        assertThat(effect.upper()).isCloseTo(0.327829 + 1.959964 * 0.014405, within(3e-6));
    }

    // Uysal (2024), table 4.6.
    @Test
    void cascoIncidence() {
        Node coefficients = Fixtures.fit(
                        ModelSpec.of("policies_with_claim ~ factor(bonus_step, base=0) + city")
                                .family("binomial")
                                .trials("policies"),
                        Fixtures.table("casco_incidence.csv"))
                .summary()
                .get("coefficients");
        assertThat(Fixtures.named(coefficients, "bonus_step[1]").get("estimate").asNumber())
                .isCloseTo(0.1838, within(1e-4));
        assertThat(Fixtures.named(coefficients, "city[İstanbul]")
                        .get("estimate")
                        .asNumber())
                .isCloseTo(0.7557, within(1e-4));
    }

    // Closed form: with one column, the standardised Gaussian ridge slope is the least-squares slope over 1 + λ.
    @Test
    void ridgeShrinksByItsClosedForm() {
        ModelSpec spec = ModelSpec.of("size ~ age");
        double plain = Fixtures.fit(spec, BOOK).coefficients().get(1).estimate();
        MeanModel ridge = Fixtures.fit(spec.penalty("ridge(lambda=0.5)"), BOOK);
        assertClose(ridge.coefficients().get(1).estimate(), plain / 1.5, 1e-10);
        assertClose(ridge.statistics().edf(), 1 + 1 / 1.5, 1e-10);
    }
}
