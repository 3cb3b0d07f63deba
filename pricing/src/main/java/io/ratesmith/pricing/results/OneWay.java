package io.ratesmith.pricing.results;

import java.util.List;

/**
 * Figures for each level of one variable. A number with many values is cut into bands of about equal exposure.
 *
 * @param name the column or expression
 * @param levels a line for each level that has rows, in the levels' order
 * @param <T> the figures of a line
 */
public record OneWay<T>(String name, List<T> levels) {}
