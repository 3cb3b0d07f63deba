package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.fitting.JointFit;
import io.ratesmith.fitting.JointFitting;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cyclic splines, and curves in several predictors, against mgcv (see engine.R). */
class CurvesTest {
    private static final Node EXPECTED = Fixtures.json("engine.json");
    private static final Table MONTHS =
            BOOK.with(Expression.parse("age %% 12 + 1").evaluate(BOOK).named("month"));

    private static MeanModel cycle(String term) {
        double[] months = MONTHS.column("month").numbers();
        double[] wave = BOOK.column("size").numbers();
        Arrays.setAll(wave, row -> Math.log(wave[row]) + Math.sin(2 * Math.PI * months[row] / 12));
        return Fixtures.fit(ModelSpec.of("wave ~ " + term), MONTHS.with(Column.ofNumbers("wave", wave)));
    }

    @Test
    void aCyclicSplineIsThatOfMgcvInEveryPeriod() {
        MeanModel model =
                cycle(SmoothSpec.curve("month").cyclic(12).knots(7).expression().toString());
        assertClose(model.statistics().edf(), EXPECTED.get("cycle").get("edf").asNumber(), 1e-4);
        for (int shift : new int[] {0, -12, 24}) {
            Predictions predictions = Fixtures.reloaded(model)
                    .predict(Table.of(Column.ofNumbers("month", 1 + shift, 3.5 + shift, 9 + shift, 12 + shift)));
            assertClose(
                    predictions.values(), EXPECTED.get("cycle").get("fitted").asNumbers(), 1e-5);
            assertThat(predictions.warnings()).isEmpty();
        }
        assertThat(model.effects().get(0).lines())
                .extracting(Effect.Line::level)
                .startsWith("1")
                .endsWith("12");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s(month, bs=cc) | period is missing",
                "s(month, bs=cc, period=12, k=3) | k of 4 or more",
                "s(month, period=12) | unknown argument"
            })
    void aCycleThatCannotBeMadeIsRefused(String term, String message) {
        assertThatThrownBy(() -> cycle(term)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    // mgcv's outer iteration also allows for the change of the weights with λ, which moves these in their third digit.
    @Test
    void eachOfSeveralPredictorsGetsItsOwnSmoothness() {
        Node expected = EXPECTED.get("spread");
        ModelSpec spec = ModelSpec.of("log(size) ~ s(value, bs=cr, k=6)");
        PartitionedRequest request = Fixtures.RATESMITH.request(spec, List.of(BOOK));
        JointFit fit = JointFitting.of(request.with(spec.with("spread", "~ s(age, bs=cr, k=5)")))
                .fit(new Spread());
        Table first = BOOK.select(0, 1, 2, 3, 4);
        assertClose(
                fit.predict(0, first, Scoring.DEFAULT).values(),
                expected.get("means").asNumbers(),
                1e-3);
        assertClose(
                fit.predict(1, first, Scoring.DEFAULT).values(),
                expected.get("log_deviations").asNumbers(),
                1e-2);
        assertClose(
                fit.tuning(0).smooths().get(0).edf()
                        + fit.tuning(1).smooths().get(0).edf()
                        + 2,
                expected.get("edf").asNumber(),
                2e-2);
    }

    private record Spread() implements JointLikelihood {
        @Override
        public double[] start(double mean) {
            return new double[] {mean, 0};
        }

        @Override
        public double logLikelihood(double y, double volume, double[] predictors) {
            return -predictors[1] - Math.pow((y - predictors[0]) / Math.exp(predictors[1]), 2) / 2;
        }
    }
}
