package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Node;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Tuning.Candidate;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The choice of λ by held-out folds, against refits by mgcv (see choice.R). */
class CrossValidationTest {
    private static final Table FEW = BOOK.select(IntStream.range(0, 80).toArray());

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    private static double[] column(MeanModel model, ToDoubleFunction<Candidate> figure) {
        return model.tuning().traces().get(0).candidates().stream()
                .mapToDouble(figure)
                .toArray();
    }

    @Test
    void aFoldForEachRowGivesMgcvsRefits() {
        Node expected = Fixtures.json("choice.json").get("folds");
        MeanModel model = fit(
                counts("s(age, bs=\"cr\", k=6)")
                        .with("lambdas", "300,10,3e5,1e4")
                        .with("folds", "80"),
                FEW);
        assertThat(column(model, Candidate::lambda)).containsExactly(10, 300, 1e4, 3e5);
        assertClose(column(model, Candidate::edf), expected.get("edf").asNumbers(), 1e-6);
        assertClose(column(model, Candidate::deviance), expected.get("deviance").asNumbers(), 1e-7);
        assertClose(
                column(model, Candidate::heldOutDeviance),
                expected.get("held_out").asNumbers(),
                1e-6);
        assertThat(model.tuning().smooths().get(0).lambdas()).containsExactly(1e4);
        assertThat(Fixtures.reloaded(model).summary()).isEqualTo(model.summary());
        assertClose(
                model.predict(FEW).values(),
                fit(counts("s(age, bs=\"cr\", k=6, lambda=10000)"), FEW)
                        .predict(FEW)
                        .values(),
                1e-6);
    }

    // One level has a single row, and the other has claims in a single row.
    @Test
    void levelsThatAFoldCannotEstimateDoNotMakeTheScoreDependOnTheList() {
        double[] claims = BOOK.column("claims").numbers();
        int[] without = IntStream.range(2, claims.length)
                .filter(row -> claims[row] == 0)
                .limit(3)
                .toArray();
        List<String> groups = IntStream.range(0, claims.length)
                .mapToObj(
                        row -> row == 0 ? "lone" : row == 1 || Arrays.binarySearch(without, row) >= 0 ? "thin" : "rest")
                .toList();
        Table table = BOOK.with(Column.ofTexts("group", groups));
        ModelSpec spec = counts("group + s(age)");
        double alone = column(fit(spec.with("lambdas", "100"), table), Candidate::heldOutDeviance)[0];
        double last = column(fit(spec.with("lambdas", "100,1e3,1e4,1e5,1e6"), table), Candidate::heldOutDeviance)[0];
        assertClose(last, alone, 1e-6);
    }

    @Test
    void saysWhereTheListIsTooShortOrCannotBeUsed() {
        assertThat(fit(counts("s(age)").with("lambdas", "0.01,0.1"), BOOK).warnings())
                .anyMatch(warning -> warning.contains("least at the largest lambda, 0.1"));
        assertThat(fit(counts("s(age, lambda=5)").with("folds", "3"), BOOK).warnings())
                .anyMatch(warning -> warning.contains("No curve has a lambda"));
        assertThatThrownBy(() -> fit(counts("s(age)").with("lambdas", "1").with("smoothing", "gcv"), BOOK))
                .hasMessageContaining("smoothing: cv");
        assertThatThrownBy(() -> fit(counts("s(age)").with("folds", "1"), BOOK)).hasMessageContaining("folds is");
        assertThatThrownBy(() -> fit(counts("s(age)").with("lambdas", "1,-2"), BOOK))
                .hasMessageContaining("above 0");
    }

    @Property(tries = 5, seed = "1")
    void everyCurveEndsAtItsLeastHeldOutDeviance(@ForAll long seed) {
        Table table = Simulated.portfolio(seed, 600, 30);
        ModelSpec spec = counts("s(age, k=6) + s(value, k=5)").with("smoothing", "cv");
        MeanModel model = fit(spec, table);
        double least = Collections.min(model.tuning().traces().get(0).values());
        assertThat(model.tuning().traces()).hasSize(2).allSatisfy(trace -> {
            Candidate chosen = trace.candidates().get(trace.lambdas().indexOf(trace.chosen()));
            assertClose(chosen.heldOutDeviance(), Collections.min(trace.values()), 1e-7);
            assertClose(chosen.heldOutDeviance(), least, 1e-6);
            assertClose(chosen.deviance(), model.statistics().deviance(), 1e-7);
            assertThat(trace.candidates()).extracting(Candidate::edf).isSortedAccordingTo(Comparator.reverseOrder());
        });
        assertThat(RATESMITH.withThreads(1).fit(spec, table).summary()).isEqualTo(model.summary());
        assertThat(column(fit(spec.with("seed", "2"), table), Candidate::heldOutDeviance))
                .isNotEqualTo(column(model, Candidate::heldOutDeviance));
    }
}
