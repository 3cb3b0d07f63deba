package io.ratesmith.quantile.internal;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Aliasing;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.LinearProgramSolver;
import io.ratesmith.spi.Model;
import io.ratesmith.spi.QuantileSolver;
import io.ratesmith.spi.QuantileSolver.Problem;
import io.ratesmith.spi.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Weighted linear quantile regression, at one level or many. */
public final class QuantileRegression implements Model {
    private static final String DEFAULT_SOLVER = "frisch-newton";
    private static final int MOST_LEVELS = 1000;
    // The errors of least squares take a solve for each coefficient, so a wider model goes without.
    private static final int MOST_COMPARED = 1000;

    @Override
    public String name() {
        return "quantile";
    }

    @Override
    public String description() {
        return "linear quantile regression";
    }

    @Override
    public Set<String> options() {
        return Set.of("tau", "weights", "solver", "se", "replicates", "seed");
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        return spec.option("tau").isPresent() ? Suitability.BY_OPTION : Suitability.BY_NAME_ONLY;
    }

    @Override
    public FittedModel fit(FitRequest request) {
        double[] levels = levels(request.spec());
        QuantileSolver solver = solver(request);
        Covariances errors = new Covariances(request.spec(), solver, request.notices());
        Frame frame = Frame.of(request);
        if (frame.predictor().terms().stream()
                .anyMatch(term -> (term.isEstimated() && term.coefficientNames().isEmpty())
                        || term.needsLogLink()
                        || !term.constraints().isEmpty())) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a quantile model takes no cred(), fixed() or shape=",
                    "Use group(), factor(), band() or offset()");
        }
        Design design = frame.design(request.workers());
        double[] weights = frame.volume().numbers();
        Aliasing aliasing = Aliasing.of(request, frame, design);
        Problem problem = new Problem(
                design,
                Vectors.plus(frame.response().numbers(), -1, design.offsets()),
                weights,
                aliasing.columns(),
                levels);
        request.workers().progress("fitting quantiles", 0, 0);
        List<double[]> coefficients = solver.solve(problem);
        request.workers().progress("standard errors", 0, 0);
        List<Optional<SymmetricMatrix>> covariances = errors.of(problem);
        double[] nullLosses = nullLosses(problem);
        List<FittedLevel> fitted = new ArrayList<>();
        Crossings crossings = new Crossings();
        for (int i = 0; i < levels.length; i++) {
            double[] residuals = problem.residuals(coefficients.get(i));
            double loss = problem.loss(residuals, levels[i]);
            fitted.add(new FittedLevel(
                    levels[i],
                    aliasing.complete(coefficients.get(i)),
                    loss,
                    1 - loss / nullLosses[i],
                    covariances.get(i)));
            if (levels.length > 1) {
                crossings.add(Vectors.plus(problem.response(), -1, residuals));
            }
        }
        crossings.report(frame.rows(), request.notices());
        return new FittedQuantiles(
                request.provenance(weights.length),
                new FittedQuantiles.State(
                        aliasing.predictor(),
                        fitted,
                        aliasing.columns(),
                        aliasing.nullDirection(),
                        crossings.count(),
                        leastSquares(problem, aliasing),
                        request.notices().diagnostics()),
                request.workers());
    }

    private static List<Coefficient> leastSquares(Problem problem, Aliasing aliasing) {
        if (problem.design().columnCount() > MOST_COMPARED) {
            return List.of();
        }
        LeastSquares fit = new LeastSquares(problem);
        double[] complete = aliasing.complete(fit.coefficients());
        return FittedQuantiles.coefficients(
                aliasing.predictor(),
                aliasing.columns(),
                (name, contrast) -> fit.coefficient(name, contrast, Vectors.dot(contrast, complete)));
    }

    private static double[] levels(ModelSpec spec) {
        List<String> typed = List.of(spec.option("tau").orElse("0.5").split(",", -1));
        for (String level : typed) {
            if (!Range.open(0, 1).contains(Numerals.parse(level.strip()))) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        "tau is " + Words.quoted(level),
                        "Give levels above 0 and below 1, such as 0.5,0.95");
            }
        }
        if (typed.size() > MOST_LEVELS) {
            throw new InputException(
                    Reason.LIMIT, "tau has more levels than the limit of " + MOST_LEVELS, "Give fewer");
        }
        return typed.stream()
                .map(String::strip)
                .mapToDouble(Numerals::parse)
                .sorted()
                .distinct()
                .toArray();
    }

    private static QuantileSolver solver(FitRequest request) {
        String call = request.spec().option("solver").orElse(DEFAULT_SOLVER);
        Solver solver = request.parts().get(Solver.class, call);
        return solver instanceof LinearProgramSolver linear && !(solver instanceof QuantileSolver)
                ? new AsLinearProgram(linear)
                : request.parts().solver(QuantileSolver.class, call);
    }

    // Koenker and Machado's reference is the best constant: the weighted quantile of the response.
    private static double[] nullLosses(Problem problem) {
        double[] y = problem.response();
        double[] sorted = y.clone();
        Arrays.sort(sorted);
        double[] cumulative = problem.weights().clone();
        if (Arrays.stream(cumulative).anyMatch(weight -> weight != problem.weights()[0])) {
            Arrays.fill(cumulative, 0);
            for (int row = 0; row < y.length; row++) {
                cumulative[Arrays.binarySearch(sorted, y[row])] += problem.weights()[row];
            }
        }
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        double[] residuals = new double[y.length];
        int at = 0;
        double[] losses = new double[problem.levels().length];
        for (int i = 0; i < losses.length; i++) {
            while (cumulative[at] < problem.levels()[i] * cumulative[y.length - 1]) {
                at++;
            }
            for (int row = 0; row < y.length; row++) {
                residuals[row] = y[row] - sorted[at];
            }
            losses[i] = problem.loss(residuals, problem.levels()[i]);
        }
        return losses;
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return new FittedQuantiles(provenance, FittedQuantiles.State.load(state, parts), workers);
    }
}
