package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.Estimate;
import io.ratesmith.spi.Link;
import java.util.Map;

/**
 * One line of a rate table. Under the log link, a policy's rate is the base times one relativity per term, where a
 * relativity "per unit" is raised to the policy's value.
 *
 * @param model whose table this is
 * @param link the link, on whose scale the effect lies
 * @param term the term, or {@link #BASE}
 * @param level the level; empty for the base
 * @param volume the model's exposure at this level, which for severity is claims; NaN if it has none
 * @param effect what the level adds to the linear predictor
 * @param details further figures of the level, such as its credibility
 * @param peril whose table this is; empty in a tariff that names no perils
 * @param why the reason for an override; else empty
 */
public record Rate(
        Role model,
        Link link,
        String term,
        String level,
        double volume,
        Estimate effect,
        Map<String, Double> details,
        String peril,
        String why) {
    /** The key among the details of an overridden line under which its fitted relativity stands. */
    public static final String FITTED = "fitted";

    /** The term of the line that holds the base rate. */
    public static final String BASE = "(base)";

    /** A line that is as it was fitted, in a tariff that names no perils. */
    public Rate(
            Role model,
            Link link,
            String term,
            String level,
            double volume,
            Estimate effect,
            Map<String, Double> details) {
        this(model, link, term, level, volume, effect, details, "", "");
    }

    /** The relativity, or on the base line the base rate; NaN unless effects multiply. */
    public double relativity() {
        return multiplier(effect.value());
    }

    /** The lower end of the relativity's 95% interval. */
    public double lower() {
        return multiplier(effect.lower());
    }

    /** The upper end of the relativity's 95% interval. */
    public double upper() {
        return multiplier(effect.upper());
    }

    private double multiplier(double value) {
        return link.isMultiplicative() ? Math.exp(value) : Double.NaN;
    }

    /** The line under the column names of {@code rates.csv}. */
    @Internal
    public Node save() {
        Node.Builder line = peril.isEmpty() ? Node.builder() : Node.builder().put("peril", peril);
        line.put("model", model.key())
                .put("term", term)
                .put("level", level)
                .put("volume", volume)
                .put("relativity", relativity())
                .put("lower", lower())
                .put("upper", upper())
                .put("link", link.name())
                .put("effect", effect.value())
                .put("std_error", effect.stdError());
        details.forEach(line::put);
        if (details.containsKey(FITTED)) {
            line.put("why", why);
        }
        return line.build();
    }
}
