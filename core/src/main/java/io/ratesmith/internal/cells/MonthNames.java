package io.ratesmith.internal.cells;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The months by their names, whole or shortened, in the languages that Oracle and Excel export most. */
final class MonthNames {
    private static final int SHORTEST = 3;

    private MonthNames() {}

    static Optional<Month> find(String word) {
        String name = folded(word);
        for (Month month : Month.values()) {
            if (month.name().startsWith(name)) {
                return Optional.of(month);
            }
        }
        return OtherLanguages.MONTHS.getOrDefault(name, Optional.empty());
    }

    // In upper case, the Turkish dotless i meets I.
    private static String folded(String word) {
        return word.replace(".", "").replace('İ', 'I').toUpperCase(Locale.ROOT);
    }

    /** Java's locale data is slow to load, so it waits for a name that is not English. */
    private static final class OtherLanguages {
        static final Map<String, Optional<Month>> MONTHS = load();

        private OtherLanguages() {}

        private static Map<String, Optional<Month>> load() {
            Map<String, Optional<Month>> months = new HashMap<>();
            for (String language : List.of("de", "sv", "da", "nb", "tr", "nl", "fr", "es", "it", "pt")) {
                for (Month month : Month.values()) {
                    for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                        addBeginnings(
                                months, folded(month.getDisplayName(style, Locale.forLanguageTag(language))), month);
                    }
                }
            }
            // Windows shortens the German März in a way of its own.
            addBeginnings(months, "MRZ", Month.MARCH);
            return Map.copyOf(months);
        }

        // A beginning that two months share, as the French juin and juillet do, names neither.
        private static void addBeginnings(Map<String, Optional<Month>> months, String name, Month month) {
            for (int length = SHORTEST; length <= name.length(); length++) {
                months.merge(
                        name.substring(0, length),
                        Optional.of(month),
                        (earlier, later) -> earlier.equals(later) ? earlier : Optional.empty());
            }
        }
    }
}
