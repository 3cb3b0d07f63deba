package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.Term;
import io.ratesmith.model.MeanModel;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A model with its further linear predictors. */
public final class Predictors {
    private Predictors() {}

    /** The model, and then those of its further predictors. */
    static Stream<MeanModel> of(MeanModel model) {
        return Stream.concat(Stream.of(model), model.further().values().stream());
    }

    /** The terms of them all. */
    public static List<Term> termsOf(MeanModel model) {
        return of(model).flatMap(one -> one.terms().stream()).toList();
    }

    /** The model of the share that is at risk, under excess zeros. */
    static Optional<MeanModel> atRisk(MeanModel model) {
        return Optional.ofNullable(model.further().get(MeanModel.Further.ZERO));
    }

    /** Whether its mean is a base rate times a relativity for each term. */
    static boolean multiplies(MeanModel model) {
        return model.link().isMultiplicative()
                && atRisk(model).stream()
                        .flatMap(share -> share.terms().stream())
                        .allMatch(term -> term.inputs().isEmpty());
    }
}
