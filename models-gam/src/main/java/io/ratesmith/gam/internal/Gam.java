package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.Fitting;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.PartitionedModel;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The generalised additive model: a GLM whose smooth terms carry roughness penalties, with their strengths chosen. */
public final class Gam implements PartitionedModel {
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
        return Stream.of(Fitting.OPTIONS, Fitting.PATH_OPTIONS, Set.of(Smoothing.OPTION))
                .flatMap(Set::stream)
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public Suitability suitability(ModelSpec spec) {
        // The option can speak of a plugin's penalised term, which the formula alone does not show.
        boolean smooths = spec.formula().calls(SmoothKinds.NAMES)
                || spec.option(Smoothing.OPTION).isPresent();
        return smooths ? Suitability.BY_TERM : Suitability.BY_NAME_ONLY;
    }

    @Override
    public FittedModel fit(PartitionedRequest request) {
        Smoothing criterion = Smoothing.of(request.spec());
        Fitting fitting = Fitting.of(request);
        reportMissingLevels(fitting.predictor(), request.notices());
        return fitting.fit(criterion).model();
    }

    // Curves are centred, so the levels of by differ on average only through a factor of their own.
    private static void reportMissingLevels(Predictor predictor, Notices notices) {
        for (Term term : predictor.terms()) {
            Term curves = term instanceof CurveWithMissing whole ? whole.curve() : term;
            if (curves instanceof Smooth smooth && smooth.by().isPresent() && !smooth.isCategorical()) {
                Expression by = smooth.by().orElseThrow().expression();
                if (predictor.terms().stream()
                        .noneMatch(other -> other.isCategorical()
                                && other.inputs().stream()
                                        .anyMatch(input -> input.expression().equals(by)))) {
                    notices.warn(
                            Reason.SMOOTHNESS,
                            Place.of(smooth.name()),
                            "each curve is centred, so the levels have the same average",
                            "Add factor(" + by + ") to let them differ");
                }
            }
        }
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return Fitting.load(state, provenance, parts, workers);
    }
}
