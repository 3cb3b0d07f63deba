package io.ratesmith.distributional;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.PartitionedModel;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Against pscl, MASS, survival, mgcv and R's general optimiser; see families.R. */
class AgainstRTest {
    private static final Table ROWS = Fixtures.table("families.csv");
    private static final Table FIRST = ROWS.select(0, 1, 2, 3, 4);
    private static final Node EXPECTED = Fixtures.json("families.json");

    static Stream<Named<Node>> cases() {
        return EXPECTED.get("cases").asList().stream()
                .map(one -> Named.of(one.get("name").asText(), one));
    }

    private static List<Coefficient> coefficients(FittedModel model) {
        if (model instanceof OrdinalModel ordinal) {
            return ordinal.coefficients();
        }
        MeanModel mean = model.as(MeanModel.class);
        return Stream.concat(Stream.of(mean), mean.further().values().stream())
                .flatMap(one -> one.coefficients().stream())
                .toList();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aSavedModelHasTheFiguresOfR(Node expected) {
        FittedModel model = Fixtures.reloaded(RATESMITH.fit(ModelSpec.load(expected.get("spec")), ROWS));
        List<Coefficient> all = coefficients(model);
        assertClose(
                model.summary().get("log_likelihood").asNumber(),
                expected.get("log_likelihood").asNumber(),
                1e-9);
        assertThat(all.stream().mapToDouble(Coefficient::estimate).toArray())
                .containsExactly(expected.get("estimates").asNumbers(), within(2e-5));
        assertClose(
                all.stream().mapToDouble(Coefficient::stdError).toArray(),
                expected.get("errors").asNumbers(),
                1e-3);
        assertClose(model.predict(FIRST).values(), expected.get("predictions").asNumbers(), 1e-5);
        expected.find("parameters")
                .map(Node::asFields)
                .orElse(Map.of())
                .forEach((name, value) ->
                        assertClose(model.summary().get("parameters").get(name).asNumber(), value.asNumber(), 1e-4));
        assertThat(model.warnings()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void partitionsGiveTheSameFit(Node expected) {
        ModelSpec spec = ModelSpec.load(expected.get("spec"));
        List<Table> partitions = List.of(
                ROWS.select(0),
                ROWS.select(new int[0]),
                ROWS.select(IntStream.range(1, 900).toArray()));
        FittedModel model = ((PartitionedModel) RATESMITH.modelFor(spec)).fit(RATESMITH.request(spec, partitions));
        assertClose(model.predict(FIRST).values(), expected.get("predictions").asNumbers(), 1e-5);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theRowsOwnFamiliesGiveTheLikelihood(Node expected) {
        ModelSpec spec = ModelSpec.load(expected.get("spec"));
        FittedModel fitted = RATESMITH.fit(spec, ROWS);
        double[] y = spec.formula().response().numbers(ROWS).numbers();
        double[] weights =
                spec.option("weights").isPresent() ? ROWS.column("weight").numbers() : Vectors.filled(y.length, 1);
        IntToDoubleFunction ofRow;
        if (fitted instanceof MeanModel model) {
            double[] means = model.predict(ROWS).values();
            List<RowFamily> families = model.rowFamilies(ROWS, Scoring.DEFAULT);
            ofRow = row -> families.get(row)
                    .distribution()
                    .logLikelihood(
                            y[row], means[row], weights[row], families.get(row).dispersion());
        } else {
            double[][] probabilities = fitted.as(OrdinalModel.class).probabilities(ROWS, Scoring.DEFAULT);
            ofRow = row -> weights[row] * Math.log(probabilities[(int) y[row] - 1][row]);
        }
        assertClose(
                IntStream.range(0, y.length).mapToDouble(ofRow).sum(),
                expected.get("log_likelihood").asNumber(),
                1e-9);
    }

    // mgcv's outer iteration also allows for the change of the weights with λ, which moves these in their second digit.
    @Test
    void aCurveInTheDispersionIsThatOfMgcv() {
        Node expected = EXPECTED.get("curved_spread");
        MeanModel spread = Fixtures.fit(
                        ModelSpec.of("size ~ x + zone").family("gamma").dispersion("~ s(z, bs=cr, k=8)"), ROWS)
                .further()
                .get(MeanModel.Further.DISPERSION);
        assertClose(spread.tuning().smooths().get(0).edf(), expected.get("edf").asNumber(), 2e-2);
        assertThat(spread.tuning().smooths().get(0).test().pValue()).isLessThan(1e-10);
        assertThat(Arrays.stream(spread.predict(FIRST).values()).map(Math::log).toArray())
                .containsExactly(expected.get("log_dispersions").asNumbers(), within(5e-3));
    }

    // mgcv takes the thresholds as smoothing parameters, and so estimates them by REML.
    @Test
    void aCurveInTheOddsIsThatOfMgcv() {
        Node expected = EXPECTED.get("curved_grade");
        FittedModel model = RATESMITH.fit(
                ModelSpec.of("grade ~ x + zone + s(z, bs=cr, k=8)").with("model", "ordinal"), ROWS);
        assertClose(
                model.summary().get("smooths").asList().get(0).get("edf").asNumber(),
                expected.get("edf").asNumber(),
                2e-2);
        assertThat(model.predict(FIRST).column("probability_1"))
                .containsExactly(expected.get("lowest").asNumbers(), within(5e-3));
    }

    // Without terms, the fitted mean of a zero-inflated Poisson is the average count, with the variance Var(Y)/n.
    @Test
    void theErrorOfAMeanAllowsForBothPredictors() {
        MeanModel model = Fixtures.fit(ModelSpec.of("claims ~ 1").zero("~ 1"), ROWS);
        double mean = Vectors.sum(ROWS.column("claims").numbers()) / 900;
        double variance = model.distribution().variance(mean) / 900;
        Predictions predictions = model.predict(FIRST, Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS));
        assertClose(predictions.values()[0], mean, 1e-9);
        assertClose(predictions.column(Predictions.STD_ERROR)[0], Math.sqrt(variance), 1e-7);
        assertClose(model.varianceOfSum(FIRST, Vectors.filled(5, 2), Scoring.DEFAULT), 100 * variance, 1e-7);
        assertClose(
                model.residuals(FIRST, MeanModel.Residual.PEARSON, true, Scoring.DEFAULT)[0],
                (ROWS.column("claims").number(0) - mean) / Math.sqrt(899 * variance),
                1e-7);
    }

    // Var(η + σ²/2) = σ²/n + σ⁴/2n.
    @Test
    void theErrorOfALognormalMeanAllowsForSigma() {
        MeanModel model = Fixtures.fit(ModelSpec.of("size ~ 1").family("lognormal"), ROWS);
        double variance =
                Math.pow(model.summary().get("parameters").get("sigma").asNumber(), 2);
        double error = Math.sqrt((variance + variance * variance / 2) / 900);
        Predictions predictions = model.predict(FIRST, Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS));
        assertClose(model.base().stdError(), error, 1e-7);
        assertClose(Math.exp(model.base().value()), predictions.values()[0], 1e-12);
        assertClose(predictions.column(Predictions.STD_ERROR)[0], predictions.values()[0] * error, 1e-7);
    }
}
