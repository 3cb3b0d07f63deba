package io.ratesmith.testkit;

import io.ratesmith.Ratesmith;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a solver of GLMs. */
public interface LikelihoodSolverContract {
    /** The solver's name, with any arguments. */
    String solver();

    /** A platform that has the solver. */
    default Ratesmith platform() {
        return Ratesmith.create();
    }

    /** Under the log link, the Poisson and gamma score equations hold: Σ x(y - μ)μ/V(μ) = 0 for each column x. */
    @Property(tries = 10, seed = "1")
    default void scoresAreZero(@ForAll long seed) {
        Table policies = Portfolios.of(seed, 500);
        for (String response : List.of("claims", "size")) {
            boolean counts = response.equals("claims");
            ModelSpec spec = ModelSpec.of(response + " ~ zone + age")
                    .family(counts ? "poisson" : "gamma")
                    .link("log")
                    .with("solver", solver());
            double[] means = platform().fit(spec, policies).predict(policies).values();
            double[] y = policies.column(response).numbers();
            Map<String, Double> scores = new TreeMap<>();
            for (int row = 0; row < y.length; row++) {
                double score = (y[row] - means[row]) / (counts ? 1 : means[row]) / y.length;
                scores.merge("zone " + policies.column("zone").text(row), score, Double::sum);
                scores.merge("age", score * policies.column("age").number(row) / 50, Double::sum);
            }
            scores.forEach((column, score) ->
                    new Law("the score is 0 at the solution").requireClose(score, 0, column + " in " + spec.formula()));
        }
    }
}
