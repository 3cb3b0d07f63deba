package io.ratesmith.testkit;

import io.ratesmith.Ratesmith;
import io.ratesmith.design.Term;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Penalty;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a penalty, on the four coefficients of a banded age. */
public interface PenaltyContract {
    /** The penalty. */
    Penalty penalty();

    /** No point near the result of {@code shrink} is better, and the remainder is convex. */
    @Property(tries = 20, seed = "1")
    default void shrinkFindsTheMinimum(@ForAll long seed) {
        Random random = new Random(seed);
        Term term = Ratesmith.create()
                .fit(ModelSpec.of("size ~ band(age, 30, 40, 50, 60)"), Portfolios.of(seed, 200))
                .terms()
                .get(1);
        Penalty.Block block =
                new Penalty.Block(term, random.doubles(4, 0.2, 0.5).toArray(), 1);
        double[] targets = random.doubles(4, -2, 2).toArray();
        double[] curvatures = random.doubles(4, 0.5, 4).toArray();
        ToDoubleFunction<double[]> remainder = point -> penalty().remainder(block, point);
        ToDoubleFunction<double[]> cost = point -> remainder.applyAsDouble(point)
                + IntStream.range(0, 4)
                        .mapToDouble(j -> curvatures[j] * Math.pow(point[j] - targets[j], 2))
                        .sum();
        double[] shrunk = targets.clone();
        penalty().shrink(block, shrunk, curvatures);
        for (int trial = 0; trial < 200; trial++) {
            double[] near = Arrays.stream(shrunk)
                    .map(value -> value + 1e-3 * random.nextInt(-1, 2))
                    .toArray();
            new Law("shrink minimises the squares plus the remainder")
                    .require(
                            cost.applyAsDouble(shrunk) <= cost.applyAsDouble(near) + 1e-10,
                            Arrays.toString(near) + " beats " + Arrays.toString(shrunk));
        }
        double[] other = random.doubles(4, -2, 2).toArray();
        double[] middle = IntStream.range(0, 4)
                .mapToDouble(j -> (other[j] + targets[j]) / 2)
                .toArray();
        new Law("the remainder is convex")
                .require(
                        2 * remainder.applyAsDouble(middle)
                                <= remainder.applyAsDouble(other) + remainder.applyAsDouble(targets) + 1e-10,
                        "It bulges at " + Arrays.toString(middle));
    }
}
