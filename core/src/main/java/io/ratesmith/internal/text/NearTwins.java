package io.ratesmith.internal.text;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Two labels that differ only in case or spacing. */
public record NearTwins(String first, String second) {
    /** The first such pair among some distinct labels. */
    public static Optional<NearTwins> among(List<String> labels) {
        Map<String, String> seen = new HashMap<>();
        for (String label : labels) {
            // In upper case, the Turkish dotless i meets I.
            String twin =
                    seen.putIfAbsent(label.replace(" ", "").replace('İ', 'I').toUpperCase(Locale.ROOT), label);
            if (twin != null) {
                return Optional.of(new NearTwins(twin, label));
            }
        }
        return Optional.empty();
    }
}
