package io.ratesmith.quantile;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class QuantileProperties {
    // The last term is aliased.
    private static final String TERMS = " ~ factor(zone) + band(age, 19, 40) + value + I(2 * value - zone)";

    @Provide
    Arbitrary<Double> levels() {
        return Arbitraries.of(0.01, 0.1, 0.25, 0.5, 0.77, 0.95, 0.995);
    }

    // Claim counts are nearly all ties.
    @Provide
    Arbitrary<String> responses() {
        return Arbitraries.of("size", "claims", "loss");
    }

    private static FittedModel fit(String response, boolean weighted, Table table, String solver, double... levels) {
        ModelSpec spec =
                ModelSpec.of(response + TERMS).tau(levels).with("se", "none").with("solver", solver);
        return RATESMITH.fit(weighted ? spec.weights("years") : spec, table);
    }

    private static double[] objectives(FittedModel model) {
        return model.summary().get("quantiles").asList().stream()
                .mapToDouble(level -> level.get("objective").asNumber())
                .toArray();
    }

    @Property(tries = 60, seed = "1")
    void bothSolversReachOneObjective(
            @ForAll long seed,
            @ForAll("levels") double level,
            @ForAll("responses") String response,
            @ForAll boolean weighted) {
        Table table = Simulated.portfolio(seed, 120, 6);
        assertClose(
                objectives(fit(response, weighted, table, "frisch-newton", level)),
                objectives(fit(response, weighted, table, "ojalgo-lp", level)),
                1e-9);
    }

    @Property(tries = 60, seed = "2")
    void residualSignsBracketTheLevel(
            @ForAll long seed,
            @ForAll("levels") double level,
            @ForAll("responses") String response,
            @ForAll boolean many) {
        Table table = Simulated.portfolio(seed, many ? 20_000 : 400, 1000);
        double[] residuals = Vectors.plus(
                table.column(response).numbers(),
                -1,
                fit(response, true, table, "frisch-newton", level)
                        .predict(table)
                        .values());
        double[] weights = table.column("years").numbers();
        DoubleUnaryOperator shareBelow = bound -> IntStream.range(0, weights.length)
                        .filter(row -> residuals[row] < bound)
                        .mapToDouble(row -> weights[row])
                        .sum()
                / Vectors.sum(weights);
        assertThat(level).isBetween(shareBelow.applyAsDouble(-1e-11) - 1e-12, shareBelow.applyAsDouble(1e-11) + 1e-12);
    }

    @Property(tries = 12, seed = "3")
    void neighbouringLevelsEqualSeparateFits(
            @ForAll long seed, @ForAll("responses") String response, @ForAll boolean weighted) {
        Table table = Simulated.portfolio(seed, 6000, 1000);
        double[] levels =
                IntStream.range(0, 12).mapToDouble(i -> 0.55 + 0.04 * i).toArray();
        assertClose(
                objectives(fit(response, weighted, table, "frisch-newton", levels)),
                Arrays.stream(levels)
                        .map(level -> objectives(fit(response, weighted, table, "frisch-newton", level))[0])
                        .toArray(),
                1e-11);
    }

    // Scaling by -c turns the level τ into 1 - τ.
    @Property(tries = 30, seed = "4")
    void isEquivariantUnderScaleAndShift(
            @ForAll long seed,
            @ForAll("levels") double level,
            @ForAll @IntRange(min = -6, max = 9) int exponent,
            @ForAll boolean flipped) {
        Table simulated = Simulated.portfolio(seed, 500, 1_000_000);
        // Irregular weights make the optimum unique.
        Table table = Table.of(simulated.columns().stream()
                .map(column -> column.name().equals("years")
                        ? Column.ofNumbers(
                                "years", new Random(seed).doubles(500, 0.5, 1).toArray())
                        : column)
                .toList());
        double scale = (flipped ? -1 : 1) * Math.pow(10, exponent);
        double[] plain =
                fit("size", true, table, "frisch-newton", level).predict(table).values();
        double[] moved = fit(
                        "I((size + 3 * value + 5) * " + scale + ")",
                        true,
                        table,
                        "frisch-newton",
                        flipped ? 1 - level : level)
                .predict(table)
                .values();
        assertClose(
                moved,
                IntStream.range(0, 500)
                        .mapToDouble(
                                row -> (plain[row] + 3 * table.column("value").number(row) + 5) * scale)
                        .toArray(),
                1e-9);
    }
}
