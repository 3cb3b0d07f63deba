package io.ratesmith.report;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Bin;
import io.ratesmith.pricing.results.DistributionResult.Box;
import io.ratesmith.pricing.results.DistributionResult.Candidate;
import io.ratesmith.pricing.results.DistributionResult.Cap;
import io.ratesmith.pricing.results.DistributionResult.Tail;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.internal.Page;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** The tables of a distribution as cells for people to read, which the terminal and the report share. */
@Internal
public final class DistributionCells {
    private static final int PARAMETER_DIGITS = 4;
    private static final double LEAST_P_VALUE_SHOWN = 1e-4;

    private DistributionCells() {}

    /** The fitted distributions, in their order. */
    public static RecordCells candidates(DistributionResult result) {
        return cells(new GridBuilder<>(result.candidates())
                .text("name", Candidate::name)
                .number("log likelihood", Candidate::logLikelihood, decimals(2))
                .number("aic", Candidate::aic, decimals(2))
                .number("ks", candidate -> result.isOfCounts() ? Double.NaN : candidate.ks(), decimals(3))
                .number("chi squared", candidate -> candidate.chiSquared().orElse(Double.NaN), decimals(2))
                .number("df", candidate -> candidate.df().orElse(Double.NaN))
                .number("p value", Candidate::pValue, DistributionCells::pValue)
                .number("mean", Candidate::mean, DistributionCells::figure)
                .text("parameters", DistributionCells::parameters));
    }

    /** How to read the test in that table. */
    public static String noteOnTests(DistributionResult result) {
        return result.isOfCounts()
                ? "The chi-squared test pools cells until each expects five rows. The mean is per unit of exposure."
                : "The p value of ks is simulated, to allow for the fitted parameters, and is never below 0.002.";
    }

    private static String parameters(Candidate candidate) {
        return candidate.parameters().entrySet().stream()
                .map(parameter -> parameter.getKey().replace('_', ' ') + " " + figure(parameter.getValue()))
                .collect(Collectors.joining(", "));
    }

    /** The rows with each number of claims, observed and expected. */
    public static RecordCells counts(DistributionResult result) {
        GridBuilder<Bin> grid = new GridBuilder<>(result.table())
                .text("claims", DistributionCells::range)
                .number("observed", line -> (double) line.observed());
        for (Candidate candidate : result.candidates()) {
            String name = candidate.name();
            grid.number(name, line -> line.expected().getOrDefault(name, Double.NaN), decimals(1));
        }
        return cells(grid);
    }

    static String range(Bin counts) {
        String from = Numerals.amount(counts.from());
        if (!Double.isFinite(counts.to())) {
            return from + " or more";
        }
        return counts.to() == counts.from() ? from : from + " to " + Numerals.amount(counts.to());
    }

    /** The quartiles of some levels. */
    public static RecordCells boxes(List<Box> boxes) {
        return RecordCells.of(Results.saveAll(boxes).stream()
                .map(box -> box.pick(
                        "level", "rows", "minimum", "lower_quartile", "median", "upper_quartile", "maximum", "mean"))
                .toList());
    }

    /** A tail, as one line. */
    public static RecordCells tail(Tail tail) {
        return cells(new GridBuilder<>(List.of(tail))
                .number("threshold", Tail::threshold, Numerals::amount)
                .number("count", line -> (double) line.count())
                .number("shape", Tail::shape, decimals(4))
                .number("std error", Tail::shapeStdError, decimals(4))
                .number("scale", Tail::scale)
                .number("std error", Tail::scaleStdError)
                .number("ks", Tail::ks, decimals(3))
                .number("p value", Tail::pValue, DistributionCells::pValue));
    }

    /** The cost above each cap. */
    public static RecordCells caps(DistributionResult result) {
        return cells(new GridBuilder<>(result.caps())
                .number("cap", Cap::cap, Numerals::amount)
                .number("count", cap -> (double) cap.count())
                .number("observed", Cap::observed)
                .percent("of the cost", Cap::observedShare)
                .number("factor", Cap::observedFactor, decimals(4))
                .number("from the tail", Cap::fromTail, cost -> result.tail().isPresent() ? figure(cost) : "")
                .number("std error", Cap::stdError)
                .number("tail's factor", Cap::tailFactor, decimals(4)));
    }

    private static RecordCells cells(GridBuilder<?> builder) {
        Page.Grid grid = builder.captioned("");
        return new RecordCells(grid.header(), grid.numeric(), grid.rows());
    }

    // A summary has null for an infinite figure, which is read back as NaN.
    private static String figure(double value) {
        return Double.isFinite(value) ? Numerals.grouped(Numerals.rounded(value, PARAMETER_DIGITS)) : "infinite";
    }

    private static String pValue(double value) {
        return value < LEAST_P_VALUE_SHOWN ? "<0.0001" : decimals(4).apply(value);
    }

    private static DoubleFunction<String> decimals(int count) {
        return value -> Double.isFinite(value)
                ? Numerals.grouped(BigDecimal.valueOf(value)
                        .setScale(count, RoundingMode.HALF_UP)
                        .toPlainString())
                : "";
    }
}
