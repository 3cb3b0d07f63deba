package io.ratesmith.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.model.Coefficient;
import io.ratesmith.model.QuantileModel;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuantileCellsTest {
    private static List<String> line(double atMedian) {
        List<QuantileModel.Fit> fits = List.of(
                new QuantileModel.Fit(0.5, 1, 0, List.of(new Coefficient("x", atMedian, 0.05, 1))),
                new QuantileModel.Fit(0.9, 1, 0, List.of(new Coefficient("x", 0.25, 0.1, 0.01))));
        return QuantileCells.of(fits, List.of(), List.of()).get(0).rows().get(0);
    }

    @Test
    void roundingIsShownAsZero() {
        assertThat(line(-4e-16)).isEqualTo(line(0));
        assertThat(line(1e-6)).isNotEqualTo(line(0));
    }
}
