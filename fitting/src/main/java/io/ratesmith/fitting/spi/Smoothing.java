package io.ratesmith.fitting.spi;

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
    LCURVE;

    /** The option of a specification that names one. */
    public static final String OPTION = "smoothing";

    /** The one that a specification names; by default {@link #REML}. */
    public static Smoothing of(ModelSpec spec) {
        List<String> keys = Stream.of(values()).map(Smoothing::key).toList();
        return values()[keys.indexOf(spec.choice(OPTION, keys))];
    }

    /** How users spell it, such as {@code reml-pearson}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
