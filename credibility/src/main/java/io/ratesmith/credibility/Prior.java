package io.ratesmith.credibility;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A conjugate prior for a group's true mean. It is worth a volume k of data, so the Bayesian premium is exactly the
 * credibility premium with z = w/(w + k).
 */
public final class Prior {
    private static final List<String> NAMES = List.of("gamma", "beta", "normal");

    private final double mean;
    private final double volume;
    private final Range ratios;
    private final BiFunction<Double, Double, ContinuousDistribution> withMeanAndVolume;

    private Prior(
            double mean,
            double volume,
            Range ratios,
            BiFunction<Double, Double, ContinuousDistribution> withMeanAndVolume) {
        if (!Range.POSITIVE.contains(volume) || !ratios.isInside(mean)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the prior is not a distribution",
                    "Give its shapes, rate and variances above 0");
        }
        this.mean = mean;
        this.volume = volume;
        this.ratios = ratios;
        this.withMeanAndVolume = withMeanAndVolume;
    }

    /** For Poisson claim counts: the ratio is a frequency, and the weight its exposure. */
    public static Prior gamma(double shape, double rate) {
        return new Prior(
                shape / rate,
                rate,
                Range.NON_NEGATIVE,
                (mean, volume) -> GammaDistribution.of(mean * volume, 1 / volume));
    }

    /** For binomial counts: the ratio is a share, and the weight its trials. */
    public static Prior beta(double a, double b) {
        return new Prior(
                a / (a + b),
                a + b,
                Range.closed(0, 1),
                (mean, volume) -> BetaDistribution.of(mean * volume, (1 - mean) * volume));
    }

    /** For normal ratios, whose variance is {@code within} over their weight. */
    public static Prior normal(double mean, double variance, double within) {
        return new Prior(
                mean,
                variance > 0 ? within / variance : 0,
                Range.ALL,
                (centre, volume) -> NormalDistribution.of(centre, Math.sqrt(within / volume)));
    }

    /** Reads {@code gamma(shape=, rate=)}, {@code beta(a=, b=)} or {@code normal(mean=, variance=, within=)}. */
    public static Prior parse(String text) {
        Expression.Call call = Expression.Call.parsePart(text);
        return Arguments.read(call, arguments -> {
            ToDoubleFunction<String> positive = name -> arguments.requiredNumber(name, Range.POSITIVE);
            return switch (call.function()) {
                case "gamma" -> gamma(positive.applyAsDouble("shape"), positive.applyAsDouble("rate"));
                case "beta" -> beta(positive.applyAsDouble("a"), positive.applyAsDouble("b"));
                case "normal" ->
                    normal(
                            arguments.requiredNumber("mean", Range.ALL),
                            positive.applyAsDouble("variance"),
                            positive.applyAsDouble("within"));
                default -> throw arguments.fault("there is no such prior", Words.choices(call.function(), NAMES));
            };
        });
    }

    CredibilityPremiums update(Observations data) {
        int[] outside = IntStream.range(0, data.ratios().length)
                .filter(row -> !ratios.contains(data.ratios()[row]))
                .toArray();
        if (outside.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    data.table().at(outside, ""),
                    "the ratio is " + Numerals.exact(data.ratios()[outside[0]]) + ", but this prior needs one that is "
                            + ratios,
                    "Give the average over the weight, not the total");
        }
        double[] means = data.means(data.ratios());
        List<CredibilityPremiums.Group> groups = new ArrayList<>();
        for (int i = 0; i < means.length; i++) {
            double total = data.groupWeights()[i] + volume;
            double premium = mean + data.groupWeights()[i] / total * (means[i] - mean);
            ContinuousDistribution posterior = withMeanAndVolume.apply(premium, total);
            groups.add(data.group(
                    i,
                    data.groupWeights()[i] / total,
                    premium,
                    Node.builder()
                            .put("std_deviation", Math.sqrt(posterior.getVariance()))
                            .put("lower", posterior.inverseCumulativeProbability(0.025))
                            .put("upper", posterior.inverseSurvivalProbability(0.025))
                            .build()));
        }
        double between = withMeanAndVolume.apply(mean, volume).getVariance();
        return data.result(
                mean, volume * between, between, groups, Node.builder().build());
    }
}
