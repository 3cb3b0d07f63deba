package io.ratesmith.pricing.internal.price;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Derivation;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Guards against a control variable that would move more than the user means it to. */
public final class ControlCheck {
    private static final Place PLACE = Place.of("control");

    private ControlCheck() {}

    /** What a policy has, and what it pays now, are facts. They must not follow a control to its value. */
    public static void requireOwnFacts(Set<String> controls, Preparation steps, Optional<String> currentPremium) {
        for (String control : controls) {
            steps.perils()
                    .forEach(peril -> peril.cover()
                            .ifPresent(cover -> requireFree(steps, cover, control, "the cover of " + peril.name())));
            currentPremium.ifPresent(current -> requireFree(steps, current, control, "the current premium"));
        }
    }

    private static void requireFree(Preparation steps, String column, String control, String what) {
        if (steps.derivation().withSources(List.of(column)).contains(control)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    PLACE,
                    what + " is made from " + control + ", which would be the same for every policy",
                    useCopy(control));
        }
    }

    private static String useCopy(String control) {
        return "Derive a copy of " + control + ", and use the copy in the formulas and as the control";
    }

    /** Warns of a value far from the data, and of rating variables that stand still with a control. */
    public static void report(Map<String, Optional<String>> controls, Tariff fitted, Table policies, Notices notices) {
        Derivation steps = fitted.derivation().leadingTo(fitted.ratedColumns());
        controls.forEach((control, value) -> value.ifPresent(cell -> {
            reportFarValue(policies.column(control), Numerals.parse(cell), notices);
            List<String> moved = steps.derived().stream()
                    .filter(column -> column.definition().columns().size() > 1
                            && column.definition().columns().stream().anyMatch(control::equalsIgnoreCase))
                    .map(DerivedColumn::name)
                    .toList();
            if (!moved.isEmpty()) {
                notices.warn(
                        Reason.DOUBTFUL_PREMIUM,
                        PLACE,
                        "the tariff works out " + Words.list(moved) + " with " + control + " at " + Words.quoted(cell)
                                + ", whatever a policy has",
                        useCopy(control) + ", if each policy should keep its own");
            }
        }));
    }

    // Next year lies outside the data too, so only a value beyond them by more than their span is doubted.
    private static void reportFarValue(Column column, double value, Notices notices) {
        if (column.kind() != Column.Kind.NUMBER) {
            return;
        }
        DoubleSummaryStatistics seen =
                Arrays.stream(column.numbers()).filter(Double::isFinite).summaryStatistics();
        double span = seen.getMax() - seen.getMin();
        if (value < seen.getMin() - span || value > seen.getMax() + span) {
            notices.warnOrRefuse(Diagnostic.of(
                    Reason.DOUBTFUL_PREMIUM,
                    PLACE,
                    column.name() + " is priced at " + Numerals.exact(value) + ", but the data run from "
                            + Numerals.exact(seen.getMin()) + " to " + Numerals.exact(seen.getMax()),
                    "Give a value nearer to the data, or mean"));
        }
    }
}
