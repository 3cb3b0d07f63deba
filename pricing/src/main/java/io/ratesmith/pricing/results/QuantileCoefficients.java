package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.QuantileModel;
import java.util.List;

/**
 * The second stage of a two-stage premium: the quantile regression of the losses above 0, with its standard errors.
 *
 * @param peril empty in a tariff that names no perils
 * @param adjustedLevels the levels θ* among those shown, rising: all that the portfolio has, or a few spread over it
 * @param quantiles the fit at each of those, and at some round levels, rising
 * @param leastSquares the same terms fitted to the mean
 * @param diagnostics what casts doubt on the standard errors. No premium depends on those
 */
public record QuantileCoefficients(
        @OmittedIfEmpty String peril,
        List<Double> adjustedLevels,
        List<QuantileModel.Fit> quantiles,
        List<Coefficient> leastSquares,
        List<Diagnostic> diagnostics) {}
