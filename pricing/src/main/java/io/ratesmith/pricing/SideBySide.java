package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.internal.Faults;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A study's request for all premium principles side by side, by class and at one total. Immutable.
 *
 * <pre>{@code study.principles(SideBySide.DEFAULT.total(12_000_000).level(0.99))}</pre>
 */
public final class SideBySide {
    /**
     * At the total of the study's own risk premium, or 10% above the pure premium if that has no load. The level is the
     * study's own, or that of its quantile model, or 0.99.
     */
    public static final SideBySide DEFAULT = new SideBySide(OptionalDouble.empty(), OptionalDouble.empty());

    private static final double DEFAULT_LEVEL = 0.99;

    private final OptionalDouble total;
    private final OptionalDouble level;

    private SideBySide(OptionalDouble total, OptionalDouble level) {
        this.total = total;
        this.level = level;
    }

    /** With the total that premium × exposure adds up to under every principle. */
    public SideBySide total(double given) {
        return new SideBySide(within("total", given, Range.POSITIVE), level);
    }

    /** With the level of {@code var} and {@code cvar}. */
    public SideBySide level(double given) {
        return new SideBySide(total, within("level", given, Range.open(0, 1)));
    }

    private static OptionalDouble within(String name, double value, Range allowed) {
        if (!allowed.contains(value)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the " + name + " of the principles is " + Numerals.exact(value),
                    "Give a number " + allowed);
        }
        return OptionalDouble.of(value);
    }

    /** Reads true, false, or the keys {@code total} and {@code level}. */
    static Optional<SideBySide> load(Node saved) {
        if (saved.shape() == Node.Shape.FLAG) {
            return saved.asFlag() ? Optional.of(DEFAULT) : Optional.empty();
        } else if (saved.shape() != Node.Shape.FIELDS) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    saved.location(),
                    "principles is neither true nor a set of keys",
                    "Write principles: true, or principles: {total: 12000000, level: 0.99}");
        }
        saved.allowOnly(List.of("total", "level"));
        Optional<Double> total = saved.find("total").map(Node::asNumber);
        Optional<Double> level = saved.find("level").map(Node::asNumber);
        return Optional.of(Faults.within(saved.place(), () -> {
            SideBySide request = total.map(DEFAULT::total).orElse(DEFAULT);
            return level.map(request::level).orElse(request);
        }));
    }

    OptionalDouble givenTotal() {
        return total;
    }

    /** The level for some fitted perils under a premium rule. */
    double levelFor(Premium rule, List<RatedPeril> perils) {
        double ofQuantile = perils.get(0).twoStage().map(stage -> stage.level()).orElse(DEFAULT_LEVEL);
        return level.orElse(rule.principle().hasLevel() ? rule.givenLevel() : ofQuantile);
    }
}
