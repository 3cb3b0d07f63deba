package io.ratesmith.fitting;

import io.ratesmith.Diagnostic;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rate of each risk class under a product of independent models: the mean of its policies' rates, by exposure. The
 * errors of unlike policies partly cancel in that mean, so no one policy can stand for the class.
 *
 * @param rates for each class; NaN if none of its policies has a rate
 * @param sources what each model adds to the variances of those rates
 */
record ClassRates(double[] rates, List<ErrorSource> sources, List<Diagnostic> warnings) {
    /** The same for a sum of such products. Each counts in a class by the share of the exposure that it applies to. */
    static ClassRates ofSum(
            List<ClassPrecision.Product> products, Table policies, Codes classes, double[] exposures, Scoring scoring) {
        if (products.size() == 1 && products.get(0).rows().length == policies.rowCount()) {
            double[] everywhere = Vectors.filled(classes.count(), 1);
            return of(products.get(0).models(), policies, classes, exposures, scoring)
                    .within(everywhere, products.get(0).factor());
        }
        double[] shares = shares(classes, exposures, new double[exposures.length]);
        double[] rates = new double[classes.count()];
        List<ErrorSource> sources = new ArrayList<>();
        List<Diagnostic> warnings = new ArrayList<>();
        for (ClassPrecision.Product product : products) {
            Codes own = classes.select(product.rows());
            ClassRates part = of(
                            product.models(),
                            policies.select(product.rows()),
                            own,
                            Vectors.select(exposures, product.rows()),
                            scoring)
                    .within(own.sums(Vectors.select(shares, product.rows())), product.factor());
            rates = Vectors.plus(rates, 1, part.rates);
            sources.addAll(part.sources);
            warnings.addAll(part.warnings);
        }
        return new ClassRates(rates, sources, warnings);
    }

    /** The variance of each rate, from the error of the estimates. */
    double[] variances() {
        double[] variances = new double[rates.length];
        for (ErrorSource source : sources) {
            variances = Vectors.plus(variances, 1, source.variances());
        }
        return variances;
    }

    // As a part of classes in which these shares of the exposure have the cover.
    private ClassRates within(double[] covered, double factor) {
        double[] parts = new double[rates.length];
        Arrays.setAll(parts, index -> covered[index] == 0 ? 0 : covered[index] * factor * rates[index]);
        return new ClassRates(
                parts,
                sources.stream().map(source -> source.within(covered, factor)).toList(),
                warnings);
    }

    private static ClassRates of(
            List<MeanModel> models, Table policies, Codes classes, double[] exposures, Scoring scoring) {
        Scoring perUnit = scoring.with(Scoring.Setting.PER_UNIT);
        Set<Diagnostic> warnings = new LinkedHashSet<>();
        List<double[]> means = new ArrayList<>();
        for (MeanModel model : models) {
            Predictions predicted = model.predict(policies, perUnit);
            warnings.addAll(predicted.diagnostics());
            means.add(predicted.values());
            warnings.addAll(model.varianceWarnings());
            overdispersion(model, policies).ifPresent(warnings::add);
        }
        double[] ofPolicy = product(Vectors.filled(exposures.length, 1), means, -1);
        double[] shares = shares(classes, exposures, ofPolicy);
        double[] rated = classes.sums(shares);
        double[] unratedAsNaN =
                Arrays.stream(rated).map(share -> share == 0 ? Double.NaN : 0).toArray();
        double[] rates = Vectors.plus(classes.sums(product(shares, means, -1)), 1, unratedAsNaN);
        List<ErrorSource> sources = new ArrayList<>();
        double[] volumes = Vectors.filled(exposures.length, 1);
        for (int index = 0; index < models.size(); index++) {
            MeanModel model = models.get(index);
            double[] factors = product(shares, means, index);
            double[] ofUnit = ErrorSource.ofOneUnit(model, policies, means.get(index), exposures, perUnit);
            // A unit of the class's exposure brings share × volume of each row to this model.
            double[] ofExperience = new double[factors.length];
            for (int row = 0; row < factors.length; row++) {
                ofExperience[row] = factors[row] == 0
                        ? 0
                        : factors[row] * factors[row] * ofUnit[row] / (shares[row] * volumes[row]);
            }
            sources.add(new ErrorSource(
                    Vectors.plus(model.variancesOfSums(policies, factors, classes, perUnit), 1, unratedAsNaN),
                    classes.sums(ofExperience)));
            // The volume of a severity model is the claims that the model before it expects.
            volumes = product(volumes, List.of(means.get(index)), -1);
        }
        if (models.stream()
                .anyMatch(model -> Double.isNaN(model.statistics().dispersion())
                        && model.varianceWarnings().isEmpty())) {
            warnings.add(Diagnostic.of(
                    Reason.DOUBTFUL_ERRORS,
                    Place.NOWHERE,
                    "A model has as many coefficients as rows, so its variance, and every class's credibility, is unknown",
                    ""));
        }
        return new ClassRates(rates, sources, List.copyOf(warnings));
    }

