package io.ratesmith.glm;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.formula.Expression;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Powers of a calendar year. Expected values are from R 4.2.2's glm on book.csv, with the year centred at 2020. */
class NearAliasesTest {
    private static final Table BOOK = Fixtures.BOOK.with(
            Expression.parse("2018 + age %% 5").evaluate(Fixtures.BOOK).named("year"));

    private static MeanModel fit(String terms) {
        return Fixtures.fit(ModelSpec.of("claims ~ " + terms).family("poisson"), BOOK);
    }

    @ParameterizedTest
    @CsvSource({
        "year + I(year^2) + I(year^3), 1417.782853, 4",
        "zone * (year + I(year^2)), 1375.615872, 12",
        "zone * (year + I(year^2) + I(year^3)), 1371.406118, 16"
    })
    void everyTermIsKept(String terms, double deviance, double edf) {
        MeanModel model = fit(terms);
        assertClose(model.statistics().deviance(), deviance, 1e-9);
        assertThat(model.statistics().edf()).isEqualTo(edf);
    }

    @Test
    void coefficientsAndPredictionsSurviveAFile() {

        MeanModel model = Fixtures.reloaded(fit("year + I(year^2) + I(year^3)")).as(MeanModel.class);
        Coefficient cube = model.coefficients().get(3);
        assertClose(
                new double[] {cube.estimate(), cube.stdError()}, new double[] {-0.03357130739, 0.01879610871}, 1e-7);
        Predictions predictions =
                model.predict(BOOK.select(0, 1), Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS));
        assertClose(predictions.values(), new double[] {1.857615891, 1.583120405}, 1e-8);
        assertClose(predictions.column(Predictions.STD_ERROR), new double[] {0.1081946928, 0.1108482453}, 1e-7);
    }

    // Five years hold a quartic, which is then the same as a factor.
    @Test
    void aTrueAliasIsStillDropped() {
        MeanModel model = fit("year + I(year^2) + I(year^3) + I(year^4) + I(year^5) + I(3 * year)");
        assertThat(model.statistics().edf()).isEqualTo(5);
        assertClose(
                model.statistics().deviance(), fit("factor(year)").statistics().deviance(), 1e-8);
    }
}
