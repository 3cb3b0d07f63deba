package io.ratesmith.glm.internal;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.Fitting;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.PartitionedModel;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The generalised linear model. */
public final class Glm implements PartitionedModel {
    @Override
    public String name() {
        return "glm";
    }

    @Override
    public String description() {
        return "generalised linear model";
    }

    @Override
    public Set<String> options() {
        return Stream.concat(Fitting.OPTIONS.stream(), Fitting.PATH_OPTIONS.stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        return Suitability.FALLBACK;
    }

    @Override
    public FittedModel fit(PartitionedRequest request) {
        Fitting fitting = Fitting.of(request);
        for (Term term : fitting.predictor().terms()) {
            if (term.model().filter(needed -> !needed.equals(name())).isPresent()) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        term.name() + " needs the " + term.model().orElseThrow() + " model, and " + name()
                                + " cannot fit it",
                        "Change the model or the term; band() works in all");
            }
        }
        return fitting.fit().model();
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return Fitting.load(state, provenance, parts, workers);
    }
}
