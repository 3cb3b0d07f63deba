package io.ratesmith.design;

/**
 * A line of a term's rate table: a level, a band, or a point on a curve.
 *
 * @param label how the line is named
 * @param inputs the values of the term's inputs there
 */
public record Level(String label, double... inputs) {}
