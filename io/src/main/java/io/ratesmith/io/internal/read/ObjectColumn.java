package io.ratesmith.io.internal.read;

import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Column;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects one column from an application's objects. */
public final class ObjectColumn {
    private final Map<String, Integer> entries = new LinkedHashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final IntStream.Builder codes = IntStream.builder();
    private boolean onlyNumbers = true;

    public void add(@Nullable Object value) {
        onlyNumbers &= value == null || value instanceof Number;
        String original = Objects.toString(value, "");
        Integer entry = entries.putIfAbsent(original, texts.size());
        codes.add(entry == null ? texts.size() : entry);
        if (entry == null) {
            texts.add(text(value, original));
        }
    }

    // Java's two oldest classes for dates do not print as any file does. JDBC's subclasses do.
    @SuppressWarnings("JavaUtilDate")
    private static String text(@Nullable Object value, String printed) {
        if (value instanceof GregorianCalendar calendar) {
            return DateSurvey.iso(calendar.toZonedDateTime().toLocalDateTime());
        } else if (value instanceof Date date && date.getClass() == Date.class) {
            return DateSurvey.iso(
                    date.toInstant().atZone(ZoneId.systemDefault()).toLocalDateTime());
        }
        return printed;
    }

    public Column finish(String name) {
        Storage storage = onlyNumbers ? Storage.NUMBERS : Storage.TEXT;
        return Column.ofCodes(name, codes.build().toArray(), texts, storage, List.copyOf(entries.keySet()));
    }
}
