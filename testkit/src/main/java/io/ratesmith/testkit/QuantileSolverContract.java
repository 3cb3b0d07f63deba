package io.ratesmith.testkit;

import io.ratesmith.Ratesmith;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a solver of quantile regressions, or of linear programs that serves them. */
public interface QuantileSolverContract {
    /** The solver's name, with any arguments. */
    String solver();

    /** A platform that has the solver. */
    default Ratesmith platform() {
        return Ratesmith.create();
    }

    /** In each zone, at most the share τ of the policies lies below the fit, and at most 1 - τ above it. */
    @Property(tries = 10, seed = "1")
    default void theFitSplitsEachZone(@ForAll long seed) {
        double level = new Random(seed).nextDouble(0.1, 0.9);
        Table policies = Portfolios.of(seed, 120);
        double[] fitted = platform()
                .fit(ModelSpec.of("size ~ zone + age").tau(level).with("solver", solver()), policies)
                .predict(policies)
                .values();
        for (String zone : List.of("a", "b", "c")) {
            double[] residuals = IntStream.range(0, fitted.length)
                    .filter(row -> policies.column("zone").text(row).equals(zone))
                    .mapToDouble(row -> policies.column("size").number(row) - fitted[row])
                    .toArray();
            double below = (double) Arrays.stream(residuals)
                            .filter(residual -> residual < -1e-6)
                            .count()
                    / residuals.length;
            double above = (double) Arrays.stream(residuals)
                            .filter(residual -> residual > 1e-6)
                            .count()
                    / residuals.length;
            new Law("the fit splits each level at tau")
                    .require(
                            below <= level && above <= 1 - level,
                            "At tau = " + level + ", zone " + zone + " has " + below + " below and " + above
                                    + " above");
        }
    }
}
