package io.ratesmith.fitting.spi;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.model.ModelSpec;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The criteria by which the smoothness of penalised terms is chosen. */
public enum Smoothing {
    /** Restricted maximum likelihood, as in mgcv. */
    REML,
    /** The same at Pearson's dispersion, which keeps a curve from following single large claims. */
    REML_PEARSON,
    /** Generalised cross-validation, or UBRE where the family fixes the dispersion. */
    GCV,
    /** Leaving out each distinct value of a curve in turn. It needs one machine. */
    LOOCV,
    /** The corner of the curve of roughness against deviance. It needs one machine. */
    LCURVE,
    /** The deviance of held-out {@code folds}, among a list of {@code lambdas}. It needs one machine. */
    CV;

    /** The option of a specification that names one. */
    public static final String OPTION = "smoothing";

    /** The one that a specification names; by default {@link #REML}, or {@link #CV} beside lambdas or folds. */
    public static Smoothing of(ModelSpec spec) {
        List<String> keys = Stream.of(values()).map(Smoothing::key).toList();
        boolean speaksOfFolds =
                spec.option("lambdas").isPresent() || spec.option("folds").isPresent();
        if (speaksOfFolds && spec.option(OPTION).isEmpty()) {
            return CV;
        }
        Smoothing named = values()[keys.indexOf(spec.choice(OPTION, keys))];
        if (speaksOfFolds && named != CV) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the smoothing " + named.key() + " takes neither `lambdas` nor `folds`",
                    "Write `smoothing: cv`, or leave them out");
        }
        return named;
    }

    /** How users spell it, such as {@code reml-pearson}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
