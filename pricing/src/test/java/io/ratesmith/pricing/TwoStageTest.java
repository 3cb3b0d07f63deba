package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TwoStageTest {
    private static Study study(String terms, double level) {
        return Study.of(Map.of(
                        Role.INCIDENCE, ModelSpec.of("any ~ " + terms).family("binomial"),
                        Role.SEVERITY, ModelSpec.of("loss ~ " + terms).family("gamma")))
                .quantile(ModelSpec.of("log(loss) ~ " + terms), level)
                .premium(Premium.of("quantile").loading(0.1));
    }

    // With one factor, both stages together give each zone's sample quantile of the yearly loss, zeros included.
    @ParameterizedTest
    @ValueSource(doubles = {0.9137, 0.4137})
    void oneFactorGivesTheSampleQuantile(double level) {
        Analysis analysis = study("zone", level).price(RATESMITH, BOOK);
        Predictions premiums = Tariff.load(RATESMITH, analysis.tariff().save()).predict(BOOK);
        int zeros = 0;
        for (int row = 0; row < BOOK.rowCount(); row++) {
            String zone = BOOK.column("zone").text(row);
            double[] losses = IntStream.range(0, BOOK.rowCount())
                    .filter(other -> BOOK.column("zone").text(other).equals(zone))
                    .mapToDouble(BOOK.column("loss")::number)
                    .sorted()
                    .toArray();
            double quantile = losses[(int) (level * losses.length)];
            zeros += quantile == 0 ? 1 : 0;
            assertClose(premiums.column("quantile")[row], quantile, 1e-10);
            assertClose(
                    premiums.column("premium")[row], 0.9 * Vectors.sum(losses) / losses.length + 0.1 * quantile, 1e-8);
        }
        String said = "The quantile is 0 for " + zeros + " policies";
        assertThat(zeros > 0).isEqualTo(level < 0.5);
        assertThat(analysis.warnings().stream().anyMatch(warning -> warning.contains(said)))
                .isEqualTo(level < 0.5);
    }

    @Test
    void continuousCovariatesUseAGridAndStateItsError() {
        Analysis analysis = study("log(value) + age", 0.9).price(RATESMITH, BOOK);
        double stated = analysis.summary()
                .get("quantile")
                .get("interpolation")
                .get("largest_error")
                .asNumber();
        assertThat(stated).isLessThan(0.05);
        assertThat(analysis.warnings()).anyMatch(warning -> warning.contains("interpolated"));
        for (int row = 0; row < 5; row++) {
            double own = 1 - 0.1 / analysis.premiums().column("claim_probability")[row];
            FittedModel exact = RATESMITH.fit(
                    ModelSpec.of("log(loss) ~ log(value) + age").tau(own).where("any == 1"), BOOK);
            assertClose(
                    analysis.premiums().column("quantile")[row],
                    Math.exp(exact.predict(BOOK).values()[row]),
                    2 * stated + 1e-9);
        }
    }

    @Test
    void saysWhenAPrincipleDoesNotExist() {
        assertThatThrownBy(() -> study("zone", 0.9)
                        .premium(Premium.of("exponential").loading(0.1))
                        .price(RATESMITH, BOOK))
                .hasMessageContaining("does not exist for 600 policies")
                .hasMessageContaining("Use a loading below 0.000");
        assertThatThrownBy(() -> study("zone", 0.9)
                        .quantile(ModelSpec.of("log(size) ~ zone"), 0.9)
                        .price(RATESMITH, BOOK))
                .hasMessageContaining("Write loss or log(loss)");
        assertThatThrownBy(() -> study("zone", 0.2)
                        .premium(Premium.of("quantile").loading(2))
                        .price(RATESMITH, BOOK))
                .hasMessageContaining("less than nothing");
        Study quasi =
                Study.of(Map.of(Role.PURE_PREMIUM, ModelSpec.of("loss ~ zone").family("quasi-poisson")));
        assertThatThrownBy(() -> quasi.premium(Premium.of("var").level(0.9)).price(RATESMITH, BOOK))
                .hasMessageContaining("does not exist here");
        assertThatThrownBy(
                        () -> quasi.premium(Premium.of("quantile").loading(0.1)).price(RATESMITH, BOOK))
                .hasMessageContaining("no quantile model");
        assertThatThrownBy(() -> quasi.premium(Premium.of("variance").target(1)).price(RATESMITH, BOOK))
                .hasMessageContaining("target above");
    }
}
