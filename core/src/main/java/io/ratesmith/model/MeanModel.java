package io.ratesmith.model;

import io.ratesmith.Diagnostic;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Members;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Table;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A fitted model of the mean through a link and a family, such as a GLM or a GAM. It can enter a tariff.
 *
 * <p>A model that has no standard errors is simpler to write as a {@link ModelWithoutInference}.
 */
public interface MeanModel extends FittedModel {
    /** The family, with any estimated parameter filled in. */
    Distribution distribution();

    /**
     * The family and the dispersion of each row. With the row's prediction as the mean, they give its whole distribution.
     * The premium principles and the checks of a fit read it here.
     */
    default List<RowFamily> rowFamilies(Table table, Scoring scoring) {
        return Collections.nCopies(
                table.rowCount(), new RowFamily(distribution(), statistics().dispersion()));
    }

    /**
     * The models of its further linear predictors; none for a GLM or a GAM. {@link #terms}, {@link #base},
     * {@link #effects} and {@link #coefficients} speak of the first predictor alone, and {@link #predict} of them all.
     */
    default Map<Further, MeanModel> further() {
        return Map.of();
    }

    /** The link. */
    Link link();

    /** How well the model fits. */
    FitStatistics statistics();

    /** The coefficients of the unpenalised and ridge terms, in the formula's order. */
    List<Coefficient> coefficients();

    /** The smoothness and the strength of penalty that the fit chose. */
    default Tuning tuning() {
        return Tuning.NONE;
    }

    /** The linear predictor where every effect is 0. */
    default Estimate base() {
        return base(Map.of());
    }

    /** The same where each named term has its effect 0 at the given level. */
    Estimate base(Map<String, String> baseLevels);

    /** Each term's effect at each of its levels. The linear predictor is the base plus one effect per term. */
    default List<Effect> effects() {
        return effects(Map.of());
    }

    /** The same where each named term has its effect 0 at the given level. */
    List<Effect> effects(Map<String, String> baseLevels);

    /** The effect of the term at this position in {@link #terms}, at any values of its inputs. */
    double effectAt(int term, double... inputs);

    /**
     * A residual for each row, which must hold the response; NaN for a row that could not enter a fit. A standardised
     * residual is divided by √(φ(1 - h)), where h is the row's leverage in the fit.
     */
    double[] residuals(Table table, Residual kind, boolean standardised, Scoring scoring);

    /** The variance of Σ factor × prediction over some rows that comes from the error of the estimates; NaN if that is not known. */
    double varianceOfSum(Table table, double[] factors, Scoring scoring);

    /** The same for each group of the rows. */
    @Internal
    default double[] variancesOfSums(Table table, double[] factors, Codes groups, Scoring scoring) {
        Members members = Members.of(groups);
        double[] variances = new double[groups.count()];
        for (int group = 0; group < variances.length; group++) {
            int[] rows = members.of(group);
            variances[group] = varianceOfSum(table.select(rows), Vectors.select(factors, rows), scoring);
        }
        return variances;
    }

    /** What the user should know wherever this model's variances are shown. */
    @Internal
    default List<Diagnostic> varianceWarnings() {
        return List.of();
    }

    /** What the columns of its terms held in the fit. */
    @Internal
    default ColumnKinds columnKinds() {
        return ColumnKinds.NONE;
    }

    /** The levels on which the fit had no claims. */
    @Internal
    default ThinLevels thinLevels() {
        return ThinLevels.NONE;
    }

    /** A sum of effects. Its error is unknown unless the model has a covariance. */
    @Internal
    default Estimate estimateOf(List<Rebasing.Share> shares) {
        return Estimate.withoutError(EffectsWithoutErrors.sum(shares, this::effectAt));
    }

    /** What a further linear predictor states. */
    enum Further {
        /**
         * The logit of the probability π of an excess zero. Its model predicts 1 - π, which multiplies the mean of the
         * first predictor.
         */
        ZERO,
        /** log φ. Its model predicts φ, which leaves the mean as it is. */
        DISPERSION;

        /** The option of a specification that holds its formula. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The kinds of residual. With y the average over a volume w: */
    enum Residual {
        /** The response minus the prediction. Standardised, it equals the standardised Pearson residual. */
        RESPONSE,
        /** (y - μ)√(w/V(μ)). */
        PEARSON,
        /** ±√(w·d(y, μ)). */
        DEVIANCE,
        /** (A(y) - A(μ))√w / V(μ)^(1/6), where A′ = V^(-1/3). */
        ANSCOMBE;

        /** This residual of an average y over a weight. {@code scale} is the factor from the average to the response. */
        @Internal
        public double of(Distribution family, double y, double mean, double weight, double scale) {
            return switch (this) {
                case RESPONSE -> (y - mean) * scale;
                case PEARSON -> (y - mean) * Math.sqrt(weight / family.variance(mean));
                case DEVIANCE -> Math.signum(y - mean) * Math.sqrt(Math.max(0, weight * family.unitDeviance(y, mean)));
                case ANSCOMBE ->
                    family.anscombeDistance(y, mean) * Math.sqrt(weight / Math.cbrt(family.variance(mean)));
            };
        }
    }
}
