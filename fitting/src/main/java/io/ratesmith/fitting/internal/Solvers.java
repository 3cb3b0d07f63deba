package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.Solver;
import java.util.Comparator;
import java.util.Optional;

/** Finds the solver for a problem. */
final class Solvers {
    private static final String DEFAULT = "irls";

    private Solvers() {}

    /** The solver that the user named, else the default one, else any that accepts the problem. */
    static LikelihoodSolver choose(PartitionedRequest request, LikelihoodSolver.Problem problem) {
        Parts parts = request.parts();
        Optional<String> named = request.spec().option("solver");
        if (named.isPresent()) {
            LikelihoodSolver solver = parts.solver(LikelihoodSolver.class, named.get());
            if (!solver.accepts(problem)) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        "the solver " + Words.quoted(named.get()) + " does not accept this model and its penalties",
                        "Leave the solver out");
            }
            return solver;
        }
        return parts.all(Solver.class).stream()
                .filter(LikelihoodSolver.class::isInstance)
                .map(LikelihoodSolver.class::cast)
                .sorted(Comparator.comparing(solver -> !solver.name().equals(DEFAULT)))
                .filter(solver -> solver.accepts(problem))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Reason.UNSUPPORTED,
                        "no solver on the class path accepts this model and its penalties",
                        "Use a lasso or a shape, not both; or add a plugin that does"));
    }
}
