package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.credibility.ClassCredibility.RiskClass;
import io.ratesmith.internal.text.Words;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rates of a model's risk classes, each drawn towards a complement as far as it falls short of full credibility:
 * Z × rate + (1 - Z) × complement. This is the square-root rule with the model's own variance in place of a count of
 * claims, so a class gets credit for what the model learns about it from the other classes.
 */
public final class PartialCredibility {
    private final Node standard;
    private final String complement;
    private final List<Line> lines;
    private final List<Diagnostic> diagnostics;

    PartialCredibility(
            Node standard, String complement, List<RiskClass> classes, double[] complements, Notices notices) {
        this.standard = standard;
        this.complement = complement;
        this.lines = IntStream.range(0, classes.size())
                .mapToObj(index -> new Line(classes.get(index), complements[index]))
                .toList();
        long unknown =
                lines.stream().filter(line -> Double.isNaN(line.weightedRate())).count();
        if (unknown == lines.size()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "partial credibility needs the standard errors of the rates, and this model has none",
                    "Fit it by likelihood, without a lasso, and with fewer coefficients than rows");
        }
        if (unknown > 0) {
            notices.warn(
                    Reason.DOUBTFUL_CREDIBILITY,
                    Place.NOWHERE,
                    "The rate or its variance is unknown in " + Words.count(unknown, "class")
                            + ", whose weighted rate is left empty",
                    "");
        }
        this.diagnostics = notices.diagnostics();
    }

    /** The classes, most credible first. */
    public List<Line> classes() {
        return lines;
    }

    /** The total of the weighted rates over that of the fitted ones, by exposure. Dividing by it restores the total. */
    public double offBalance() {
        double weighted = 0;
        double fitted = 0;
        for (Line line : lines) {
            if (!Double.isNaN(line.weightedRate())) {
                weighted += line.riskClass().exposure() * line.weightedRate();
                fitted += line.riskClass().exposure() * line.riskClass().rate();
            }
        }
        return weighted / fitted;
    }

    /** What the user should know about these rates. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** The results, as {@code credibility classes --complement X --json} prints them. */
    public Node summary() {
        return Node.builder()
                .putAll(standard)
                .put("complement", complement)
                .put("off_balance", offBalance())
                .put(
                        "classes",
                        lines,
                        line -> Node.builder()
                                .putAll(line.riskClass().save())
                                .put("complement", line.complement())
                                .put("weighted_rate", line.weightedRate())
                                .build())
                .putAll(Diagnostic.summary(diagnostics))
                .build();
    }

    /** One class, and the rate that gets the weight 1 - Z in it. */
    public record Line(RiskClass riskClass, double complement) {
        /** Z × rate + (1 - Z) × complement. */
        public double weightedRate() {
            return riskClass.credibility() * riskClass.rate() + (1 - riskClass.credibility()) * complement;
        }
    }
}
