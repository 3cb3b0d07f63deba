package io.ratesmith.quantile.internal;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.QuantileSolver;
import io.ratesmith.spi.QuantileSolver.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The covariance of the coefficients at each level, by the method that the specification names. */
final class Covariances {
    private static final Workers ALONE = Workers.of(1);
    private static final int MOST_COEFFICIENTS = 1000;

    private final String method;
    private final int replicates;
    private final int seed;
    private final QuantileSolver solver;
    private final Notices notices;

    Covariances(ModelSpec spec, QuantileSolver solver, Notices notices) {
        this.method = spec.choice("se", List.of("nid", "bootstrap", "none"));
        this.replicates = spec.wholeNumber("replicates", 200, Range.closed(2, 100_000));
        this.seed = spec.seed();
        this.solver = solver;
        this.notices = notices;
    }

    List<Optional<SymmetricMatrix>> of(Problem problem) {
        if (!method.equals("none") && problem.design().columnCount() > MOST_COEFFICIENTS) {
            throw new InputException(
                    Reason.LIMIT,
                    "standard errors of quantiles are limited to " + MOST_COEFFICIENTS + " coefficients",
                    "Pass `se: none`");
        }
        return switch (method) {
            case "nid" -> sandwiches(problem);
            case "bootstrap" -> bootstrap(problem);
            default -> Collections.nCopies(problem.levels().length, Optional.empty());
        };
    }

    // Hendricks and Koenker (1992): τ(1 - τ)·H⁻¹(X'W²X)H⁻¹, where H = X'WfX and f is each row's density at its
    // quantile.
    private List<Optional<SymmetricMatrix>> sandwiches(Problem problem) {
        int rows = problem.response().length;
        double[] flanks = Arrays.stream(problem.levels())
                .flatMap(level -> DoubleStream.of(level - bandwidth(level, rows), level + bandwidth(level, rows)))
                .sorted()
                .toArray();
        List<double[]> atFlanks = solver.solve(
                new Problem(problem.design(), problem.response(), problem.weights(), problem.aliased(), flanks));
        SymmetricMatrix meat = problem.design()
                .gram(Arrays.stream(problem.weights())
                        .map(weight -> weight * weight)
                        .toArray());
        List<Optional<SymmetricMatrix>> covariances = new ArrayList<>();
        for (double level : problem.levels()) {
            double bandwidth = bandwidth(level, rows);
            double[] densities = problem.design()
                    .times(Vectors.plus(
                            atFlanks.get(Arrays.binarySearch(flanks, level + bandwidth)),
                            -1,
                            atFlanks.get(Arrays.binarySearch(flanks, level - bandwidth))));
            double least = 1e-9 * Math.sqrt(Vectors.dot(problem.response(), problem.response()) / rows);
            Arrays.setAll(
                    densities,
                    row -> densities[row] > least ? problem.weights()[row] * 2 * bandwidth / densities[row] : 0);
            long flat = Arrays.stream(densities).filter(density -> density == 0).count();
            Cholesky bread = Cholesky.dropping(problem.design().gram(densities), problem.aliased(), Cholesky.ALIASED);
            boolean usable = bread.dropped().equals(problem.aliased());
            if (!usable || flat > rows / 10) {
                notices.warn(
                        Reason.DOUBTFUL_ERRORS,
                        Place.NOWHERE,
                        "At tau " + Numerals.exact(level) + " the quantiles of " + Words.count(flat, "row")
                                + " do not rise with the level, through ties or thin data, so the nid standard errors are "
                                + (usable ? "doubtful" : "unknown"),
                        "Try `se: bootstrap`");
            }
            covariances.add(usable ? Optional.of(sandwich(bread, meat, level * (1 - level))) : Optional.empty());
        }
        return covariances;
    }

    // Hall and Sheather's (1988) bandwidth, halved until it stays inside (0, 1).
    private static double bandwidth(double level, int rows) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        double x = normal.inverseCumulativeProbability(level);
        double z = normal.inverseSurvivalProbability(0.025);
        double bandwidth = Math.cbrt(1.5 * z * z * Math.pow(normal.density(x), 2) / (2 * x * x + 1) / rows);
        while (bandwidth >= Math.min(level, 1 - level)) {
            bandwidth /= 2;
        }
        return bandwidth;
    }

    private static SymmetricMatrix sandwich(Cholesky bread, SymmetricMatrix meat, double factor) {
        SymmetricMatrix covariance = SymmetricMatrix.dense(meat.size());
        for (int i = 0; i < meat.size(); i++) {
            double[] unit = new double[meat.size()];
            unit[i] = factor;
            double[] column = bread.solve(meat.times(bread.solve(unit)));
            for (int j = 0; j <= i; j++) {
                covariance.add(i, j, column[j]);
            }
        }
        return covariance;
    }

    // Each row gets an exponential weight, so no sample loses a rare level. Each sample has its own seed.
    private List<Optional<SymmetricMatrix>> bootstrap(Problem problem) {
        long[] seeds =
                RandomSource.SPLIT_MIX_64.create((long) seed).longs(replicates).toArray();
        List<List<double[]>> samples = problem.design().workers().map(replicates, sample -> {
            UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seeds[sample]);
            double[] weights = Arrays.stream(problem.weights())
                    .map(weight -> weight * (1e-9 - Math.log1p(-random.nextDouble())))
                    .toArray();
            return solver.solve(new Problem(
                    problem.design().on(ALONE), problem.response(), weights, problem.aliased(), problem.levels()));
        });
        return IntStream.range(0, problem.levels().length)
                .mapToObj(level -> Optional.of(covariance(
                        samples.stream().map(sample -> sample.get(level)).toList())))
                .toList();
    }

    private static SymmetricMatrix covariance(List<double[]> draws) {
        double[] mean = new double[draws.get(0).length];
        draws.forEach(draw -> Vectors.addTimes(mean, 0, draw, 0, mean.length, 1.0 / draws.size()));
        SymmetricMatrix covariance = SymmetricMatrix.dense(mean.length);
        draws.forEach(draw -> covariance.addSquare(Vectors.plus(draw, -1, mean), 1.0 / (draws.size() - 1)));
        return covariance;
    }
}
