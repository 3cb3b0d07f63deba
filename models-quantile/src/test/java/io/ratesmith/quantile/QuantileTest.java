package io.ratesmith.quantile;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.LinearProgramSolver;
import io.ratesmith.spi.Solver;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class QuantileTest {
    private static final ModelSpec SIZES = ModelSpec.of("log(size) ~ zone + age + log(value)");

    static Stream<Named<Node>> cases() {
        return Fixtures.cases("quantile.json");
    }

    private static double[] figures(FittedModel model, String key) {
        return model.summary().get("quantiles").asList().get(0).get("coefficients").asList().stream()
                .mapToDouble(coefficient -> coefficient.get(key).asNumber())
                .toArray();
    }

    // See quantile.R.
    @ParameterizedTest
    @MethodSource("cases")
    void agreesWithQuantreg(Node expected) {
        FittedModel model = RATESMITH.fit(ModelSpec.load(expected.get("spec")), BOOK);
        Node level = model.summary().get("quantiles").asList().get(0);
        assertClose(level.get("objective").asNumber(), expected.get("objective").asNumber(), 1e-12);
        assertClose(level.get("pseudo_r2").asNumber(), expected.get("pseudo_r2").asNumber(), 1e-10);
        assertClose(figures(model, "estimate"), expected.get("estimate").asNumbers(), 1e-9);
        assertClose(figures(model, "std_error"), expected.get("std_error").asNumbers(), 1e-4);
        assertThat(figures(model, "p_value"))
                .containsExactly(expected.get("p_value").asNumbers(), within(1e-4));
    }

    @Test
    void theBootstrapIsSeeded() {
        ModelSpec spec = SIZES.tau(0.5).with("se", "bootstrap");
        double[] errors = figures(RATESMITH.fit(spec, BOOK), "std_error");
        assertThat(figures(RATESMITH.withThreads(1).fit(spec, BOOK), "std_error"))
                .isEqualTo(errors);
        assertThat(figures(RATESMITH.fit(spec.with("seed", "2"), BOOK), "std_error"))
                .isNotEqualTo(errors);
    }

    // A standard deviation from n replicates is off by 1/√(2n), here 1.3%. The tolerance is four times that.
    @Test
    void theBootstrapAgreesWithThatOfQuantreg() {
        ModelSpec spec = SIZES.tau(0.5013).with("se", "bootstrap").with("replicates", "3000");
        assertClose(
                figures(RATESMITH.fit(spec, BOOK), "std_error"),
                Fixtures.json("quantile-bootstrap.json").get("std_error").asNumbers(),
                0.05);
    }

    @Test
    void crossingsAreReportedAndRearrangedAfterLoading() {
        FittedModel model = RATESMITH.fit(SIZES.tau(0.5, 0.51), BOOK);
        assertThat(model.warnings()).anyMatch(warning -> warning.contains("quantiles cross"));

        FittedModel loaded = Fixtures.reloaded(model);
        assertThat(loaded.summary()).isEqualTo(model.summary());
        Predictions raw = model.predict(BOOK);
        Predictions sorted = loaded.predict(
                BOOK, Scoring.DEFAULT.with(Scoring.Setting.REARRANGE).with(Scoring.Setting.STANDARD_ERRORS));
        assertThat(sorted.names())
                .containsExactly("prediction_0.5", "prediction_0.51", "std_error_0.5", "std_error_0.51");
        assertThat(sorted.values())
                .containsExactly(IntStream.range(0, BOOK.rowCount())
                        .mapToDouble(row -> Math.min(raw.values()[row], raw.column("prediction_0.51")[row]))
                        .toArray());
    }

    @Test
    void anyLinearProgramSolverServes() {
        AtomicInteger calls = new AtomicInteger();
        LinearProgramSolver own = new LinearProgramSolver() {
            @Override
            public String name() {
                return "own";
            }

            @Override
            public double[] solve(Program program) {
                calls.incrementAndGet();
                return RATESMITH
                        .parts()
                        .solver(LinearProgramSolver.class, "ojalgo-lp")
                        .solve(program);
            }
        };
        Ratesmith extended = Ratesmith.create(binder ->
                Multibinder.newSetBinder(binder, Solver.class).addBinding().toInstance(own));
        ModelSpec spec = SIZES.tau(0.3).where("zone != 'north' & age < 40");
        assertClose(
                figures(extended.fit(spec.with("solver", "own"), BOOK), "std_error"),
                figures(RATESMITH.fit(spec, BOOK), "std_error"),
                1e-6);
        assertThat(calls).hasValue(3);
    }

    @Test
    void refusesWhatCannotBeDone() {
        assertThatThrownBy(() -> RATESMITH.fit(SIZES.tau(0.5, 1), BOOK)).hasMessageContaining("tau is \"1\"");
        assertThatThrownBy(() -> RATESMITH.fit(SIZES.tau(0.5).with("solver", "irls"), BOOK))
                .hasMessageContaining("does not solve");
        assertThatThrownBy(() -> RATESMITH.fit(
                        ModelSpec.of("size ~ age").tau(0.5).with("solver", "ojalgo-lp"),
                        Simulated.portfolio(1, 2001, 5)))
                .hasMessageContaining("up to 2,000 rows");
    }
}
