package io.ratesmith.model;

import io.ratesmith.spi.Distribution;

/**
 * What fixes the distribution of one row's response, beside its mean and its volume. In a GLM it is the same for every
 * row. Under zero inflation or a modelled dispersion, each row has its own.
 *
 * @param distribution the family, with the row's own parameters filled in
 * @param dispersion φ of one unit of volume
 */
public record RowFamily(Distribution distribution, double dispersion) {}
