package io.ratesmith.pricing.internal.distribution;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Figures by name, in a fixed order. */
final class Named {
    private Named() {}

    static Map<String, Double> pair(String firstName, double first, String secondName, double second) {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put(firstName, first);
        figures.put(secondName, second);
        return Collections.unmodifiableMap(figures);
    }

    static <T> Map<String, Double> each(List<T> items, Function<T, String> name, ToDoubleFunction<T> figure) {
        Map<String, Double> figures = new LinkedHashMap<>();
        items.forEach(item -> figures.put(name.apply(item), figure.applyAsDouble(item)));
        return Collections.unmodifiableMap(figures);
    }
}
