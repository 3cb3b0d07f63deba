package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Tuning;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A model so wide that the search for λ keeps its X'WX over several steps, against mgcv (see wide.R). */
class WideCurvesTest {
    private static final int ROWS = 20_000;
    private static final int[] PRIMES = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29};

    private static double[] even(int prime) {
        return IntStream.rangeClosed(1, ROWS)
                .mapToDouble(row -> row * Math.sqrt(prime) % 1)
                .toArray();
    }

    private static int poissonQuantile(double probability, double mean) {
        int count = 0;
        double term = Math.exp(-mean);
        for (double below = term; below < probability; below += term) {
            term *= mean / ++count;
        }
        return count;
    }

    @Test
    void tenCurvesHaveTheSmoothnessThatBamChooses() {
        Column[] columns = new Column[PRIMES.length + 1];
        double[] predictors = new double[ROWS];
        for (int j = 0; j < PRIMES.length; j++) {
            double[] x = even(PRIMES[j]);
            double frequency = 3 + j / 3.0;
            Arrays.setAll(predictors, row -> predictors[row] + 0.15 * Math.sin(frequency * x[row]));
            columns[j] = Column.ofNumbers("x" + j, x);
        }
        double[] y = even(31);
        Arrays.setAll(y, row -> poissonQuantile(y[row], Math.exp(predictors[row] - 1)));
        columns[PRIMES.length] = Column.ofNumbers("y", y);
        Table table = Table.of(columns);
        String curves = IntStream.range(0, PRIMES.length)
                .mapToObj(j -> "s(x" + j + ", bs=\"cr\", k=6)")
                .collect(Collectors.joining(" + "));

        MeanModel model = fit(ModelSpec.of("y ~ " + curves).family("poisson"), table);

        Node expected = Fixtures.json("wide.json");
        assertThat(Arrays.stream(y).sum()).isEqualTo(expected.get("claims").asNumber());
        assertClose(model.statistics().deviance(), expected.get("deviance").asNumber(), 1e-7);
        assertClose(
                model.tuning().smooths().stream()
                        .mapToDouble(Tuning.Smooth::edf)
                        .toArray(),
                expected.get("edf").asNumbers(),
                1e-3);
        assertClose(
                Arrays.copyOf(model.predict(table).values(), 20),
                expected.get("fitted").asNumbers(),
                1e-4);
    }
}
