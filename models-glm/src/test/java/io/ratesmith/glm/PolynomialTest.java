package io.ratesmith.glm;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code poly()}, against R's glm (see engine.R). */
class PolynomialTest {
    private static MeanModel fit(String terms) {
        return Fixtures.fit(ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years"), BOOK);
    }

    @Test
    void coefficientsErrorsAndPredictionsAreThoseOfR() {
        Node expected = Fixtures.json("engine.json").get("cubic");
        MeanModel model = Fixtures.reloaded(fit("poly(age, 3)")).as(MeanModel.class);
        assertClose(
                model.coefficients().stream().mapToDouble(Coefficient::estimate).toArray(),
                expected.get("estimates").asNumbers(),
                1e-8);
        assertClose(
                model.coefficients().stream().mapToDouble(Coefficient::stdError).toArray(),
                expected.get("errors").asNumbers(),
                1e-6);
        Predictions beyond = model.predict(Table.of(Column.ofNumbers("age", 95), Column.ofNumbers("years", 1)));
        assertClose(beyond.values()[0], expected.get("beyond").asNumber(), 1e-8);
        assertThat(beyond.warnings()).singleElement().asString().contains("extrapolated");
    }

    @Property(tries = 10, seed = "1")
    void itSpansThePowersWhereverTheNumberLies(@ForAll @IntRange(max = 1_000_000) int shift) {
        assertClose(
                fit("zone * poly(age + " + shift + ", degree=2)").predict(BOOK).values(),
                fit("zone * (age + I(age^2))").predict(BOOK).values(),
                1e-7);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "poly(age) | Give the degree",
                "poly(age, 2.5) | whole number",
                "poly(any, 2) | only 2 distinct values"
            })
    void aDegreeThatCannotBeIsRefused(String term, String message) {
        assertThatThrownBy(() -> fit(term)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }
}
