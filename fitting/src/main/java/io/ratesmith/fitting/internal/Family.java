package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Distribution.ExposureRule;
import io.ratesmith.spi.Link;
import io.ratesmith.spi.NamedPart;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A distribution and a link, with the calls that name them. */
public record Family(NamedPart<Distribution> namedDistribution, NamedPart<Link> namedLink) {
    public Distribution distribution() {
        return namedDistribution.part();
    }

    public Link link() {
        return namedLink.part();
    }

    /** The family of a specification, checked against its exposure, weights and trials. */
    static Family of(ModelSpec spec, Parts parts) {
        String family = spec.option("family").orElse("gaussian");
        Distribution distribution = parts.get(Distribution.class, family);
        boolean exposed = spec.option("exposure").isPresent();
        Optional<String> needed = exposed ? offsetLink(distribution.exposureRule()) : Optional.empty();
        Family chosen = named(family, spec.option("link").or(() -> needed).orElse(distribution.defaultLink()), parts);
        if (needed.isPresent() && !needed.get().equals(chosen.link().name())) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "exposure enters a " + distribution.name()
                            + " model as a log offset, which is right only under the " + needed.get()
                            + " link, not under " + chosen.link().name(),
                    "Use `link: " + needed.get() + "`, or leave the exposure out");
        }
        boolean hasTrials = spec.option("trials").isPresent();
        if (hasTrials && distribution.support().upper() != 1) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "trials belong to the binomial family, not to " + distribution.name(),
                    "Use `family: binomial`, or give the column as `exposure`");
        }
        if (spec.option("weights").isPresent() && (exposed || hasTrials)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "weights say that the response is an average, but exposure and trials say that it is a total",
                    "Give just one of them");
        }
        return chosen;
    }

    public static Family named(String distribution, String link, Parts parts) {
        return new Family(
                parts.named(Distribution.class, Call.parsePart(distribution)),
                parts.named(Link.class, Call.parsePart(link)));
    }

    private static Optional<String> offsetLink(ExposureRule rule) {
        return switch (rule) {
            case KEY_RATIO -> Optional.empty();
            case LOG_OFFSET -> Optional.of("log");
            case TIME_AT_RISK -> Optional.of("cloglog");
        };
    }

    boolean isSameAs(@Nullable Family other) {
        return other != null
                && namedDistribution.call().equals(other.namedDistribution.call())
                && namedLink.call().equals(other.namedLink.call());
    }

    /** This family with a value for a parameter that was left out. */
    Family with(String parameter, double value, Parts parts) {
        return new Family(
                parts.named(Distribution.class, namedDistribution.call().with(parameter, value)), namedLink);
    }

    /** The distribution as users write it. */
    public String distributionName() {
        return namedDistribution.spelled();
    }

    /** The link as users write it. */
    public String linkName() {
        return namedLink.spelled();
    }
}
