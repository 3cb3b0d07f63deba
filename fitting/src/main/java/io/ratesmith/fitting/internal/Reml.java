package io.ratesmith.fitting.internal;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Arrays;
import java.util.List;

/** Laplace's restricted likelihood: (D + β'Sβ)/φ + log|X'WX + S| - log|S|₊, up to a constant. */
record Reml(double dispersion) implements Criterion {
    @Override
    public double value(LocalFit fit) {
        double logDeterminant = 0;
        for (int j : Roughness.positions(fit.costs(), roughness -> roughness.margin() == 0)) {
            for (double eigenvalue : eigenvalues(fit.costs(), j)) {
                logDeterminant += eigenvalue > 0 ? Math.log(eigenvalue) : 0;
            }
        }
        return (fit.deviance() + fit.penalty()) / dispersion + fit.factor().logDeterminant() - logDeterminant;
    }

    @Override
    public double[] gradient(LocalFit fit, int[] free) {
        return Arrays.stream(free)
                .mapToDouble(j ->
                        fit.costs().get(j).quadratic().value(fit.coefficients()) / dispersion - penalisedEdf(fit, j))
                .toArray();
    }

    @Override
    public double[][] hessian(LocalFit fit, int[] free, double[] gradient) {
        List<Cost> costs = fit.costs();
        double[][] pulls = fit.pullProducts(free);
        double[][] hessian = new double[free.length][free.length];
        for (int a = 0; a < free.length; a++) {
            for (int b = 0; b < free.length; b++) {
                boolean sameCurve = Roughness.of(costs.get(free[a]))
                        .curve()
                        .equals(Roughness.of(costs.get(free[b])).curve());
                hessian[a][b] = (a == b ? gradient[a] : 0)
                        - 2 * pulls[a][b] / dispersion
                        - fit.crossTrace(free[a], free[b])
                        + (sameCurve ? Vectors.dot(shares(costs, free[a]), shares(costs, free[b])) : 0);
            }
        }
        return hessian;
    }

    /** The degrees of freedom that are left in the directions on which a cost falls. */
    static double penalisedEdf(LocalFit fit, int cost) {
        return Vectors.sum(shares(fit.costs(), cost)) - fit.trace(cost);
    }

    /** The number of coefficients on which no roughness falls. */
    static double freeCoefficients(List<Cost> costs, int coefficients) {
        return coefficients
                - Arrays.stream(Roughness.positions(costs, roughness -> true))
                        .mapToDouble(j -> Vectors.sum(shares(costs, j)))
                        .sum();
    }

    // A cost's share in each eigenvalue of its curve's whole penalty. Their sum is the slope of log|S|₊.
    private static double[] shares(List<Cost> costs, int cost) {
        double[] whole = eigenvalues(costs, cost);
        double[] own = Roughness.of(costs.get(cost)).spectrum();
        Arrays.setAll(whole, i -> whole[i] > 0 ? costs.get(cost).strength() * own[i] / whole[i] : 0);
        return whole;
    }

    private static double[] eigenvalues(List<Cost> costs, int cost) {
        Roughness own = Roughness.of(costs.get(cost));
        double[] sum = new double[own.spectrum().length];
        for (int j : Roughness.positions(costs, other -> other.curve().equals(own.curve()))) {
            Vectors.addTimes(
                    sum,
                    0,
                    Roughness.of(costs.get(j)).spectrum(),
                    0,
                    sum.length,
                    costs.get(j).strength());
        }
        return sum;
    }
}
