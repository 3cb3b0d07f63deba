package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.Input;
import io.ratesmith.design.Rebasing;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Role;
import io.ratesmith.spi.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One part of a rating plan, laid out to go from its base to the mean of a single policy. */
final class QuotedModel {
    /** From this size of the base, as powers of a calendar year give it, the effects cancel all but nine digits. */
    private static final double CANCELLING_BASE = 1e5;

    private final Role role;
    private final String prefix;
    private final MeanModel model;
    private final double base;
    private final QuotedTerm[] terms;
    private final boolean warnsOfEveryPolicy;
    private final boolean losesDigits;

    /** The part with its relativities counted from the given base levels. */
    QuotedModel(RatingPlan.Part part, List<Input> inputs, Map<String, String> baseLevels) {
        this.role = part.role();
        this.prefix = part.further().map(kind -> kind.key() + ": ").orElse("");
        this.model = part.model();
        this.base = model.base(baseLevels).value();
        Rebasing rebasing = new Rebasing(
                model.terms().stream()
                        .filter(term -> !(term instanceof OverrideTerm))
                        .toList(),
                baseLevels);
        this.terms = part.tables().stream()
                .map(table -> new QuotedTerm(table, inputs, rebasing))
                .toArray(QuotedTerm[]::new);
        this.warnsOfEveryPolicy =
                !model.thinLevels().unplaced(model.diagnostics()).isEmpty();
        this.losesDigits =
                model.link().isMultiplicative() && Math.abs(model.base().value()) > CANCELLING_BASE;
    }

    /** Whether the model has something to say of a policy with these values of the plan's inputs. */
    boolean needsWarning(double[] inputs) {
        for (QuotedTerm term : terms) {
            if (term.isOnThinLevel(inputs)) {
                return true;
            }
        }
        return warnsOfEveryPolicy;
    }

    /** The mean; NaN if the family allows no such mean, or if only a table gives it in full. */
    double mean(double[] inputs) {
        if (losesDigits) {
            return Double.NaN;
        }
        double predictor = base;
        for (QuotedTerm term : terms) {
            predictor += term.effect(inputs);
        }
        double mean = model.link().mean(predictor);
        return model.distribution().means().isInside(mean) ? mean : Double.NaN;
    }

    /** A factor for each term. Together they lead from the mean at the base to that of the policy. */
    List<Quote.Relativity> relativities(double[] inputs) {
        List<Quote.Relativity> relativities = new ArrayList<>();
        Link link = model.link();
        double predictor = base;
        for (QuotedTerm term : terms) {
            double effect = term.effect(inputs);
            double factor =
                    link.isMultiplicative() ? Math.exp(effect) : link.mean(predictor + effect) / link.mean(predictor);
            if (effect != 0 || !term.isOverride()) {
                relativities.add(new Quote.Relativity(role, prefix + term.name(), term.label(inputs), factor));
            }
            predictor += effect;
        }
        return relativities;
    }
}
