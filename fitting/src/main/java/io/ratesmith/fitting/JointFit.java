package io.ratesmith.fitting;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.internal.StackedEstimation;
import io.ratesmith.fitting.internal.StackedState;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Several linear predictors, fitted together by maximum likelihood: a mean and a dispersion, say, or a count and its
 * excess zeros. Each has a formula of its own, whose penalised terms get REML. Like {@link Fitting} it asks the rows only
 * for sums. The result holds no rows, and is immutable.
 *
 * <pre>{@code
 * JointFit fit = JointFit.of(request, List.of("~ zone"), new ZeroInflatedPoisson());
 * double[] logMeans = fit.predict(0, policies, Scoring.DEFAULT).values();
 * }</pre>
 *
 * <p>Predictors are numbered from 0, which is that of the request's formula.
 */
public final class JointFit {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final double TWO_SIDED_95 = NORMAL.inverseSurvivalProbability(0.025);

    private final StackedState state;
    private final Workers workers;

    private JointFit(StackedState state, Workers workers) {
        this.state = state;
        this.workers = workers;
    }

    /**
     * Fits the request's formula and some more, on the rows that have the numbers of them all. Of the options it reads
     * {@code exposure}, {@code weights}, {@code trials} and {@code solver}. Warnings go to the request.
     *
     * @param further the terms of each further predictor, such as {@code ~ zone + s(age)}
     * @throws io.ratesmith.ConvergenceException if there is no optimum to be had
     */
    public static JointFit of(PartitionedRequest request, List<String> further, JointLikelihood likelihood) {
        Formula first = request.spec().formula();
        List<Formula> formulas = new ArrayList<>(List.of(first));
        for (String terms : further) {
            formulas.add(Formula.parse(first.response() + (terms.strip().startsWith("~") ? " " : " ~ ") + terms));
        }
        return new JointFit(new StackedEstimation(request, formulas, likelihood).fit(), request.workers());
    }

    /** Reads what {@link #save} wrote. */
    public static JointFit load(Node saved, Parts parts, Workers workers) {
        return new JointFit(StackedState.load(saved, parts), workers);
    }

    /** Everything that it knows, for the state of a model. */
    public Node save() {
        return state.save();
    }

    /** The rows that entered. */
    public long rows() {
        return state.rows();
    }

    /** The log-likelihood at the optimum. */
    public double logLikelihood() {
        return state.logLikelihood();
    }

    /** The effective degrees of freedom of all predictors. */
    public double edf() {
        return state.edfByTerm().stream().mapToDouble(Double::doubleValue).sum();
    }

    /** The effective degrees of freedom of the term at a position in one predictor. */
    public double edf(int predictor, int term) {
        int earlier = IntStream.range(0, predictor).map(k -> terms(k).size()).sum();
        return state.edfByTerm()
                .get(earlier + Objects.checkIndex(term, terms(predictor).size()));
    }

    /** The terms of one predictor. An intercept comes first. */
    public List<Term> terms(int predictor) {
        return predictor(predictor).terms();
    }

    /** The coefficients of one predictor's unpenalised terms, with errors from the observed information. */
    public List<Coefficient> coefficients(int predictor) {
        Predictor own = predictor(predictor);
        BitSet aliased = state.factor().dropped();
        List<Coefficient> coefficients = new ArrayList<>();
        for (int term = 0; term < own.terms().size(); term++) {
            Term listed = own.terms().get(term);
            List<String> names = listed.penalties().isEmpty() ? listed.coefficientNames() : List.of();
            for (int column = 0; column < names.size(); column++) {
                if (aliased.get(state.stacked().positions()[predictor][own.start(term) + column])) {
                    coefficients.add(new Coefficient(names.get(column), Double.NaN, Double.NaN, Double.NaN));
                } else {
                    Estimate estimate = estimate(predictor, own.coefficient(term, column));
                    double tail = NORMAL.survivalProbability(Math.abs(estimate.value() / estimate.stdError()));
                    coefficients.add(
                            new Coefficient(names.get(column), estimate.value(), estimate.stdError(), 2 * tail));
                }
            }
        }
        return coefficients;
    }

    /** What the term at a position adds to one predictor at some inputs. For an intercept, the base. */
    public Estimate effect(int predictor, int term, double... inputs) {
        Predictor own = predictor(predictor);
        return estimate(predictor, term == 0 && own.hasIntercept() ? own.base() : own.effect(term, inputs));
    }

    /** One linear predictor for each row of a table, and on request its standard error. */
    public Predictions predict(int predictor, Table table, Scoring scoring) {
        Notices notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        Predictor own = predictor(predictor);
        Design design = own.encode(table, scoring.has(Scoring.Setting.UNSEEN_AS_BASE), notices, workers);
        Frame.reportMissing(table, own.numbersRead(table), notices);
        if (!state.factor().dropped().isEmpty()) {
            design.reportUndetermined(
                    state.stacked().own(predictor, state.factor().nullDirection()), table, notices);
        }
        double[] values =
                Vectors.plus(design.times(state.stacked().own(predictor, state.coefficients())), 1, design.offsets());
        Predictions predictions = Predictions.of(Predictions.PREDICTION, values, notices);
        if (!scoring.has(Scoring.Setting.STANDARD_ERRORS)) {
            return predictions;
        }
        double[] errors = new double[values.length];
        workers.blocks(errors.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                errors[row] = Double.isNaN(values[row])
                        ? Double.NaN
                        : error(state.stacked().placed(predictor, design.row(row)));
            }
        });
        return predictions.with(Predictions.STD_ERROR, errors);
    }

    private Predictor predictor(int position) {
        return state.stacked().predictors().get(position);
    }

    private Estimate estimate(int predictor, Predictor.Contrast contrast) {
        double[] weights = state.stacked().placed(predictor, contrast.weights());
        double value = Vectors.dot(weights, state.coefficients()) + contrast.constant();
        double error = error(weights);
        return new Estimate(value, error, value - TWO_SIDED_95 * error, value + TWO_SIDED_95 * error);
    }

    private double error(double[] weights) {
        double[] whitened = state.factor().whiten(weights);
        return Math.sqrt(Vectors.dot(whitened, whitened));
    }
}
