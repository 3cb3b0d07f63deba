package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.Workers;
import io.ratesmith.design.Term;
import io.ratesmith.glm.internal.FittedGlm;
import io.ratesmith.glm.internal.GlmState;

/** A fitted GAM: a GLM on spline bases, with what is known of each curve's smoothness. */
final class FittedGam extends FittedGlm {
    static final String SMOOTHNESS = "smoothness";

    private final Node smoothness;

    FittedGam(GlmState state, Node smoothness, Workers workers) {
        super(state, workers);
        this.smoothness = smoothness;
    }

    @Override
    protected boolean listsCoefficients(Term term) {
        return !(term instanceof Smooth);
    }

    @Override
    public Node summary() {
        return Node.builder().putAll(super.summary()).putAll(smoothness).build();
    }

    @Override
    public Node state() {
        return Node.builder().put(SMOOTHNESS, smoothness).putAll(super.state()).build();
    }
}
