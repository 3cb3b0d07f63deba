package io.ratesmith.quantile.internal;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.spi.LinearProgramSolver;
import io.ratesmith.spi.LinearProgramSolver.Equation;
import io.ratesmith.spi.QuantileSolver;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Lets any solver of linear programs fit quantiles: X(β⁺ - β⁻) + u - v = y, at the cost Σ w(τu + (1 - τ)v). */
record AsLinearProgram(LinearProgramSolver solver) implements QuantileSolver {
    @Override
    public String name() {
        return solver.name();
    }

    @Override
    public List<double[]> solve(Problem problem) {
        int rows = problem.response().length;
        if (rows > solver.mostConstraints()) {
            throw new InputException(
                    Reason.LIMIT,
                    "the solver " + name() + " takes up to " + Words.count(solver.mostConstraints(), "row")
                            + ", and the fit has " + Numerals.amount(rows),
                    "Leave the solver out: the default one takes millions");
        }
        int columns = problem.design().columnCount();
        List<double[]> design =
                IntStream.range(0, rows).mapToObj(problem.design()::row).toList();
        // Simplex codes have absolute tolerances, so the columns, the response and the weights are scaled to about 1.
        double[] scales = IntStream.range(0, columns)
                .mapToDouble(j -> scale(design.stream().mapToDouble(row -> row[j])))
                .toArray();
        double responseScale = scale(Arrays.stream(problem.response()));
        double weightScale = scale(Arrays.stream(problem.weights()));
        List<Equation> equations = IntStream.range(0, rows)
                .mapToObj(row -> equation(
                        design.get(row), scales, problem.aliased(), row, problem.response()[row] / responseScale))
                .toList();
        return Arrays.stream(problem.levels())
                .mapToObj(level -> {
                    double[] costs = new double[2 * (columns + rows)];
                    for (int row = 0; row < rows; row++) {
                        costs[2 * (columns + row)] = level * problem.weights()[row] / weightScale;
                        costs[2 * (columns + row) + 1] = (1 - level) * problem.weights()[row] / weightScale;
                    }
                    double[] values = solver.solve(new LinearProgramSolver.Program(costs, equations));
                    return IntStream.range(0, columns)
                            .mapToDouble(j -> problem.aliased().get(j)
                                    ? 0
                                    : (values[2 * j] - values[2 * j + 1]) * responseScale / scales[j])
                            .toArray();
                })
                .toList();
    }

    // Variables come in pairs, positive part first: the coefficients, and then the residuals.
    private static Equation equation(double[] x, double[] scales, BitSet aliased, int row, double y) {
        int[] pairs = IntStream.concat(
                        IntStream.range(0, x.length).filter(j -> x[j] != 0 && !aliased.get(j)),
                        IntStream.of(x.length + row))
                .toArray();
        int[] variables = new int[2 * pairs.length];
        double[] coefficients = new double[variables.length];
        for (int k = 0; k < variables.length; k++) {
            int pair = pairs[k / 2];
            variables[k] = 2 * pair + k % 2;
            coefficients[k] = (k % 2 == 0 ? 1 : -1) * (pair < x.length ? x[pair] / scales[pair] : 1);
        }
        return new Equation(variables, coefficients, y);
    }

    private static double scale(DoubleStream values) {
        double typical =
                values.map(Math::abs).filter(size -> size > 0).average().orElse(1);
        return Math.scalb(1.0, Math.getExponent(typical));
    }
}
