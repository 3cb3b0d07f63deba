package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/**
 * The price of one policy for a unit of exposure, with its reasons. Immutable. The pure premium is the base rate times
 * all relativities, and the premium is that plus the loading.
 */
public final class Quote {
    private static final int DIGITS = 6;

    private final double baseRate;
    private final double purePremium;
    private final double premium;
    private final Supplier<List<Relativity>> relativities;
    private final List<Diagnostic> warnings;

    /** A premium with its parts. */
    @Internal
    public Quote(
            double baseRate,
            double purePremium,
            double premium,
            Supplier<List<Relativity>> relativities,
            List<Diagnostic> warnings) {
        this.baseRate = baseRate;
        this.purePremium = purePremium;
        this.premium = premium;
        this.relativities = relativities;
        this.warnings = warnings;
    }

    /** What the policy pays under the tariff's premium principle. */
    public double premium() {
        return premium;
    }

    /** Its expected loss. */
    public double purePremium() {
        return purePremium;
    }

    /** The premium less the pure premium. */
    public double loading() {
        return premium - purePremium;
    }

    /** The tariff's {@linkplain Tariff#baseRate base rate}. */
    public double baseRate() {
        return baseRate;
    }

    /** A factor for each term of each model, in the order of their formulas. */
    public List<Relativity> relativities() {
        return relativities.get();
    }

    /** What the user should know, such as a value beyond the fitted range. */
    public List<String> warnings() {
        return Diagnostic.messages(warnings);
    }

    /** The same with their reasons and places. */
    public List<Diagnostic> diagnostics() {
        return warnings;
    }

    /** The calculation for people to read, a line for each step. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(line(" ", baseRate, "base rate"));
        for (Relativity factor : relativities()) {
            text.append(line("×", factor.value, factor.model.key() + ", " + factor.term + ": " + factor.level));
        }
        return text
                + line("=", purePremium, "pure premium")
                + line("+", loading(), "loading")
                + line("=", premium, "premium");
    }

    private static String line(String sign, double number, String meaning) {
        return String.format(
                Locale.ROOT, "%s %-11s %s\n", sign, Numerals.rounded(number, DIGITS), Words.printable(meaning));
    }

    /**
     * What one term does to the pure premium. Under the log link that is the relativity of the rate table. Under
     * another link it is the ratio of the model's mean after the term to its mean before it, and so depends on the
     * earlier terms.
     *
     * @param model the model that has the term
     * @param term the term's name
     * @param level the policy's level, or for a curve or a slope its value
     * @param value the factor
     */
    public record Relativity(Role model, String term, String level, double value) {}
}
