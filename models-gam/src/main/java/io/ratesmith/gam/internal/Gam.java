package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.glm.internal.Estimation;
import io.ratesmith.glm.internal.FamilySearch;
import io.ratesmith.glm.internal.FittedGlm;
import io.ratesmith.glm.internal.Glm;
import io.ratesmith.glm.internal.GlmState;
import io.ratesmith.glm.internal.Inference;
import io.ratesmith.glm.internal.Optimum;
import io.ratesmith.glm.internal.PenaltyPath;
import io.ratesmith.internal.SplitModel;
import io.ratesmith.internal.SplitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The generalised additive model: a GLM whose smooth terms carry roughness penalties, with their strengths chosen. */
public final class Gam implements SplitModel {
    private static final String SMOOTHING = "smoothing";
    private static final List<String> CRITERIA = List.of("reml", "reml-pearson", "gcv", "loocv", "lcurve");

    @Override
    public String name() {
        return "gam";
    }

    @Override
    public String description() {
        return "generalised additive model";
    }

    @Override
    public Set<String> options() {
        return Stream.concat(Glm.OPTIONS.stream(), Stream.of(SMOOTHING)).collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        return spec.formula().calls(SmoothKinds.NAMES) ? Suitability.BY_TERM : Suitability.BY_NAME_ONLY;
    }

    @Override
    public FittedModel fit(SplitRequest request) {
        String criterion = request.spec().choice(SMOOTHING, CRITERIA);
        boolean byCurve = criterion.equals("loocv") || criterion.equals("lcurve");
        if (byCurve) {
            request.data().parts().requireLocal("the smoothing " + criterion);
        }
        Estimation estimation = Estimation.of(request, Roughness::of);
        PenaltyPath.requireStrength(estimation, "a GAM");
        JointSelection joint =
                new JointSelection(estimation, criterion.equals("gcv"), criterion.equals("reml-pearson"));
        CurvewiseSelection curvewise = new CurvewiseSelection(estimation, criterion.equals("lcurve"));
        Optimum optimum = FamilySearch.settle(estimation, joint::select);
        if (byCurve) {
            List<Cost> chosen = curvewise.select(optimum).costs();
            int iterations = optimum.iterations();
            optimum = FamilySearch.settle(
                    estimation,
                    from -> estimation.solve(new Optimum(
                            from.family(), chosen, from.coefficients(), Math.max(iterations, from.iterations()))));
        }
        List<Node> traces = new ArrayList<>();
        for (int j : Roughness.positions(optimum.costs(), Roughness::isFree)) {
            Cost cost = optimum.costs().get(j);
            traces.add(curvewise
                    .trace(j)
                    .orElseGet(() -> joint.trace(j))
                    .save(Roughness.of(cost).label(), cost.strength()));
            reportStraight(cost, request.notices());
        }
        if (criterion.equals("lcurve")) {
            request.notices().warn("The L-curve tends to undersmooth: hold its curves against those of reml or loocv.");
        }
        reportMissingLevels(estimation.frame().predictor(), request.notices());
        Inference inference = new Inference(estimation, optimum);
        if (criterion.equals("reml")) {
            joint.reportHeavyTail(inference.dispersion());
        }
        Node smooths = Node.builder()
                .put(SMOOTHING, criterion)
                .put("smooths", Node.list(new CurveChecks(estimation, optimum, inference).report()))
                .put("traces", Node.list(traces))
                .build();
        return new FittedGlm(inference.state(smooths), request.workers());
    }

    private static void reportStraight(Cost cost, Notices notices) {
        Roughness roughness = Roughness.of(cost);
        if (Math.log(cost.strength()) > roughness.highest() - 1e-6) {
            notices.warn(roughness.label() + ": the criterion keeps falling as lambda grows, so "
                    + (roughness.curve().isRandom() ? "all its levels get the effect 0." : "it is a straight line."));
        }
    }

    // Curves are centred, so the levels of by differ on average only through a factor of their own.
    private static void reportMissingLevels(Predictor predictor, Notices notices) {
        for (Term term : predictor.terms()) {
            if (term instanceof Smooth smooth && smooth.by().isPresent() && !smooth.isCategorical()) {
                Expression by = smooth.by().orElseThrow().expression();
                if (predictor.terms().stream()
                        .noneMatch(other -> other.isCategorical()
                                && other.inputs().stream()
                                        .anyMatch(input -> input.expression().equals(by)))) {
                    notices.warn(
                            smooth.name() + ": each curve is centred, so the levels have the same average. Add factor("
                                    + by + ") to let them differ.");
                }
            }
        }
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return new FittedGlm(GlmState.load(state, provenance, parts), workers);
    }
}
