package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.checks.CountFrequencies;
import io.ratesmith.pricing.internal.checks.DevianceCheck;
import io.ratesmith.pricing.internal.checks.GradeLaws;
import io.ratesmith.pricing.internal.checks.PartialResiduals;
import io.ratesmith.pricing.internal.checks.QuantileResiduals;
import io.ratesmith.pricing.internal.checks.RowLaws;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.pricing.results.PartialPoint;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Sets the rows of a table against the distribution that a model gives each of them. {@link Validation} asks whether the
 * means are right, and this asks whether the family is. Immutable.
 *
 * <pre>{@code FitChecks.of(model, policies).result().frequencies()}</pre>
 */
public final class FitChecks {
    private static final long DEFAULT_SEED = 1;

    private final FittedModel model;
    private final Table table;
    private final Scoring scoring;
    private final long seed;

    private FitChecks(FittedModel model, Table table, Scoring scoring, long seed) {
        this.model = model;
        this.table = table;
        this.scoring = scoring;
        this.seed = seed;
    }

    /** The checks of a model of the mean, or of an ordinal model, on rows that hold its response. */
    public static FitChecks of(FittedModel model, Table table) {
        if (!(model instanceof MeanModel || model instanceof OrdinalModel)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a " + model.provenance().model() + " model gives its rows no distribution to check",
                    "Judge it with validate instead");
        }
        return new FitChecks(model, table, Scoring.DEFAULT, DEFAULT_SEED);
    }

    /** With other settings for scoring. */
    public FitChecks scoring(Scoring settings) {
        return new FitChecks(model, table, settings, seed);
    }

    /** With another seed than 1 for the quantile residuals of counts, grades and zeros. */
    public FitChecks seed(long other) {
        return new FitChecks(model, table, scoring, other);
    }

    /** All the checks. The test of the deviance holds only on the rows that the model was fitted on. */
    public FitChecksResult result() {
        Notices notices = Notices.of(false);
        if (model instanceof OrdinalModel ordinal) {
            return result(new GradeLaws(ordinal, table, scoring), notices);
        }
        // What scoring warns of, the fit or the prediction has said already.
        RowLaws rows = rows(Notices.of(false));
        Optional<Diagnostic> obstacle = QuantileResiduals.obstacle(rows);
        obstacle.ifPresent(notices::warn);
        Optional<FitChecksResult.Normality> normality = obstacle.isPresent()
                ? Optional.empty()
                : QuantileResiduals.normality(QuantileResiduals.of(rows, seed, notices));
        return new FitChecksResult(DevianceCheck.of(rows), CountFrequencies.of(rows), normality, notices.diagnostics());
    }

    private FitChecksResult result(GradeLaws rows, Notices notices) {
        if (rows.isWeighted()) {
            notices.warn(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "A weighted row stands for many grades but has one quantile residual, so those are not summarised",
                    "Give a row for each observation");
        }
        return new FitChecksResult(
                DevianceCheck.invalid("A row of an ordinal model holds one grade, and no counts to test"),
                rows.frequencies(),
                rows.isWeighted() ? Optional.empty() : QuantileResiduals.normality(rows.quantileResiduals(seed)),
                notices.diagnostics());
    }

    /**
     * The column {@code quantile_residual}: the normal score of where each response lies in its own distribution, drawn
     * at random within the probability of a count, a grade or a zero (Dunn and Smyth 1996). It is NaN for a row without
     * volume, response or prediction, and for a count that is not whole.
     *
     * @throws InputException if the family states no probabilities, as {@code quasi-poisson}
     */
    public Predictions quantileResiduals() {
        Notices notices = Notices.of(false);
        double[] residuals = model instanceof OrdinalModel ordinal
                ? new GradeLaws(ordinal, table, scoring).quantileResiduals(seed)
                : QuantileResiduals.of(rows(notices), seed, notices);
        return Predictions.of("quantile_residual", residuals, notices);
    }

    /**
     * A column {@code partial_residual_TERM} for each estimated term: its effect plus the working residual, on the scale of
     * the link.
     *
     * @throws InputException if the model is not one of the mean, or has no such term
     */
    public Predictions partialResiduals() {
        Notices notices = Notices.of(false);
        Map<String, double[]> byTerm =
                model instanceof MeanModel ? new PartialResiduals(rows(notices)).byTerm() : Map.of();
        Optional<Predictions> columns = Optional.empty();
        for (Map.Entry<String, double[]> term : byTerm.entrySet()) {
            String name = "partial_residual_" + term.getKey();
            columns = Optional.of(
                    columns.isPresent()
                            ? columns.get().with(name, term.getValue())
                            : Predictions.of(name, term.getValue(), notices));
        }
        return columns.orElseThrow(() -> new InputException(
                Reason.UNSUPPORTED,
                "partial residuals need a model of the mean that has an estimated term",
                "Ask for quantile residuals instead"));
    }

    /** The mean partial residuals to draw with each term's effect, by the term's name. */
    @Internal
    public Map<String, List<PartialPoint>> partialPoints() {
        return model instanceof MeanModel ? new PartialResiduals(rows(Notices.of(false))).points() : Map.of();
    }

    private RowLaws rows(Notices notices) {
        return new RowLaws(model.as(MeanModel.class), table, scoring, notices).withinSupport();
    }
}
