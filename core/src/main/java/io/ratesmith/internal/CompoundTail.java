package io.ratesmith.internal;

import io.ratesmith.spi.Distribution.Tail;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** The tail of a sum of a random number of positive claims. */
public final class CompoundTail implements Tail {
    private static final double NEGLIGIBLE = 1e-14;

    private final List<Tail> sums = new ArrayList<>();
    private final List<Double> probabilities = new ArrayList<>();

    /**
     * Sums over the counts that matter, outwards from their mean.
     *
     * @param logProbability of each number of claims
     * @param sumOf the tail of the sum of that many claims
     */
    public CompoundTail(double meanCount, IntToDoubleFunction logProbability, IntFunction<Tail> sumOf) {
        int middle = (int) Math.max(1, meanCount);
        double least = NEGLIGIBLE * Math.exp(logProbability.applyAsDouble(middle));
        for (int direction = -1; direction <= 1; direction += 2) {
            for (int count = direction < 0 ? middle : middle + 1; count >= 1; count += direction) {
                double probability = Math.exp(logProbability.applyAsDouble(count));
                if (!(probability > least)) {
                    break;
                }
                probabilities.add(probability);
                sums.add(sumOf.apply(count));
            }
        }
    }

    @Override
    public double probability(double y) {
        return mixture(sum -> sum.probability(y));
    }

    @Override
    public double partialMean(double y) {
        return mixture(sum -> sum.partialMean(y));
    }

    private double mixture(ToDoubleFunction<Tail> value) {
        double total = 0;
        for (int i = 0; i < sums.size(); i++) {
            total += probabilities.get(i) * value.applyAsDouble(sums.get(i));
        }
        return total;
    }
}
