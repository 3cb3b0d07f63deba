package io.ratesmith.fitting;

import io.ratesmith.fitting.internal.FittedMean;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Significance;
import java.util.Optional;
import java.util.OptionalDouble;

/** What the engine knows of its own models beyond {@link MeanModel}, for the steps that test and judge them. */
@Internal
public final class ModelInference {
    private ModelInference() {}

    /**
     * Wald's test that all coefficients of an unpenalised term are 0, with the smoothness of the other terms as it is.
     * It is empty for a model without a covariance, or with terms that are rated on their own experience.
     */
    public static Optional<Significance> termTest(MeanModel model, String term) {
        return model instanceof FittedMean fitted ? fitted.termTest(term) : Optional.empty();
    }

    /**
     * The dispersion at which the fit had its greatest likelihood, where {@link MeanModel#rowFamilies} gives Pearson's.
     * It is NaN for a model that was saved without it, and empty for one that states each row's dispersion itself.
     */
    public static OptionalDouble likelihoodDispersion(MeanModel model) {
        return model instanceof FittedMean fitted && model.distribution().hasDispersion()
                ? OptionalDouble.of(fitted.likelihoodDispersion())
                : OptionalDouble.empty();
    }
}
