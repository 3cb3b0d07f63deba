package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What the user has settled about how a table is written.
 *
 * @param listener hears what was detected or assumed, a line at a time
 */
public record ReadSettings(Map<String, String> given, Consumer<String> listener, Effort effort) {
    public static final List<String> KEYS = List.of(
            "encoding",
            "separator",
            "decimal",
            "dates",
            "header-line",
            "totals",
            "sheet",
            "century-start",
            "time-zone",
            "serial-dates",
            "serial-system");

    static final Map<String, Character> SEPARATORS = Map.of("comma", ',', "semicolon", ';', "tab", '\t', "bar", '|');

    private static final Map<String, List<String>> WORDS = Map.of(
            "separator", List.of("comma", "semicolon", "tab", "bar"),
            "decimal", List.of("point", "comma"),
            "dates", List.of("day-first", "month-first", "year-first"),
            "totals", List.of("keep", "drop"),
            "serial-system", List.of("excel", "excel-1904", "sas"));

    public ReadSettings {
        given = Map.copyOf(given);
    }

    public ReadSettings(Map<String, String> given, Consumer<String> listener) {
        this(given, listener, Effort.standard());
    }

    public ReadSettings with(String key, String value) {
        check(key, value);
        Map<String, String> more = new HashMap<>(given);
        more.put(key, value);
        return new ReadSettings(more, listener, effort);
    }

    /** Refuses an unknown setting, or a value that it cannot have. */
    public static void check(String key, String value) {
        String wrong = key + " is " + Words.quoted(value);
        if (!KEYS.contains(key)) {
            throw new InputException(
                    Reason.UNKNOWN_NAME, "a table has no setting " + Words.quoted(key), Words.choices(key, KEYS));
        } else if (WORDS.containsKey(key) && !WORDS.get(key).contains(value)) {
            throw new InputException(Reason.BAD_SETTING, wrong, "Give one of: " + Words.list(WORDS.get(key)));
        } else if (key.equals("header-line") && !value.matches("[1-9]\\d{0,5}")) {
            throw new InputException(Reason.BAD_SETTING, wrong, "Give the number of a line, from 1");
        } else if (key.equals("century-start") && !value.matches("[12]\\d{3}")) {
            throw new InputException(
                    Reason.BAD_SETTING, wrong, "Give the earliest year that two digits may mean, such as 1950");
        } else if (key.equals("time-zone") && zone(value).isEmpty()) {
            throw new InputException(Reason.BAD_SETTING, wrong, "Give a zone such as Europe/Berlin, UTC or +02:00");
        } else if (key.equals("encoding") && !(value.matches("\\p{Alnum}[\\w.:+-]*") && Charset.isSupported(value))) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "there is no encoding " + Words.quoted(value),
                    "Give one such as utf-8, utf-16le or windows-1254");
        }
    }

    private static Optional<ZoneId> zone(String name) {
        try {
            return Optional.of(ZoneId.of(name));
        } catch (DateTimeException unknown) {
            return Optional.empty();
        }
    }

    /** These settings, completed by others. */
    public ReadSettings over(ReadSettings others) {
        Map<String, String> both = new HashMap<>(others.given);
        both.putAll(given);
        return new ReadSettings(both, listener, effort);
    }

    ReadSettings silent() {
        return new ReadSettings(given, line -> {}, effort);
    }

    Optional<String> get(String key) {
        return Optional.ofNullable(given.get(key));
    }

    void report(String file, Collection<String> findings) {
        if (!findings.isEmpty()) {
            listener.accept("read " + file + ": " + String.join(", ", findings));
        }
    }
}
