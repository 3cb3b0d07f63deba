package io.ratesmith.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.List;

/** The quadratic parts of some costs, as one β'Sβ. */
public final class Quadratics {
    private final List<Cost> costs;
    private final List<SymmetricMatrix> matrices;

    /** Asks each penalty for its matrix, once. */
    public Quadratics(List<Cost> costs) {
        this.costs = costs;
        this.matrices = costs.stream().map(Cost::quadratic).toList();
    }

    /** Sβ. */
    public double[] times(double[] coefficients) {
        double[] product = new double[coefficients.length];
        for (int i = 0; i < costs.size(); i++) {
            Cost cost = costs.get(i);
            double[] own = matrices.get(i).times(cost.own(coefficients));
            Vectors.addTimes(product, cost.start(), own, 0, own.length, cost.strength());
        }
        return product;
    }

    /** β'Sβ. */
    public double value(double[] coefficients) {
        return Vectors.dot(coefficients, times(coefficients));
    }

    /** A + S, in a new matrix. */
    public SymmetricMatrix plus(SymmetricMatrix information) {
        SymmetricMatrix sum = information.copy();
        for (int i = 0; i < costs.size(); i++) {
            sum.add(costs.get(i).start(), matrices.get(i), costs.get(i).strength());
        }
        return sum;
    }
}
