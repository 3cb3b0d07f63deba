package io.ratesmith.fitting.internal;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Tuning;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that a fit of several linear predictors keeps.
 *
 * @param factor the Cholesky factor of the observed information plus the penalties, whose inverse is the covariance
 * @param volumes for the terms of all predictors in turn, the volume at each level
 * @param tunings one for each predictor
 */
public record StackedState(
        Stacked stacked,
        double[] coefficients,
        Cholesky factor,
        FitStatistics statistics,
        List<double[]> volumes,
        List<Tuning> tunings) {
    public static StackedState load(Node saved, Parts parts) {
        List<Node> predictors = saved.get("predictors").asList();
        Stacked stacked = Stacked.of(
                predictors.stream().map(one -> Predictor.load(one, parts)).toList());
        Cholesky factor = Cholesky.load(saved.get("information_factor"));
        if (factor.size() != stacked.whole().size()) {
            throw new IllegalArgumentException("the information factor has the wrong size");
        }
        List<Node> volumes = saved.get("volumes").asList();
        List<Term> terms = stacked.whole().terms();
        return new StackedState(
                stacked,
                saved.get("coefficients").asNumbers(factor.size()),
                factor,
                FitStatistics.load(saved.get("statistics")),
                IntStream.range(0, terms.size())
                        .mapToObj(term -> volumes.get(term)
                                .asNumbers(terms.get(term).levels().size()))
                        .toList(),
                predictors.stream()
                        .map(one -> Tuning.load(one.get("additions")))
                        .toList());
    }

    public Node save() {
        List<Node> predictors = IntStream.range(0, tunings.size())
                .mapToObj(k -> Node.builder()
                        .putAll(predictor(k).save())
                        .put("additions", tunings.get(k).save())
                        .build())
                .toList();
        return Node.builder()
                .put("statistics", statistics.save())
                .put("predictors", Node.list(predictors))
                .put("volumes", volumes, Node::of)
                .put("coefficients", coefficients)
                .put("information_factor", factor.save())
                .build();
    }

    public Predictor predictor(int position) {
        return stacked.predictors().get(position);
    }

    /** The coefficients of one predictor. */
    public double[] own(int predictor) {
        return stacked.own(predictor, coefficients);
    }

    /** The volumes of one predictor's terms. */
    List<double[]> volumes(int predictor) {
        return volumes.subList(stacked.firstTerm(predictor), stacked.firstTerm(predictor + 1));
    }

    /** Each predictor with every effect at 0. */
    double[] bases() {
        return IntStream.range(0, tunings.size())
                .mapToDouble(k -> Vectors.dot(predictor(k).base().weights(), own(k)))
                .toArray();
    }

    /** The design of one predictor, with the warnings on the rows that it cannot score or that the fit did not determine. */
    public Design encode(int predictor, Table table, Scoring scoring, Notices notices, Workers workers) {
        double[] undetermined =
                factor.dropped().isEmpty() ? new double[0] : stacked.own(predictor, factor.nullDirection());
        return predictor(predictor)
                .encodeForScoring(table, scoring.has(Scoring.Setting.UNSEEN_AS_BASE), undetermined, notices, workers);
    }

    StackedState with(FitStatistics other) {
        return new StackedState(stacked, coefficients, factor, other, volumes, tunings);
    }
}
