package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Workers;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Tuning;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** One linear predictor of a joint fit, laid out as a base and the effects of its terms. */
public abstract class PredictorModel implements MeanModel {
    final StackedState fit;
    final StackedWald wald;
    final Workers workers;
    final int position;
    private final List<ToDoubleFunction<double[]>> effects;

    PredictorModel(StackedState fit, StackedWald wald, int position, Workers workers) {
        this.fit = fit;
        this.wald = wald;
        this.position = position;
        this.workers = workers;
        this.effects = fit.predictor(position).effectsUnder(fit.own(position));
    }

    @Override
    public List<Term> terms() {
        return fit.predictor(position).terms();
    }

    @Override
    public ColumnKinds columnKinds() {
        return fit.predictor(position).kinds();
    }

    @Override
    public ThinLevels thinLevels() {
        return fit.predictor(position).thinLevels();
    }

    @Override
    public FitStatistics statistics() {
        return fit.statistics();
    }

    @Override
    public Tuning tuning() {
        return fit.tunings().get(position);
    }

    @Override
    public List<Coefficient> coefficients() {
        return wald.coefficients(position);
    }

    @Override
    public Estimate base(Map<String, String> baseLevels) {
        return wald.effects(position, baseLevels).base();
    }

    @Override
    public List<Effect> effects(Map<String, String> baseLevels) {
        return wald.effects(position, baseLevels).of(term -> true);
    }

    @Override
    public double effectAt(int term, double... inputs) {
        return effects.get(term).applyAsDouble(inputs);
    }

    @Override
    public Estimate estimateOf(List<Rebasing.Share> shares) {
        return wald.estimate(
                position,
                new Predictor.Contrast(new double[fit.predictor(position).size()], 0),
                shares);
    }

    @Override
    public List<String> warnings() {
        return Diagnostic.messages(diagnostics());
    }

    @Override
    public double varianceOfSum(Table table, double[] factors, Scoring scoring) {
        return variancesOfSums(table, factors, new Codes(new int[factors.length], 1), scoring)[0];
    }

    @Override
    public double[] variancesOfSums(Table table, double[] factors, Codes groups, Scoring scoring) {
        return scored(table, scoring).variancesOfSums(factors, groups);
    }

    @Override
    public Predictions predict(Table table, Scoring scoring) {
        return scored(table, scoring).predictions();
    }

    /** Its means on the rows of a table. */
    abstract JointScored scored(Table table, Scoring scoring);
}
