package io.ratesmith.glm.internal;

import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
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
        return Fitting.of(request).fit().model();
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return Fitting.load(state, provenance, parts, workers);
    }
}
