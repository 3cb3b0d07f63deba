package io.ratesmith.fitting.spi;

import io.ratesmith.model.RowFamily;
import java.util.Map;

/**
 * A likelihood of several predictors that has a mean, so that its fit can enter a tariff. The first predictor gives the
 * mean through the link. The further formulas are among those that {@link io.ratesmith.model.MeanModel.Further} names.
 */
public interface JointFamily extends JointLikelihood {
    /** The family and the dispersion of a row with these predictors. */
    RowFamily at(double[] predictors);

    /** What the link of the mean lies above the first predictor, as σ²/2 in a lognormal. It may read the constants alone. */
    default double shift(double[] predictors) {
        return 0;
    }

    /** The parameters that a summary shows. They may read the constants alone. */
    default Map<String, Double> parameters(double[] predictors) {
        return at(predictors).distribution().parameters();
    }
}
