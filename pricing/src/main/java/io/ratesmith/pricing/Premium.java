package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.pricing.internal.price.Loss;
import io.ratesmith.pricing.internal.price.Principle;
import io.ratesmith.pricing.internal.price.Risks;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The rule that turns a policy's risk into its premium. Immutable.
 *
 * <pre>{@code Premium.of("standard-deviation").loading(0.02)    Premium.of("cvar").level(0.99).target(12_000_000)}</pre>
 */
public final class Premium {
    /** The pure premium itself. */
    public static final Premium NET = of("net");

    private final Principle principle;

    // NaN where not given.
    private final double loading;
    private final double level;
    private final double target;

    private Premium(Principle principle, double loading, double level, double target) {
        this.principle = principle;
        this.loading = loading;
        this.level = level;
        this.target = target;
    }

    /**
     * A principle by its name: {@code net}, {@code expected-value}, {@code standard-deviation}, {@code variance},
     * {@code exponential}, {@code esscher}, {@code quantile}, {@code var} or {@code cvar}.
     */
    public static Premium of(String principle) {
        return new Premium(Principle.named(principle), Double.NaN, Double.NaN, Double.NaN);
    }

    /** With a given loading α. For {@code var} and {@code cvar} it is 1 unless given. */
    public Premium loading(double given) {
        require(principle != Principle.NET, "loading", given, Range.NON_NEGATIVE);
        return new Premium(principle, given, level, Double.NaN);
    }

    /** With the level of {@code var} or {@code cvar}. */
    public Premium level(double given) {
        require(principle.hasLevel(), "level", given, Range.open(0, 1));
        return new Premium(principle, loading, given, target);
    }

    /** With the loading at which the portfolio's premium × exposure adds up to a total. */
    public Premium target(double total) {
        require(principle != Principle.NET, "target", total, Range.POSITIVE);
        return new Premium(principle, Double.NaN, level, total);
    }

    private void require(boolean applies, String name, double value, Range allowed) {
        if (!applies) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the " + principle.key() + " principle takes no " + name,
                    "Leave it out, or choose another principle");
        }
        if (!allowed.contains(value)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the " + name + " is " + Numerals.exact(value),
                    "Give a number " + allowed + "; 5% is 0.05");
        }
    }

    static Premium load(Node saved) {
        saved.allowOnly(List.of("principle", "loading", "level", "target"));
        String name = saved.get("principle").asText();
        Optional<Double> loading = saved.find("loading").map(Node::asNumber);
        Optional<Double> level = saved.find("level").map(Node::asNumber);
        Optional<Double> target = saved.find("target").map(Node::asNumber);
        try {
            if (loading.isPresent() && target.isPresent()) {
                throw new InputException(Reason.BAD_SETTING, "both a loading and a target are given", "Keep one");
            }
            Premium premium = of(name);
            premium = level.map(premium::level).orElse(premium);
            premium = loading.map(premium::loading).orElse(premium);
            return target.map(premium::target).orElse(premium).complete();
        } catch (InputException fault) {
            throw fault.within(saved.place());
        }
    }

    /** This rule, if nothing is missing from it. */
    Premium complete() {
        if (principle.hasLevel() && Double.isNaN(level)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the " + principle.key() + " principle has no level",
                    "Add one, such as level: 0.99");
        }
        if (principle != Principle.NET && !principle.hasLevel() && Double.isNaN(loading) && Double.isNaN(target)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the " + principle.key() + " principle has no loading",
                    "Add loading, or a target total");
        }
        return this;
    }

    Node save() {
        return Node.builder()
                .put("principle", principle.key())
                .put("loading", loading)
                .put("level", level)
                .build();
    }

    /** The name of its principle. */
    @Internal
    public String name() {
        return principle.key();
    }

    /** The level of {@code var} or {@code cvar}; otherwise NaN. */
    double givenLevel() {
        return level;
    }

    Principle principle() {
        return principle;
    }

    /** This rule with its loading given, or solved so that the risks reach the target. */
    @Internal
    public Premium settled(Partitioned<Risks> risks) {
        return Double.isNaN(target) ? this : loading(Risks.loadingFor(risks, principle, level, target));
    }

    /** The premiums of some policies, under a principle whose loading is not flat. */
    @Internal
    public double[] charge(Risks risks) {
        return risks.existingPremiums(principle, loadingOrOne(), level);
    }

    /** The premium of one policy, under a principle that needs the distribution. */
    @Internal
    public double charge(Loss loss) {
        return principle.charge(loss, loadingOrOne(), level);
    }

    /** Its loading α, which is 1 if none is given. */
    @Internal
    public double loadingOrOne() {
        return Double.isNaN(loading) ? 1 : loading;
    }

    /** The premium over the pure premium, if that is the same for every policy. */
    OptionalDouble flatFactor() {
        return switch (principle) {
            case NET -> OptionalDouble.of(1);
            case EXPECTED_VALUE -> OptionalDouble.of(1 + loading);
            default -> OptionalDouble.empty();
        };
    }

    /** Whether a factor on the loss is the same factor on the premium, with the loading as it is. */
    @Internal
    public boolean scales() {
        return Double.isNaN(target) && principle.isLinear() && principle != Principle.VARIANCE;
    }
}
