package io.ratesmith.distributional.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.fitting.JointFit;
import io.ratesmith.fitting.JointFitting;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.PartitionedModel;
import java.util.Set;
import java.util.stream.Collectors;

/** A GLM whose log dispersion has terms of its own (Smyth 1989), by maximum likelihood. */
public final class DispersionModel implements PartitionedModel {
    @Override
    public String name() {
        return "double-glm";
    }

    @Override
    public String description() {
        return "a mean and a dispersion that varies; dispersion='~ terms'";
    }

    @Override
    public Set<String> options() {
        return Specs.options("family", "link", "exposure", "weights", "dispersion");
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        return spec.option("dispersion").isPresent() ? Suitability.BY_OPTION : Suitability.BY_NAME_ONLY;
    }

    @Override
    public FittedModel fit(PartitionedRequest given) {
        PartitionedRequest request = Specs.withFamily(given, "gaussian");
        Specs.requireTerms(request.spec(), MeanModel.Further.DISPERSION);
        Distribution distribution = Specs.family(request);
        if (!distribution.hasDispersion()
                || distribution.isCount()
                || distribution.model().isPresent()
                || distribution.exposureRule() != Distribution.ExposureRule.KEY_RATIO) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "`dispersion` cannot be modelled under the " + distribution.name() + " family",
                    "Use gamma, inverse-gaussian, tweedie or gaussian; for counts, negative-binomial or `zero`");
        }
        DispersionFamily family = new DispersionFamily(request.spec(), request.parts());
        JointFitting fitting = JointFitting.of(request);
        JointFit fit;
        try {
            fit = fitting.fit(family);
        } catch (ConvergenceException failure) {
            throw new ConvergenceException(
                    "the dispersion has no estimate for some rows, as happens where the mean fits every row of a level exactly"
                            + thinLevels(request.notices()),
                    "Merge the levels that have only a few rows, or use fewer terms in `dispersion`");
        }
        family.family().reportUndetermined(fit, DispersionFamily.PARAMETER, request.notices());
        return fitting.model(fit, family, Specs.NO_FINDINGS);
    }

    // A fit that fails shows no warnings, so the refusal repeats those that explain it, without their remedy.
    private static String thinLevels(Notices notices) {
        return notices.diagnostics().stream()
                .filter(warning -> warning.reason() == Reason.TOO_LITTLE_DATA)
                .map(warning -> "; " + warning.message().replace(". " + warning.remedy() + ".", ""))
                .collect(Collectors.joining());
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return JointFitting.load(state, new DispersionFamily(provenance.spec(), parts), provenance, parts, workers);
    }
}
