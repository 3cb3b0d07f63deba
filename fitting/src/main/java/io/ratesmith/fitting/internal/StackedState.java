package io.ratesmith.fitting.internal;

import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.matrices.Cholesky;
import java.util.Arrays;
import java.util.List;

/**
 * All that a fit of several linear predictors keeps.
 *
 * @param factor the Cholesky factor of the observed information plus the penalties, whose inverse is the covariance
 * @param edfByTerm the effective degrees of freedom of the terms of all predictors, in turn
 */
public record StackedState(
        Stacked stacked,
        double[] coefficients,
        Cholesky factor,
        List<Double> edfByTerm,
        double logLikelihood,
        long rows) {
    public static StackedState load(Node saved, Parts parts) {
        Stacked stacked = Stacked.of(saved.get("predictors").asList().stream()
                .map(one -> Predictor.load(one, parts))
                .toList());
        Cholesky factor = Cholesky.load(saved.get("information_factor"));
        if (factor.size() != stacked.whole().size()) {
            throw new IllegalArgumentException("the information factor has the wrong size");
        }
        return new StackedState(
                stacked,
                saved.get("coefficients").asNumbers(factor.size()),
                factor,
                Arrays.stream(saved.get("edf").asNumbers(stacked.whole().terms().size()))
                        .boxed()
                        .toList(),
                saved.get("log_likelihood").asNumber(),
                (long) saved.get("rows_used").asNumber());
    }

    public Node save() {
        return Node.builder()
                .put("predictors", stacked.predictors(), Predictor::save)
                .put("coefficients", coefficients)
                .put("information_factor", factor.save())
                .put("edf", edfByTerm, Node::of)
                .put("log_likelihood", logLikelihood)
                .put("rows_used", (double) rows)
                .build();
    }
}
