package io.ratesmith.pricing.results;

/**
 * How the error of a total varies between blocks or folds. An error is the expected total over the actual one, less 1.
 *
 * @param over {@code blocks} or {@code folds}
 * @param of {@code count} or {@code value}
 * @param by {@code model}, the name of a model that is compared, or {@code flat rate}
 * @param parts the blocks or folds that have an error: one without any result has none
 * @param chance about the standard deviation that a right model would show; NaN for a tariff and for the flat rate
 */
public record ErrorSpread(
        String over,
        String of,
        String by,
        long parts,
        double mean,
        double stdDeviation,
        double chance,
        double meanAbsolute,
        double lowest,
        double highest) {}
