package io.ratesmith.distributional.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.JointFit;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Tuning;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A fitted model of proportional odds. Its coefficients and thresholds have the signs of R's {@code polr}. */
final class FittedOrdinal implements OrdinalModel {
    private final Provenance provenance;
    private final OrdinalLikelihood likelihood;
    private final JointFit fit;
    private final List<Diagnostic> warnings;
    private final double[] constants;

    FittedOrdinal(Provenance provenance, double[] grades, JointFit fit, List<Diagnostic> warnings) {
        this.provenance = provenance;
        this.likelihood = new OrdinalLikelihood(grades);
        this.fit = fit;
        this.warnings = warnings;
        this.constants = new double[grades.length - 1];
        for (int j = 1; j < constants.length; j++) {
            constants[j] = fit.coefficients(j).get(0).estimate();
        }
    }

    static String label(double grade) {
        return BigDecimal.valueOf(grade).stripTrailingZeros().toPlainString();
    }

    @Override
    public List<Double> grades() {
        return Arrays.stream(likelihood.grades()).boxed().toList();
    }

    @Override
    public double[][] probabilities(Table table, Scoring scoring) {
        return probabilities(fit.predict(0, table, scoring).values());
    }

    private double[][] probabilities(double[] linear) {
        double[][] probabilities = new double[likelihood.grades().length][linear.length];
        double[] predictors = constants.clone();
        for (int row = 0; row < linear.length; row++) {
            predictors[0] = linear[row];
            for (int grade = 0; grade < probabilities.length; grade++) {
                probabilities[grade][row] = Math.exp(likelihood.logProbability(grade, predictors));
            }
        }
        return probabilities;
    }

    @Override
    public Predictions predict(Table table, Scoring scoring) {
        if (scoring.has(Scoring.Setting.STANDARD_ERRORS)) {
            throw new InputException(
                    Reason.UNSUPPORTED, "an ordinal model gives no standard errors of predictions", "Leave out `se`");
        }
        Predictions linear = fit.predict(0, table, scoring);
        double[][] probabilities = probabilities(linear.values());
        double[] grades = likelihood.grades();
        double[] expected = new double[table.rowCount()];
        for (int grade = 0; grade < grades.length; grade++) {
            for (int row = 0; row < expected.length; row++) {
                expected[row] += grades[grade] * probabilities[grade][row];
            }
        }
        Predictions predictions = linear.with(Predictions.PREDICTION, expected);
        for (int grade = 0; grade < grades.length; grade++) {
            predictions = predictions.with("probability_" + label(grades[grade]), probabilities[grade]);
        }
        return predictions;
    }

    @Override
    public FitStatistics statistics() {
        return fit.statistics();
    }

    @Override
    public List<Term> terms() {
        return fit.terms(0);
    }

    @Override
    public Tuning tuning() {
        return fit.tuning(0);
    }

    @Override
    public List<Effect> effects() {
        return fit.effects(0);
    }

    @Override
    public List<Coefficient> coefficients() {
        List<Coefficient> withIntercept = fit.coefficients(0);
        List<Coefficient> coefficients = new ArrayList<>(withIntercept.subList(1, withIntercept.size()));
        double[] grades = likelihood.grades();
        for (int j = 0; j < constants.length; j++) {
            double[] weights = new double[j + 1];
            weights[j] = 1;
            weights[0] = -1;
            Estimate threshold = fit.sumOfBases(weights);
            coefficients.add(new Coefficient(
                    label(grades[j]) + "|" + label(grades[j + 1]),
                    threshold.value(),
                    threshold.stdError(),
                    Double.NaN));
        }
        return coefficients;
    }

    @Override
    public Provenance provenance() {
        return provenance;
    }

    @Override
    public List<String> warnings() {
        return warnings.stream().map(Diagnostic::message).toList();
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return warnings;
    }

    @Override
    public Node summary() {
        return Node.builder()
                .put("model", provenance.model())
                .put("formula", provenance.spec().formula().toString())
                .put("grades", likelihood.grades())
                .putAll(fit.summary(coefficients()))
                .putAll(Diagnostic.summary(warnings))
                .build();
    }

    @Override
    public Node state() {
        return Node.builder()
                .put("grades", likelihood.grades())
                .putAll(Diagnostic.summary(warnings))
                .put("fit", fit.save())
                .build();
    }
}
