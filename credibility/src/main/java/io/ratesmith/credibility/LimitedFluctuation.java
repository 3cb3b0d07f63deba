package io.ratesmith.credibility;

import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.fitting.RiskClasses;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The classical standard: an estimate is fully credible if it lies within a share of the truth with some probability.
 *
 * @param tolerance that share r, such as 0.05
 * @param probability that probability, such as 0.9
 */
public record LimitedFluctuation(double tolerance, double probability) {
    /** Both must lie between 0 and 1. */
    public LimitedFluctuation {
        ClassPrecision.requireStandard(tolerance, probability);
    }

    /** The claims needed for a Poisson frequency: (z/r)². */
    public double frequencyStandard() {
        return Math.pow(ClassPrecision.normalQuantile(probability) / tolerance, 2);
    }

    /** The claims needed for a mean claim size with this coefficient of variation: (z/r)²·CV². */
    public double severityStandard(double variation) {
        if (!Range.POSITIVE.contains(variation)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the coefficient of variation is " + Numerals.exact(variation),
                    "Give a number above 0");
        }
        return frequencyStandard() * variation * variation;
    }

    /** The claims needed for the aggregate loss: (z/r)²·(1 + CV²). */
    public double aggregateStandard(double variation) {
        return frequencyStandard() + severityStandard(variation);
    }

    /** The credibility of each risk class that a table holds, under one model of the mean. */
    public ClassCredibility classes(MeanModel model, Table table) {
        return classes(List.of(model), table, Scoring.DEFAULT);
    }

    /** The same for the product of independent models, such as a tariff's frequency and severity, in that order. */
    public ClassCredibility classes(List<MeanModel> models, Table table, Scoring scoring) {
        return classesOfSum(List.of(ClassPrecision.Product.ofAll(models, table)), List.of(), table, scoring);
    }

    /** The same for a sum of such products. The covers are the columns that say which of them a policy has. */
    @Internal
    public ClassCredibility classesOfSum(
            List<ClassPrecision.Product> products, List<Column> covers, Table table, Scoring scoring) {
        List<MeanModel> models =
                products.stream().flatMap(product -> product.models().stream()).toList();
        List<Column> variables = new ArrayList<>(covers);
        // Excess zeros move the rate, and so set classes apart. A dispersion does not.
        List<Term> terms = models.stream()
                .flatMap(model -> Stream.concat(
                        Stream.of(model), Stream.ofNullable(model.further().get(MeanModel.Further.ZERO))))
                .flatMap(model -> model.terms().stream())
                .toList();
        variables.addAll(RiskClasses.variables(terms, table, Workers.of(1)));
        Optional<Expression> volume = models.get(0)
                .provenance()
                .spec()
                .volume()
                .filter(column -> column.columns().stream().allMatch(table::has));
        return assess(
                products,
                table,
                RiskClasses.of(variables, table.rowCount()),
                new Portfolio(table, volume).volumes(),
                scoring);
    }

    /** The same for given classes, which may hold unlike policies, and a given exposure of each policy. */
    @Internal
    public ClassCredibility assess(
            List<ClassPrecision.Product> products,
            Table policies,
            RiskClasses classes,
            double[] exposures,
            Scoring scoring) {
        return new ClassCredibility(
                this,
                classes,
                new ClassPrecision(products, policies, classes, exposures, scoring, tolerance, probability),
                new Complements(products, policies, classes, exposures));
    }
}
