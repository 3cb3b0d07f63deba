package io.ratesmith.fitting;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.internal.StackedState;
import io.ratesmith.fitting.internal.StackedWald;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Tuning;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;

/**
 * Several linear predictors as {@link JointFitting} leaves them. It holds no rows, and is immutable.
 *
 * <p>Predictors are numbered from 0, which is that of the specification's formula. The further formulas follow, and then
 * the constants of the likelihood, each as a predictor with only an intercept.
 */
public final class JointFit {
    private final StackedState state;
    private final List<Diagnostic> warnings;
    private final Workers workers;
    private final StackedWald wald;

    JointFit(StackedState state, List<Diagnostic> warnings, Workers workers) {
        this.state = state;
        this.warnings = List.copyOf(warnings);
        this.workers = workers;
        this.wald = new StackedWald(state);
    }

    /** Reads what {@link #save} wrote. */
    public static JointFit load(Node saved, Parts parts, Workers workers) {
        return new JointFit(StackedState.load(saved, parts), Diagnostic.loadAll(saved), workers);
    }

    /** Everything that it knows, for the state of a model. */
    public Node save() {
        return Node.builder()
                .putAll(state.save())
                .putAll(Diagnostic.state(warnings))
                .build();
    }

    StackedState state() {
        return state;
    }

    /** How well it fits. The deviance is -2 log-likelihood, and the edf are those of all predictors and constants. */
    public FitStatistics statistics() {
        return state.statistics();
    }

    /** What is doubtful about this fit. */
    public List<Diagnostic> diagnostics() {
        return warnings;
    }

    /** The terms of one predictor. An intercept comes first. */
    public List<Term> terms(int predictor) {
        return state.predictor(predictor).terms();
    }

    /** The smooths of one predictor, with their degrees of freedom and tests. */
    public Tuning tuning(int predictor) {
        return state.tunings().get(predictor);
    }

    /** The coefficients of one predictor's unpenalised terms, with errors from the observed information. */
    public List<Coefficient> coefficients(int predictor) {
        return wald.coefficients(predictor);
    }

    /** What each term adds to one predictor at each of its levels. */
    public List<Effect> effects(int predictor) {
        return wald.effects(predictor, Map.of()).of(term -> true);
    }

    /** Σ weight × base over the predictors, where a base is the predictor with every effect at 0. Missing weights are 0. */
    public Estimate sumOfBases(double... weights) {
        return wald.sumOfBases(weights);
    }

    /** One linear predictor for each row of a table, and on request its standard error. */
    public Predictions predict(int predictor, Table table, Scoring scoring) {
        Notices notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        Design design = state.encode(predictor, table, scoring, notices, workers);
        double[] values = Vectors.plus(design.times(state.own(predictor)), 1, design.offsets());
        Predictions predictions = Predictions.of(Predictions.PREDICTION, values, notices);
        if (!scoring.has(Scoring.Setting.STANDARD_ERRORS)) {
            return predictions;
        }
        double[] errors = new double[values.length];
        workers.blocks(errors.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                errors[row] = Double.isNaN(values[row])
                        ? Double.NaN
                        : Math.sqrt(wald.variance(state.stacked().placed(predictor, design.row(row))));
            }
        });
        return predictions.with(Predictions.STD_ERROR, errors);
    }

    /** For the summary of a model: the statistics, the coefficients as it shows them, and the first predictor's smooths. */
    public Node summary(List<Coefficient> shown) {
        return Node.builder()
                .putAll(statistics().save())
                .put("coefficients", shown, Coefficient::save)
                .putAll(tuning(0).save())
                .build();
    }
}
