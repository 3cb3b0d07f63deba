package io.ratesmith.io.internal.rates;

import io.ratesmith.Node;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import java.util.ArrayList;
import java.util.List;

/** Rate lines as they are written for editing: each relativity that can be overridden has its fitted value and a reason. */
public final class EditableRates {
    static final String WHY = "why";

    private EditableRates() {}

    /** A record for each line. All have the same keys, and the two for editing come last. */
    public static List<Node> of(List<Rate> rates) {
        List<Node> saved = rates.stream().map(Rate::save).toList();
        List<String> keys = saved.stream()
                .flatMap(line -> line.asFields().keySet().stream())
                .distinct()
                .filter(key -> !key.equals(Rate.FITTED) && !key.equals(WHY))
                .toList();
        List<Node> lines = new ArrayList<>();
        for (int position = 0; position < rates.size(); position++) {
            Rate rate = rates.get(position);
            Node.Builder line = Node.builder();
            for (String key : keys) {
                line.put(key, saved.get(position).find(key).orElse(Node.nothing()));
            }
            boolean isEditable =
                    rate.model() == Role.PURE_PREMIUM && !rate.term().equals(Rate.BASE);
            line.put(
                    Rate.FITTED, isEditable ? rate.details().getOrDefault(Rate.FITTED, rate.relativity()) : Double.NaN);
            lines.add(line.put(WHY, rate.why().isEmpty() ? Node.nothing() : Node.of(rate.why()))
                    .build());
        }
        return lines;
    }
}
