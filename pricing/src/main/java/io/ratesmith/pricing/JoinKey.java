package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.pricing.internal.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The columns by which the rows of another table belong to the policies.
 *
 * @param ours their names among the policies
 * @param theirs their names in the other table, in the same order
 */
@Internal
public record JoinKey(List<String> ours, List<String> theirs) {
    static JoinKey of(List<String> inBoth) {
        return new JoinKey(List.copyOf(inBoth), List.copyOf(inBoth)).complete();
    }

    static JoinKey of(Map<String, String> theirsByOurs) {
        Map<String, String> ordered = new TreeMap<>(theirsByOurs);
        return new JoinKey(List.copyOf(ordered.keySet()), List.copyOf(ordered.values())).complete();
    }

    private JoinKey complete() {
        if (ours.isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING, "no key joins the two tables", "Name the column that both files have");
        }
        return this;
    }

    /** Reads a name that both tables have, pairs of our name and theirs, or a list of either. */
    public static JoinKey load(Node saved) {
        List<String> ours = new ArrayList<>();
        List<String> theirs = new ArrayList<>();
        for (Node item : saved.shape() == Node.Shape.LIST ? saved.asList() : List.of(saved)) {
            Map<String, Node> pairs = item.shape() == Node.Shape.FIELDS ? item.asFields() : Map.of(item.asText(), item);
            pairs.forEach((our, their) -> {
                ours.add(our);
                theirs.add(their.asText());
            });
        }
        return Faults.within(saved.place(), new JoinKey(List.copyOf(ours), List.copyOf(theirs))::complete);
    }

    Node save() {
        if (ours.equals(theirs)) {
            return Node.texts(ours);
        }
        return Node.list(IntStream.range(0, ours.size())
                .mapToObj(i -> Node.builder().put(ours.get(i), theirs.get(i)).build())
                .toList());
    }
}
