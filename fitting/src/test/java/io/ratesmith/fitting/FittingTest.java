package io.ratesmith.fitting;

import static io.ratesmith.fitting.Engine.EXPECTED;
import static io.ratesmith.fitting.Engine.RATESMITH;
import static io.ratesmith.fitting.Engine.counts;
import static io.ratesmith.fitting.Engine.request;
import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Significance;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engine for one linear predictor, against R and mgcv (see engine.R) and closed forms. */
class FittingTest {
    private static Fit fit(ModelSpec spec) {
        return Fitting.of(request(spec)).fit();
    }

    private static double[] predictions(Fit fit) {
        return fit.model().predict(BOOK).values();
    }

    @ParameterizedTest
    @CsvSource({"REML, graduated_reml", "GCV, graduated_gcv"})
    void aTermsOwnPenaltyGetsTheSmoothnessOfMgcv(Smoothing criterion, String reference) {
        Node expected = EXPECTED.get(reference);
        MeanModel model = Fitting.of(request(ModelSpec.of("log(size) ~ zone + graduated(age)")))
                .fit(criterion)
                .model();
        assertClose(
                model.tuning().smooths().get(0).lambdas().get(0),
                expected.get("lambda").asNumber(),
                2e-3);
        assertClose(model.statistics().edf(), expected.get("edf").asNumber(), 2e-4);
        MeanModel loaded = RATESMITH.load(model.save()).as(MeanModel.class);
        assertClose(
                loaded.predict(BOOK.select(0, 1, 2, 3, 4)).values(),
                expected.get("fitted").asNumbers(),
                1e-5);
        assertThat(loaded.tuning()).isEqualTo(model.tuning());
        assertThat(loaded.coefficients()).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"zone * fuel + log(value)", "zone + graduated(age)"})
    void partitionsGiveTheFitOfOneTable(String terms) {
        ModelSpec spec = counts(terms).family("negative-binomial").where("value > 0.5");
        assertClose(predictions(Fitting.of(Engine.partitioned(spec)).fit()), predictions(fit(spec)), 1e-6);
    }

    @Test
    void scoreTestsAreRaos() {
        Significance factor = fit(counts("age")).scoreTest("zone");
        assertClose(factor.statistic(), EXPECTED.get("rao_factor").asNumber(), 1e-6);
        assertThat(factor.df()).isEqualTo(3);
        assertClose(factor.pValue(), ChiSquaredDistribution.of(3).survivalProbability(factor.statistic()), 1e-12);
        assertClose(
                fit(counts("zone + fuel")).scoreTest("zone:fuel").statistic(),
                EXPECTED.get("rao_interaction").asNumber(),
                1e-6);
        assertClose(
                fit(ModelSpec.of("size ~ zone").family("gamma"))
                        .scoreTest("value")
                        .statistic(),
                EXPECTED.get("rao_gamma").asNumber(),
                1e-6);
    }

    @Test
    void aCandidateThatAddsNothingHasNoPValue() {
        assertThat(fit(counts("zone + graduated(age)"))
                        .scoreTest("I(zone == \"west\")")
                        .pValue())
                .isNaN();
    }

    @Test
    void aCandidateThatRecodesTheFitIsRefused() {
        assertThatThrownBy(() -> fit(counts("zone:fuel")).scoreTest("zone"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Refit");
    }

    @ParameterizedTest
    @CsvSource({
        "poisson, zone + age, fuel",
        "negative-binomial, zone + graduated(age), fuel",
        "poisson, zone, graduated(age)",
        "poisson, zone:fuel, zone"
    })
    void aWarmRefitEndsWhereAColdOneDoes(String family, String terms, String added) {
        Fit smaller = fit(counts(terms).family(family));
        Fit larger = smaller.plus(added);
        assertClose(
                predictions(larger),
                predictions(fit(counts(terms + " + " + added).family(family))),
                1e-4);
        assertClose(predictions(larger.minus(added)), predictions(smaller), 1e-4);
    }

    @Test
    void aWarmRefitTakesFewerSteps() {
        String terms = "zone + band(age, 25, 40, 60) + log(value)";
        assertThat(fit(counts(terms)).plus("fuel").model().statistics().iterations())
                .isLessThan(fit(counts(terms + " + fuel")).model().statistics().iterations());
    }

    @Test
    void sumsAreThoseOfTheRows() {
        Fitting fitting = Fitting.of(Engine.partitioned(counts("zone")));
        double[] totals = fitting.sums((design, means, weights, offsets) -> design.transposeTimes(weights));
        assertClose(
                totals[fitting.predictor().start(0)],
                Arrays.stream(BOOK.column("years").numbers()).sum(),
                1e-12);
    }

    @Test
    void aModelWithoutInferenceHasNoErrorsAndSaysSo() {
        Fitting fitting = Fitting.of(request(counts("fuel")));
        MeanModel model = RATESMITH
                .load(fitting.withoutInference(new double[] {Math.log(0.5), Math.log(3)}, 1)
                        .save())
                .as(MeanModel.class);
        Predictions predictions = model.predict(
                BOOK, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT).with(Scoring.Setting.STANDARD_ERRORS));
        assertClose(Arrays.stream(predictions.values()).distinct().sorted().toArray(), new double[] {0.5, 1.5}, 1e-12);
        assertThat(Arrays.stream(predictions.column(Predictions.STD_ERROR)).allMatch(Double::isNaN))
                .isTrue();
        assertThat(predictions.diagnostics()).extracting(Diagnostic::reason).containsExactly(Reason.DOUBTFUL_ERRORS);
        assertThatThrownBy(() -> fitting.withoutInference(new double[] {0, Double.NaN}, 1))
                .isInstanceOf(IllegalArgumentException.class);
        Fitting penalised = Fitting.of(request(counts("graduated(age)")));
        assertThatThrownBy(() -> penalised.withoutInference(penalised.start(), 1))
                .hasMessageContaining("needs the likelihood");
    }

    @Test
    void aConstantResponseGetsAWarning() {
        Table table = Table.of(Column.ofNumbers("y", 2, 2, 2, 2), Column.ofNumbers("x", 1, 2, 3, 5));
        assertThat(RATESMITH.fit(ModelSpec.of("y ~ x").family("poisson"), table).diagnostics())
                .extracting(Diagnostic::reason)
                .containsExactly(Reason.TOO_LITTLE_DATA);
    }

    @Test
    void aListenerHearsTheStagesAndCanCancel() {
        Set<String> stages = new LinkedHashSet<>();
        RATESMITH
                .withProgress((stage, done, total) -> stages.add(stage))
                .withThreads(1)
                .fit(counts("graduated(age)"), BOOK);
        assertThat(stages).containsExactly("settling terms", "choosing smoothness");
        Ratesmith interrupting = RATESMITH.withProgress(
                (stage, done, total) -> Thread.currentThread().interrupt());
        assertThatThrownBy(() -> interrupting.fit(counts("zone"), BOOK)).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
