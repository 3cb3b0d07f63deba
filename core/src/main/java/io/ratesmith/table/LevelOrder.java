package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Sorts levels as people do: B2 before B10, numbers by value, and the missing level last. */
@Internal
public final class LevelOrder {
    private static final int PADDED_LENGTH = 20;

    private LevelOrder() {}

    /** The labels in the order of a rate table. */
    public static List<String> sorted(Collection<String> labels, boolean areNumbers) {
        // Codes such as 1.1 and 1.10 are no quantities: 1.10 follows 1.9.
        boolean numeric = areNumbers && !new LevelMatch(List.copyOf(labels)).hasTwins();
        return labels.stream()
                .map(label -> new Key(label, numeric ? Numerals.parse(label) : 0, numeric ? "" : padded(label)))
                .sorted()
                .map(Key::label)
                .toList();
    }

    private static String padded(String label) {
        String lower = label.toLowerCase(Locale.ROOT);
        StringBuilder padded = new StringBuilder();
        for (int start = 0, end = 0; start < lower.length(); start = end) {
            while (end < lower.length() && Character.isDigit(lower.charAt(end))) {
                end++;
            }
            padded.append(end > start ? "0".repeat(Math.max(0, PADDED_LENGTH - (end - start))) : "");
            end = Math.max(end, start + 1);
            padded.append(lower, start, end);
        }
        return padded.toString();
    }

    private record Key(String label, double number, String padded) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            int order = Boolean.compare(label.equals(Column.MISSING_LEVEL), other.label.equals(Column.MISSING_LEVEL));
            order = order != 0 ? order : Double.compare(number, other.number);
            order = order != 0 ? order : padded.compareTo(other.padded);
            return order != 0 ? order : label.compareTo(other.label);
        }
    }
}
