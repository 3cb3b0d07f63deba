package io.ratesmith.pricing.internal.judging;

import io.ratesmith.Range;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.spi.Distribution;
import java.util.Arrays;
import java.util.Optional;

/** What models of the mean and of grades have in common, and what makes their likelihoods comparable. */
public final class Likelihoods {
    private Likelihoods() {}

    /** The statistics of a model of the mean or of grades. Any other is refused. */
    public static FitStatistics statistics(FittedModel model) {
        return model instanceof OrdinalModel ordinal
                ? ordinal.statistics()
                : model.as(MeanModel.class).statistics();
    }

    /**
     * Whether a model's deviance is that of one family at one dispersion, so that a difference of two tests a term. The
     * other models estimate all their parameters together, and are tested by their likelihood ratio.
     */
    public static boolean hasOneFamily(FittedModel model) {
        return model instanceof MeanModel mean
                && mean.further().isEmpty()
                && mean.distribution().model().isEmpty();
    }

    /** The w of Var = φV(μ)/w under a family. An exposure that enters as an offset is not part of it. */
    static Optional<Expression> averagedOver(ModelSpec spec, Distribution family) {
        boolean asRatio = family.exposureRule() == Distribution.ExposureRule.KEY_RATIO;
        return (asRatio ? spec : spec.without("exposure")).volume();
    }

    /**
     * What a model's likelihood measures on some results. A probability does not compare with a density, nor the density
     * of an average with that of a total.
     */
    public static Measure measure(FittedModel model, double[] results) {
        if (!(model instanceof MeanModel mean) || mean.distribution().isCount()) {
            return new Measure(true, false, Optional.empty());
        }
        Range support = mean.distribution().support();
        boolean hasAtom = support.lower() == 0 && Arrays.stream(results).anyMatch(result -> result == 0);
        return new Measure(false, hasAtom, averagedOver(model.provenance().spec(), mean.distribution()));
    }

    /**
     * Equal for likelihoods that compare.
     *
     * @param hasAtom whether some results are 0, which has a probability beside the density of the others
     */
    public record Measure(boolean isDiscrete, boolean hasAtom, Optional<Expression> averagedOver) {}
}
