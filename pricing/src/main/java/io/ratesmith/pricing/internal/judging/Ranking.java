package io.ratesmith.pricing.internal.judging;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.ValidationResult.Curve;
import io.ratesmith.pricing.results.ValidationResult.Thresholds;
import io.ratesmith.pricing.results.ValidationResult.Youden;
import io.ratesmith.table.Ranks;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** How well scores order rows: the Lorenz and ROC curves, with rows of equal score merged. */
final class Ranking {
    private static final int CURVE_POINTS = 100;

    private final double[] scores;

    // The cumulative shares of two quantities, from the lowest score up.
    private final double[] across;
    private final double[] up;

    Ranking(Ranks ranks, double[] first, double[] second) {
        scores = ranks.values();
        across = shares(ranks.codes().sums(first));
        up = shares(ranks.codes().sums(second));
    }

    private static double[] shares(double[] sums) {
        double[] cumulative = new double[sums.length + 1];
        for (int i = 0; i < sums.length; i++) {
            cumulative[i + 1] = cumulative[i] + sums[i];
        }
        double scale = 1 / cumulative[sums.length];
        Arrays.setAll(cumulative, i -> scale * cumulative[i]);
        return cumulative;
    }

    /** The area under the second share against the first. */
    double area() {
        return IntStream.range(1, up.length)
                .mapToDouble(i -> (across[i] - across[i - 1]) * (up[i] + up[i - 1]) / 2)
                .sum();
    }

    /** With exposure first and losses second. */
    double gini() {
        return 1 - 2 * area();
    }

    /** With non-events first and events second: the best rule of the form score ≥ threshold. */
    Youden youden() {
        int best = bestThreshold();
        return new Youden(across[best] - up[best], scores[best], 1 - up[best], across[best]);
    }

    private int bestThreshold() {
        return Vectors.largest(Arrays.copyOf(Vectors.plus(across, -1, up), scores.length));
    }

    /** About a hundred such rules, with the best among them. */
    Thresholds thresholds() {
        int[] points = IntStream.concat(Arrays.stream(drawn()), IntStream.of(bestThreshold(), scores.length - 1))
                .filter(i -> i < scores.length)
                .sorted()
                .distinct()
                .toArray();
        return new Thresholds(
                Arrays.stream(points).mapToObj(i -> scores[i]).toList(),
                Arrays.stream(points).mapToObj(i -> across[i] - up[i]).toList(),
                Arrays.stream(points).mapToObj(i -> 1 - up[i]).toList(),
                Arrays.stream(points).mapToObj(i -> across[i]).toList());
    }

    private int[] drawn() {
        IntToDoubleFunction along = i -> Math.floor((across[i] + up[i]) * CURVE_POINTS / 2);
        return IntStream.range(0, up.length)
                .filter(i -> i == 0 || i == up.length - 1 || along.applyAsDouble(i) != along.applyAsDouble(i - 1))
                .toArray();
    }

    /** About a hundred points of the curve; {@code fromTop} counts from the highest score down, as a ROC curve does. */
    Curve curve(boolean fromTop) {
        int[] points = drawn();
        DoubleUnaryOperator turn = share -> fromTop ? 1 - share : share;
        return new Curve(
                Arrays.stream(Vectors.select(across, points)).map(turn).boxed().toList(),
                Arrays.stream(Vectors.select(up, points)).map(turn).boxed().toList());
    }
}
