package io.ratesmith.glm.internal;

import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.internal.SplitModel;
import io.ratesmith.internal.SplitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Provenance;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The generalised linear model. */
public final class Glm implements SplitModel {
    /** The options of a GLM, which models built on it take too. */
    public static final Set<String> OPTIONS =
            Set.of("family", "link", "exposure", "weights", "trials", "penalty", "solver");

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
        return Stream.concat(OPTIONS.stream(), Stream.of("lambdas", "folds", "seed"))
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        return Suitability.FALLBACK;
    }

    @Override
    public FittedModel fit(SplitRequest request) {
        Estimation estimation = Estimation.of(request);
        PenaltyPath path = new PenaltyPath(estimation);
        Optimum optimum = FamilySearch.settle(estimation, path::solve);
        return new FittedGlm(new Inference(estimation, optimum).state(path.summary(optimum)), request.workers());
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return new FittedGlm(GlmState.load(state, provenance, parts), workers);
    }
}
