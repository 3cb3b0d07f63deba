package io.ratesmith.fitting;

import io.ratesmith.fitting.internal.Tuned;
import io.ratesmith.fitting.internal.WarmStart;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.formula.Formula;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Significance;
import java.util.Optional;

/**
 * A finished fit that still has its rows at hand, so that a search can go on from it. Every step keeps to these rows,
 * less any that lack a number which a new term needs.
 *
 * <pre>{@code
 * Fit fit = Fitting.of(request).fit();
 * if (fit.scoreTest("zone:fuel").pValue() < 0.01) {
 *     fit = fit.plus("zone:fuel");
 * }
 * return fit.model();
 * }</pre>
 */
public final class Fit {
    private final Tuned tuned;
    private final Optional<Smoothing> smoothing;
    private final MeanModel model;

    Fit(Tuned tuned, Optional<Smoothing> smoothing) {
        this.tuned = tuned;
        this.smoothing = smoothing;
        this.model = tuned.model();
    }

    /** The model, with its standard errors, statistics and warnings. It holds no rows, and {@link Fitting#load} reads its state. */
    public MeanModel model() {
        return model;
    }

    /** The fit with more terms, written as in a formula. It starts from this one's coefficients and smoothness. */
    public Fit plus(String terms) {
        return new Fit(changed("+", terms).refit(smoothing), smoothing);
    }

    /** The fit without some terms, from the same start. */
    public Fit minus(String terms) {
        return new Fit(changed("-", terms).refit(smoothing), smoothing);
    }

    /**
     * Rao's test of whether more terms would help, without fitting them. Its statistic is chi-squared if they have no
     * effect, and is about the fall in the scaled deviance that they would bring. A penalised term is tested at the
     * smoothness where a fit starts, and the relativities of {@code cred()} are taken as known.
     *
     * @throws io.ratesmith.InputException if they would change the rows, or the coding of a term that is in the fit
     */
    public Significance scoreTest(String terms) {
        return changed("+", terms).scoreTest();
    }

    private WarmStart changed(String sign, String terms) {
        Formula formula = tuned.estimation().request().spec().formula();
        return new WarmStart(tuned, Formula.parse(formula + " " + sign + " (" + terms + ")"));
    }
}
