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
 * all relativities, and the premium is that plus the loading. Under several perils each has its own base rate and
 * relativities, and their pure premiums add up.
 */
public final class Quote {
    private static final int DIGITS = 6;

    private final double purePremium;
    private final double premium;
    private final Supplier<List<Pure>> perils;
    private final Supplier<List<Step>> steps;
    private final List<Diagnostic> warnings;

    /** A premium, whose reasons are worked out when they are asked for. */
    @Internal
    public Quote(
            double purePremium,
            double premium,
            Supplier<List<Pure>> perils,
            Supplier<List<Step>> steps,
            List<Diagnostic> warnings) {
        this.purePremium = purePremium;
        this.premium = premium;
        this.perils = perils;
        this.steps = steps;
        this.warnings = warnings;
    }

    /** What the policy pays: under the tariff's premium principle, and after any commercial terms. */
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

    /** The pure premium at the base levels. With several perils it is the whole pure premium, which {@link #perils} explains. */
    public double baseRate() {
        List<Pure> all = perils();
        return all.size() == 1 ? all.get(0).baseRate : purePremium;
    }

    /** A factor for each term; none with several perils. */
    public List<Relativity> relativities() {
        List<Pure> all = perils();
        return all.size() == 1 ? all.get(0).relativities : List.of();
    }

    /** The pure premium of each peril that the policy has. */
    public List<Pure> perils() {
        return perils.get();
    }

    /** The steps from the pure premium to the premium. Their amounts add up to the {@link #loading}. */
    public List<Step> steps() {
        return steps.get();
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
        StringBuilder text = new StringBuilder();
        for (Pure peril : perils()) {
            text.append(line(" ", peril.baseRate, peril.peril.isEmpty() ? "base rate" : "base rate of " + peril.peril));
            for (Relativity factor : peril.relativities) {
                text.append(line("×", factor.value, factor.model.key() + ", " + factor.term + ": " + factor.level));
            }
            text.append(peril.peril.isEmpty() ? "" : line("=", peril.purePremium, peril.peril));
        }
        text.append(line("=", purePremium, "pure premium"));
        steps().stream()
                .filter(step -> step.amount != 0 || step.name.equals("loading"))
                .forEach(step -> text.append(line("+", step.amount, step.name)));
        return text + line("=", premium, "premium");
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

    /**
     * The pure premium of one peril, which is its base rate times its relativities.
     *
     * @param peril empty in a tariff that names no perils
     */
    public record Pure(String peril, double baseRate, List<Relativity> relativities, double purePremium) {}

    /**
     * One step from the pure premium to the premium.
     *
     * @param name such as {@code loading}, {@code fixed expense} or {@code minimum}
     * @param amount what it adds
     * @param after the premium so far
     */
    public record Step(String name, double amount, double after) {}
}
