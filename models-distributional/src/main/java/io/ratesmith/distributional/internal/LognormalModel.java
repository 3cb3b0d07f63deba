package io.ratesmith.distributional.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.fitting.JointFitting;
import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.PartitionedModel;
import java.util.Set;

/** Lognormal regression, by maximum likelihood. */
public final class LognormalModel implements PartitionedModel {
    @Override
    public String name() {
        return Lognormal.NAME;
    }

    @Override
    public String description() {
        return "claim sizes with a normal logarithm; family lognormal";
    }

    @Override
    public Set<String> options() {
        return Specs.options("family", "link", "exposure", "weights");
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        boolean isNamed = spec.option("family")
                .filter(family -> family.strip().matches(Lognormal.NAME + "(\\s*\\(.*)?"))
                .isPresent();
        return isNamed && spec.furtherFormulas().isEmpty() ? Suitability.BY_OPTION : Suitability.BY_NAME_ONLY;
    }

    @Override
    public FittedModel fit(PartitionedRequest given) {
        PartitionedRequest request = Specs.withFamily(given, Lognormal.NAME);
        ModelSpec spec = request.spec();
        if (!Specs.family(request).name().equals(Lognormal.NAME)) {
            throw new InputException(
                    Reason.UNSUPPORTED, "the lognormal model has no other family", "Leave out `model`");
        }
        Specs.requireLogLink(spec, "the lognormal");
        JointFitting fitting = JointFitting.of(request);
        JointFamily family = familyOf(spec);
        try {
            return fitting.model(fitting.fit(family), family, Specs.NO_FINDINGS);
        } catch (ConvergenceException failure) {
            throw new ConvergenceException(
                    "σ has no estimate, as happens when the terms fit every amount exactly", "Use fewer terms");
        }
    }

    private static JointFamily familyOf(ModelSpec spec) {
        return new LognormalFamily(spec.option("weights").isPresent());
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return JointFitting.load(state, familyOf(provenance.spec()), provenance, parts, workers);
    }
}