    // Each policy's factor times its means under all models but one.
    private static double[] product(double[] factors, List<double[]> means, int leftOut) {
        double[] products = factors.clone();
        for (int model = 0; model < means.size(); model++) {
            for (int row = 0; model != leftOut && row < products.length; row++) {
                products[row] *= factors[row] == 0 ? 1 : means.get(model)[row];
            }
        }
        return products;
    }

    // Each policy's share in its class, among those with a rate. In a class without exposure all count the same.
    private static double[] shares(Codes classes, double[] exposures, double[] rates) {
        double[] weights = new double[rates.length];
        for (int row = 0; row < weights.length; row++) {
            weights[row] = Double.isNaN(rates[row] + exposures[row]) ? 0 : exposures[row];
        }
        double[] totals = classes.spread(classes.sums(weights));
        for (int row = 0; row < weights.length; row++) {
            if (totals[row] == 0 && !Double.isNaN(rates[row])) {
                weights[row] = 1;
            }
        }
        totals = classes.spread(classes.sums(weights));
        for (int row = 0; row < weights.length; row++) {
            weights[row] = weights[row] == 0 ? 0 : weights[row] / totals[row];
        }
        return weights;
    }

    private static Optional<Diagnostic> overdispersion(MeanModel model, Table policies) {
        FitStatistics statistics = model.statistics();
        double pearson = statistics.pearsonDispersion();
        if (model.distribution().hasDispersion()
                || !Overdispersion.isLarge(pearson, (double) statistics.rows() - statistics.edf())
                || countsLookPoisson(model, policies)) {
            return Optional.empty();
        }
        String ratio = Numerals.rounded(pearson, 3);
        boolean isShare = model.distribution().support().upper() == 1;
        return Optional.of(Diagnostic.of(
                Reason.DOUBTFUL_FAMILY,
                Place.NOWHERE,
                "The classes are judged at a dispersion of 1, as the "
                        + model.distribution().name() + " family has it, but Pearson's dispersion of "
                        + model.provenance().spec().formula().response().label() + " is " + ratio
                        + ". So they look more credible than they are",
                isShare
                        ? "Multiply each variance and volume_multiple by up to " + ratio
                        : "Fit with the quasi-poisson family to judge them at that dispersion"));
    }

    private static boolean countsLookPoisson(MeanModel model, Table policies) {
        ModelSpec spec = model.provenance().spec();
        Expression response = spec.formula().response();
        boolean hasOutcomes = Stream.concat(Stream.of(response), spec.volumes().stream())
                .flatMap(read -> read.columns().stream())
                .allMatch(policies::has);
        // A few of the fitted policies cannot speak for the fit.
        if (!Overdispersion.isOfCounts(model)
                || !hasOutcomes
                || policies.rowCount() < model.statistics().rows()) {
            return false;
        }
        return Overdispersion.looksPoisson(
                response.evaluate(policies).numbers(),
                model.predict(policies, Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE))
                        .values());
    }
}
