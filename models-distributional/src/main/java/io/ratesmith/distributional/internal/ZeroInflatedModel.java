package io.ratesmith.distributional.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.fitting.JointFit;
import io.ratesmith.fitting.JointFitting;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.PartitionedModel;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** A count with excess zeros (Lambert 1992), by maximum likelihood. */
public final class ZeroInflatedModel implements PartitionedModel {
    // No excess zeros lies on the edge of the model, which halves the p-value of a constant π. So this is a test at 5%.
    private static final double SIGNIFICANT = 0.1;

    @Override
    public String name() {
        return "zero-inflated";
    }

    @Override
    public String description() {
        return "counts with excess zeros; zero='~ terms'";
    }

    @Override
    public Set<String> options() {
        return Specs.options("family", "link", "exposure", "zero");
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        return spec.option("zero").isPresent() ? Suitability.BY_OPTION : Suitability.BY_NAME_ONLY;
    }

    @Override
    public FittedModel fit(PartitionedRequest given) {
        PartitionedRequest request = Specs.withFamily(given, "poisson");
        Specs.requireTerms(request.spec(), MeanModel.Further.ZERO);
        Distribution count = Specs.family(request);
        if (!count.isCount() || count.hasDispersion() || count.support().upper() == 1) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "`zero` adds zeros to a distribution of claim counts, which the " + count.name() + " family is not",
                    "Use poisson, negative-binomial or generalised-poisson; or tweedie, without `zero`, for amounts");
        }
        Specs.requireLogLink(request.spec(), "a count with excess zeros");
        ZeroInflatedFamily family = familyOf(request.spec(), request.parts());
        JointFitting fitting = JointFitting.of(request);
        JointFit plain = fitting.withoutFurther().fit(family.counts());
        JointFit fit;
        try {
            fit = fitting.fit(family);
        } catch (ConvergenceException failure) {
            throw new ConvergenceException(
                    "the data cannot tell the excess zeros from a low rate of claims",
                    "Use fewer terms in `zero`, or leave it out");
        }
        family.counts().family().reportUndetermined(fit, ZeroInflatedFamily.PARAMETER, request.notices());
        return fitting.model(fit, family, testOfZeros(fit.statistics(), plain.statistics(), count, request.notices()));
    }

    private static Node testOfZeros(FitStatistics with, FitStatistics without, Distribution count, Notices notices) {
        double ratio = Math.max(0, without.deviance() - with.deviance());
        double df = Math.max(1, with.parameterCount() - without.parameterCount());
        double pValue = ChiSquaredDistribution.of(df).survivalProbability(ratio);
        if (pValue > SIGNIFICANT) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    Place.NOWHERE,
                    String.format(
                            Locale.ROOT,
                            "The data show no excess zeros: the %s family alone has a log-likelihood that is only %.2f lower, so the coefficients of `zero` mean nothing",
                            count.name(),
                            ratio / 2),
                    "Leave out `zero`");
        }
        Node test = Node.builder()
                .put("log_likelihood_without", without.logLikelihood())
                .put("statistic", ratio)
                .put("df", df)
                .put("p_value", pValue)
                .build();
        return Node.builder().put("excess_zeros_test", test).build();
    }

    private static ZeroInflatedFamily familyOf(ModelSpec spec, Parts parts) {
        return new ZeroInflatedFamily(new CountLikelihood(new OpenFamily(spec, parts)));
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return JointFitting.load(state, familyOf(provenance.spec(), parts), provenance, parts, workers);
    }
}
