package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Refuses an override that could change no premium, because of a control variable. */
final class IdleOverrides {
    private IdleOverrides() {}

    static void refuse(RatedPeril peril, List<RateOverride.Entry> entries) {
        Map<String, String> held = peril.judgement().held();
        if (held.isEmpty() || entries.isEmpty()) {
            return;
        }
        Table row = Table.of(held.entrySet().stream()
                .map(cell -> Column.ofTexts(cell.getKey(), List.of(cell.getValue())))
                .toList());
        Overrides overrides = new Overrides(peril.priced(), peril.scale().baseLevels(), entries);
        for (PurePremiumEffects.Named table : overrides.tables()) {
            for (int line = 0; line < table.lines().size(); line++) {
                Optional<RateOverride.Entry> entry = overrides.of(table, line);
                if (entry.isPresent()) {
                    requireEffect(entry.get(), table.shape(), line, row);
                }
            }
        }
    }

    private static void requireEffect(RateOverride.Entry entry, TableLines shape, int line, Table held) {
        List<Input> controlled = shape.inputs().stream()
                .filter(input -> input.expression().columns().stream().allMatch(held::has))
                .toList();
        String names = Words.list(
                controlled.stream().map(input -> input.expression().label()).toList());
        if (controlled.size() == shape.inputs().size()) {
            // All policies would move alike, and the base rate would move back to keep the total.
            throw idle(entry, "every policy has the same " + names, "To move all premiums, use balance or a loading");
        }
        double[] inputs = shape.levels().get(line).inputs().clone();
        for (Input input : controlled) {
            inputs[shape.inputs().indexOf(input)] = new InputReader(input, Map.of()).read(held);
        }
        if (!controlled.isEmpty() && shape.lineOf().applyAsInt(inputs) != line) {
            throw idle(
                    entry,
                    "no policy is priced at this " + names,
                    "Override "
                            + Words.quoted(shape.levels()
                                    .get(shape.lineOf().applyAsInt(inputs))
                                    .label()) + " instead");
        }
    }

    private static InputException idle(RateOverride.Entry entry, String cause, String remedy) {
        return new InputException(
                Reason.BAD_SETTING,
                entry.place(),
                "the override of " + entry.term() + " " + entry.where()
                        + " would change no premium: under the control, " + cause,
                "Take it back. " + remedy);
    }
}
