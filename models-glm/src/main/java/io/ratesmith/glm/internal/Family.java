package io.ratesmith.glm.internal;

import io.ratesmith.InputException;
import io.ratesmith.Parts;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Distribution.ExposureRule;
import io.ratesmith.spi.Link;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A distribution and a link, with the calls that name them. */
public record Family(Call distributionCall, Distribution distribution, Call linkCall, Link link) {
    /** The family of a specification, checked against its exposure, weights and trials. */
    static Family of(ModelSpec spec, Parts parts) {
        String family = spec.option("family").orElse("gaussian");
        Distribution distribution = parts.get(Distribution.class, family);
        boolean exposed = spec.option("exposure").isPresent();
        Optional<String> needed = exposed ? offsetLink(distribution.exposureRule()) : Optional.empty();
        Family chosen = named(family, spec.option("link").or(() -> needed).orElse(distribution.defaultLink()), parts);
        if (needed.isPresent() && !needed.get().equals(chosen.link.name())) {
            throw new InputException(
                    "exposure enters a " + distribution.name()
                            + " model as a log offset, which is right only under the " + needed.get()
                            + " link, not under " + chosen.link.name(),
                    "Use --link " + needed.get() + ", or leave the exposure out");
        }
        boolean hasTrials = spec.option("trials").isPresent();
        if (hasTrials && distribution.support().upper() != 1) {
            throw new InputException(
                    "trials belong to the binomial family, not to " + distribution.name(),
                    "Use --family binomial, or give the column as --exposure");
        }
        if (spec.option("weights").isPresent() && (exposed || hasTrials)) {
            throw new InputException(
                    "weights say that the response is an average, but exposure and trials say that it is a total",
                    "Give just one of them");
        }
        return chosen;
    }

    public static Family named(String distribution, String link, Parts parts) {
        return new Family(
                Call.parsePart(distribution),
                parts.get(Distribution.class, distribution),
                Call.parsePart(link),
                parts.get(Link.class, link));
    }

    private static Optional<String> offsetLink(ExposureRule rule) {
        return switch (rule) {
            case KEY_RATIO -> Optional.empty();
            case LOG_OFFSET -> Optional.of("log");
            case TIME_AT_RISK -> Optional.of("cloglog");
        };
    }

    boolean isSameAs(@Nullable Family other) {
        return other != null && distributionCall.equals(other.distributionCall) && linkCall.equals(other.linkCall);
    }

    /** This family with a value for a parameter that was left out. */
    Family with(String parameter, double value, Parts parts) {
        Call call = distributionCall.with(parameter, value);
        return new Family(call, parts.get(Distribution.class, call), linkCall, link);
    }

    /** The distribution as users write it. */
    public String distributionName() {
        return spell(distributionCall);
    }

    /** The link as users write it. */
    public String linkName() {
        return spell(linkCall);
    }

    private static String spell(Call call) {
        return call.arguments().isEmpty() ? call.function() : call.toString();
    }
}
