package io.ratesmith.cli;

import io.ratesmith.model.ModelSpec;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that specify a model. Each becomes the option of the same name. */
final class SpecOptions {
    @Option(
            names = "--formula",
            order = 1,
            required = true,
            paramLabel = "F",
            description = "As in R: 'claims ~ zone + band(age, 25, 60)'.")
    String formula = "";

    @Option(
            names = "--family",
            order = 2,
            paramLabel = "NAME",
            description =
                    "gaussian (default), poisson, quasi-poisson, gamma, inverse-gaussian, binomial, negative-binomial, generalised-poisson, lognormal or tweedie. Give a parameter as in 'tweedie(power=1.5)', or it is estimated.")
    @Nullable
    String family;

    @Option(
            names = "--link",
            order = 3,
            paramLabel = "NAME",
            description = "log, identity, logit, probit, cloglog, inverse, sqrt or 'power(p=)'.")
    @Nullable
    String link;

    @Option(
            names = "--exposure",
            order = 4,
            paramLabel = "EXPR",
            description = "The response is a total over this volume.")
    @Nullable
    String exposure;

    @Option(
            names = "--weights",
            order = 5,
            paramLabel = "EXPR",
            description = "The response is already an average over this volume.")
    @Nullable
    String weights;

    @Option(
            names = "--trials",
            order = 6,
            paramLabel = "EXPR",
            description = "Binomial: the response counts successes among these.")
    @Nullable
    String trials;

    @Option(
            names = "--zero",
            order = 7,
            paramLabel = "TERMS",
            description = "Counts: the logit of an excess zero, as in '~ zone' or '~ 1'.")
    @Nullable
    String zero;

    @Option(
            names = "--dispersion",
            order = 8,
            paramLabel = "TERMS",
            description = "The logarithm of the dispersion, as in '~ s(age)'.")
    @Nullable
    String dispersion;

    @Option(
            names = "--smoothing",
            order = 10,
            paramLabel = "NAME",
            description = "How smoothness is chosen: reml (default), reml-pearson, gcv, loocv, lcurve or cv.")
    @Nullable
    String smoothing;

    @Option(names = "--tau", order = 11, paramLabel = "LIST", description = "Quantile levels, such as 0.5,0.95.")
    @Nullable
    String tau;

    @Option(
            names = "--se",
            order = 12,
            paramLabel = "NAME",
            description = "Standard errors of quantiles: nid (default), bootstrap or none.")
    @Nullable
    String standardErrors;

    @Option(names = "--replicates", order = 13, paramLabel = "N", description = "Bootstrap samples (default: 200).")
    @Nullable
    String replicates;

    @Option(names = "--seed", order = 14, paramLabel = "N", description = "The seed of anything random (default: 1).")
    @Nullable
    String seed;

    @Option(
            names = "--penalty",
            order = 20,
            paramLabel = "NAME",
            description = "ridge, lasso, elastic-net, group-lasso or fused-lasso, as in 'lasso(lambda=0.01)'.")
    @Nullable
    String penalty;

    @Option(
            names = "--lambdas",
            order = 20,
            paramLabel = "LIST",
            description = "The values of lambda to try, for a curve or for a penalty without lambda.")
    @Nullable
    String lambdas;

    @Option(
            names = "--folds",
            order = 20,
            paramLabel = "K",
            description = "The folds that choose among them (default: 5); for a penalty, 0 takes the last.")
    @Nullable
    String folds;

    @Option(names = "--solver", order = 21, paramLabel = "NAME", description = "A solver; see ratesmith plugins.")
    @Nullable
    String solver;

    @Option(
            names = "--model",
            order = 22,
            paramLabel = "NAME",
            description = "A kind of model, such as ordinal. By default the formula and the flags decide.")
    @Nullable
    String model;

    @Option(names = "--option", order = 23, paramLabel = "KEY=VALUE", description = "An option of a plugin's model.")
    Map<String, String> others = new LinkedHashMap<>();

    ModelSpec toSpec(RowOptions rows) {
        Map<String, @Nullable String> options = new LinkedHashMap<>();
        options.put("family", family);
        options.put("link", link);
        options.put("exposure", exposure);
        options.put("weights", weights);
        options.put("trials", trials);
        options.put("zero", zero);
        options.put("dispersion", dispersion);
        options.put("smoothing", smoothing);
        options.put("tau", tau);
        options.put("se", standardErrors);
        options.put("replicates", replicates);
        options.put("seed", seed);
        options.put("penalty", penalty);
        options.put("lambdas", lambdas);
        options.put("folds", folds);
        options.put("solver", solver);
        options.put("model", model);
        options.put("where", rows.where);
        options.putAll(others);
        ModelSpec spec = ModelSpec.of(formula);
        for (Map.Entry<String, @Nullable String> option : options.entrySet()) {
            spec = option.getValue() == null ? spec : spec.with(option.getKey(), option.getValue());
        }
        return rows.strict ? spec.strict() : spec;
    }
}
