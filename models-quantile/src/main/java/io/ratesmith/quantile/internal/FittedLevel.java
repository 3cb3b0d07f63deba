package io.ratesmith.quantile.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import java.util.Optional;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The fit at one level.
 *
 * @param coefficients in the predictor's layout, for its centred columns
 * @param objective Σ w·ρ(residual)
 */
record FittedLevel(
        double level, double[] coefficients, double objective, double pseudoR2, Optional<SymmetricMatrix> covariance) {
    static FittedLevel load(Node saved, int size) {
        Optional<SymmetricMatrix> covariance = saved.find("covariance").map(SymmetricMatrix::load);
        if (covariance.filter(matrix -> matrix.size() != size).isPresent()) {
            throw new IllegalArgumentException("the covariance has the wrong size");
        }
        return new FittedLevel(
                saved.get("tau").asNumber(),
                saved.get("coefficients").asNumbers(size),
                saved.get("objective").asNumber(),
                saved.get("pseudo_r2").asNumberOrNaN(),
                covariance);
    }

    Node.Builder figures() {
        return Node.builder().put("tau", level).put("objective", objective).put("pseudo_r2", pseudoR2);
    }

    Node save() {
        return figures()
                .put("coefficients", coefficients)
                .put("covariance", covariance.map(SymmetricMatrix::save).orElse(Node.nothing()))
                .build();
    }

    Coefficient coefficient(String name, double[] weights, double residualDf) {
        double estimate = Vectors.dot(weights, coefficients);
        double error = covariance
                .map(matrix -> Math.sqrt(Math.max(0, Vectors.dot(weights, matrix.times(weights)))))
                .orElse(Double.NaN);
        double size = Math.abs(estimate / error);
        return new Coefficient(
                name,
                estimate,
                error,
                size >= 0 && residualDf > 0 ? 2 * TDistribution.of(residualDf).survivalProbability(size) : Double.NaN);
    }
}
