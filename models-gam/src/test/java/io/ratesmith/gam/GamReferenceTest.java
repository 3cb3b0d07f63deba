package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against mgcv (see gam.R) and a dense smoothing spline (see smoothing.R). */
class GamReferenceTest {
    private static final Scoring WITH_ERRORS = Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS);

    // The last age lies beyond the data.
    private static final Table NEW = Table.of(
            Column.ofTexts("zone", Collections.nCopies(4, "north")),
            Column.ofTexts("fuel", List.of("petrol", "diesel", "petrol", "diesel")),
            Column.ofNumbers("age", 19, 33.5, 61, 95),
            Column.ofNumbers("value", 1, 0.4, 2.2, 1.3),
            Column.ofNumbers("years", 1, 1, 1, 1),
            Column.ofNumbers("trials", 10, 10, 10, 10));

    static Stream<Named<Node>> cases() {
        return Fixtures.cases("gam.json");
    }

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    // Outside the Gaussian family, mgcv's outer iteration and our performance iteration differ a little.
    @ParameterizedTest
    @MethodSource("cases")
    void agreesWithMgcv(Node expected) {
        MeanModel model = fit(ModelSpec.load(expected.get("spec")), BOOK);
        double tolerance = expected.get("tolerance").asNumber();
        assertClose(model.statistics().deviance(), expected.get("deviance").asNumber(), tolerance / 10);
        assertClose(model.statistics().edf(), expected.get("edf").asNumber(), tolerance);
        Predictions predictions = model.predict(NEW, WITH_ERRORS);
        assertClose(predictions.values(), expected.get("prediction").asNumbers(), tolerance);
        assertClose(predictions.column("std_error"), expected.get("std_error").asNumbers(), 2 * tolerance);
        assertThat(predictions.warnings())
                .singleElement()
                .asString()
                .contains("row 4", "extrapolated 1 row", "18 to 80");

        List<Node> smooths = model.summary().get("smooths").asList();
        for (int i = 0; i < smooths.size(); i++) {
            assertThat(smooths.get(i).get("edf").asNumber())
                    .isCloseTo(expected.get("smooth_edf").asNumbers()[i], within(10 * tolerance));
            // mgcv tests a curve at a fractional rank, and we at the nearest whole one. For a random effect it
            // uses a weighted sum of chi-squares, and we the mixture for a variance on its boundary.
            double theirs = expected.get("p_value").asNumbers()[i];
            double ours = smooths.get(i).get("p_value").asNumber();
            if (theirs < 1e-5) {
                assertThat(ours).isLessThan(1e-6);
            } else {
                assertClose(ours, theirs, smooths.get(i).find("std_deviation").isPresent() ? 0.3 : 0.15);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void backfittingAndALoadedModelGiveTheSame(Node reference) {
        ModelSpec spec = ModelSpec.load(reference.get("spec"));
        MeanModel model = fit(spec, BOOK);

        FittedModel loaded = Fixtures.reloaded(model);
        assertThat(loaded.predict(NEW, WITH_ERRORS).column("std_error"))
                .containsExactly(model.predict(NEW, WITH_ERRORS).column("std_error"));
        assertThat(loaded.predict(NEW).values())
                .containsExactly(model.predict(NEW).values());
        assertThat(loaded.summary()).isEqualTo(model.summary());
        assertClose(
                fit(spec.with("solver", "backfitting"), BOOK).predict(NEW).values(),
                model.predict(NEW).values(),
                1e-7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"loocv", "lcurve"})
    void choosesLambdaAsADenseSplineDoes(String criterion) {
        Node summary =
                fit(counts("s(age, bs=ss)").with("smoothing", criterion), BOOK).summary();
        double lambda = summary.get("smooths").asList().get(0).get("lambda").asNumber();
        assertClose(lambda, Fixtures.json("smoothing.json").get(criterion).asNumber(), 0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reml", "gcv", "loocv", "lcurve"})
    void everyCriterionServesSeveralCurvesAndLeavesItsTrace(String criterion) {
        ModelSpec spec = ModelSpec.of("lapses ~ s(age, by=fuel) + fuel + s(round_value, k=6) + s(zone, bs=re)")
                .family("binomial")
                .trials("trials");
        Table table =
                BOOK.with(Expression.parse("floor(10 * value)").evaluate(BOOK).named("round_value"));
        List<Node> traces = fit(spec.with("smoothing", criterion), table)
                .summary()
                .get("traces")
                .asList();
        assertThat(traces)
                .extracting(trace -> trace.get("name").asText())
                .containsExactly("s(age):fuel[diesel]", "s(age):fuel[petrol]", "s(round_value)", "s(zone)");
        Node petrol = traces.get(1);
        double lowest = petrol.get("lambda")
                .asNumbers()[Vectors.largest(Vectors.times(petrol.get("value").asNumbers(), -1))];
        assertThat(Math.log(lowest / petrol.get("chosen").asNumber())).isCloseTo(0, within(1.5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s(trials, k=40)                    | k was lowered from 40 to 28
            s(age) + s(I(age + trials / 9))    | concurvity
            s(age, by=fuel)                    | Add factor(fuel)
            s(any) + age                       | lowered from 10 to 2
            """)
    void warns(String terms, String warning) {
        assertThat(fit(ModelSpec.of("size ~ " + terms).family("gamma"), BOOK).warnings())
                .anyMatch(text -> text.contains(warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s(zone)            | "zone" holds text
            s(I(age * 0))      | is constant
            s(age, value)      | Use te()
            s(age, bs=tp)      | no basis "tp"
            s(age, k=2.5)      | Give a number at least 3
            s(age):zone        | by=
            te(age, value, by=size) | above the limit
            """)
    void refuses(String terms, String message) {
        assertThatThrownBy(() -> fit(counts(terms), BOOK))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    // The cube of a gamma has a tail under which the observed Hessian of these families is not positive.
    @ParameterizedTest
    @ValueSource(strings = {"inverse-gaussian", "gaussian", "gamma"})
    void heavyTailsConverge(String family) {
        ModelSpec spec =
                ModelSpec.of("I(size^3) ~ s(trials) + s(years)").family(family).link("log");
        MeanModel model = fit(spec, BOOK);
        assertThat(model.statistics().deviance()).isLessThan(model.statistics().nullDeviance());
        assertThat(fit(spec.with("smoothing", "reml-pearson"), BOOK)
                        .statistics()
                        .edf())
                .isBetween(2.99, 19.0);
    }

    @Test
    void aGlmRefusesASmoothRatherThanLeaveItUnpenalised() {
        assertThatThrownBy(() -> fit(counts("s(age)").with("model", "glm"), BOOK))
                .hasMessageContaining("needs the gam model");
    }
}
