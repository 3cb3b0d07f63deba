package io.ratesmith.design;

import io.ratesmith.internal.Numerals;
import io.ratesmith.table.Column;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Sorts levels as people do: B2 before B10, numbers by value, and the missing level last. */
final class LevelOrder {
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");
    private static final int PADDED_LENGTH = 20;

    private LevelOrder() {}

    static List<String> sorted(Collection<String> labels, boolean numeric) {
        return labels.stream()
                .map(label -> new Key(label, numeric ? Numerals.parse(label) : 0, numeric ? "" : padded(label)))
                .sorted()
                .map(Key::label)
                .toList();
    }

    private static String padded(String label) {
        return DIGITS.matcher(label.toLowerCase(Locale.ROOT))
                .replaceAll(run ->
                        "0".repeat(Math.max(0, PADDED_LENGTH - run.group().length())) + run.group());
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
