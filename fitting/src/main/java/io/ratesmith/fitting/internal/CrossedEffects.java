package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.CrossedTerms;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.model.ModelSpec;
import java.util.List;

/** What a model with two long random effects cannot have beside them, and what its user is told. */
final class CrossedEffects {
    private CrossedEffects() {}

    /** Refuses what needs the exact inverse of their band, and warns of what is approximate. */
    static void check(Estimation estimation, Smoothing smoothing) {
        List<Term> terms = estimation.frame().predictor().terms();
        List<Term> crossed = CrossedTerms.of(terms);
        if (crossed.isEmpty()) {
            return;
        }
        ModelSpec spec = estimation.request().spec();
        if (smoothing != Smoothing.REML && smoothing != Smoothing.REML_PEARSON) {
            throw refusal(crossed, "the smoothing " + smoothing.key(), "Use reml or reml-pearson");
        }
        if (spec.option("penalty").isPresent()) {
            throw refusal(crossed, "a `penalty`", "Leave it out");
        }
        if (!spec.option("solver").orElse("irls").equals("irls")) {
            throw refusal(crossed, "another `solver` than irls", "Leave it out");
        }
        if (terms.stream().anyMatch(RatedTerm.class::isInstance)) {
            throw refusal(crossed, "cred()", "Use cred() for these two as well, or s(x, bs=\"re\") for all");
        }
        estimation
                .request()
                .notices()
                .warn(
                        Reason.APPROXIMATION,
                        Place.of(names(crossed)),
                        "too long to be inverted together, so their lambda, edf and tests are approximate, as are the"
                                + " standard errors of their levels and of predictions. The coefficients are the exact"
                                + " optimum at that lambda",
                        "");
    }

    /** Refuses them in a model with several linear predictors, whose terms are given as one. */
    static void requireNone(Predictor stacked) {
        List<Term> crossed = CrossedTerms.of(stacked.terms());
        if (!crossed.isEmpty()) {
            throw refusal(crossed, "a model with several predictors", "Merge the levels of one of them, with group()");
        }
    }

    private static InputException refusal(List<Term> crossed, String what, String remedy) {
        return new InputException(
                Reason.LIMIT, names(crossed) + " have too many levels to be fitted together with " + what, remedy);
    }

    private static String names(List<Term> crossed) {
        return crossed.get(0).name() + " and " + crossed.get(1).name();
    }
}
