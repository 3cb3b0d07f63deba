package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Node;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.ModelChoice.Direction;
import io.ratesmith.pricing.ModelChoice.Selection;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A forward selection fits only the models that it meets on its way. */
class ForwardSelectionTest {
    private static final int LEVELS = 3100;

    private static Selection select(ModelSpec spec, Table table, Direction direction) {
        return ModelChoice.of(RATESMITH, spec, table).select(direction, Criterion.BIC);
    }

    private static Column column(String name, IntUnaryOperator ofRow) {
        return Column.ofNumbers(
                name, IntStream.range(0, 4 * LEVELS).map(ofRow).asDoubleStream().toArray());
    }

    // Every row is 1 above or below 10x, and each level of a and of b has as many rows above as below. So x leaves a
    // deviance of 1 for each row, and neither factor takes any of it.
    @Test
    void theTermsTogetherMayPassTheLimitOnCoefficients() {
        Table table = Table.of(
                column("x", row -> row / 2 % 2),
                column("y", row -> 10 * (row / 2 % 2) + (row % 2 == 0 ? 1 : -1)),
                column("a", row -> row / 4),
                column("b", row -> row / 4 * 7 % LEVELS));
        ModelSpec spec = ModelSpec.of("y ~ factor(a) + factor(b) + x");
        Selection chosen = select(spec, table, Direction.FORWARD);
        assertThat(chosen.formula()).hasToString("y ~ x");
        Fixtures.assertClose(chosen.steps().asList().get(1).get("deviance").asNumber(), table.rowCount(), 1e-9);
        assertThatThrownBy(() -> select(spec, table, Direction.BACKWARD)).hasMessageContaining("limit of 3,000");
    }

    // cred() needs the log link. The book's claims were simulated with an effect of the zone (see book.R).
    @Test
    void aTermThatCannotBeFittedIsPassedOver() {
        ModelSpec spec = ModelSpec.of("claims ~ zone + cred(fuel) + offset(value / 100)")
                .family("poisson")
                .link("sqrt");
        Selection chosen = select(spec, BOOK, Direction.FORWARD);
        assertThat(chosen.formula()).hasToString("claims ~ zone + offset(value / 100)");
        Node start = chosen.steps().asList().get(0);
        assertThat(start.get("not_fitted").asText()).startsWith("+ cred(fuel): ");
        assertThatThrownBy(() -> select(spec, BOOK, Direction.STEPWISE)).hasMessageContaining("cred(fuel)");
    }

    @Test
    void aFaultOfEveryModelIsStillRefused() {
        ModelSpec counts = ModelSpec.of("claims ~ zone + fuel");
        assertThatThrownBy(() -> select(counts.family("quasi-poisson"), BOOK, Direction.FORWARD))
                .hasMessageContaining("no likelihood");
        assertThatThrownBy(() -> select(counts.family("gamma"), BOOK, Direction.FORWARD))
                .hasMessageContaining("gamma family");
    }
}
