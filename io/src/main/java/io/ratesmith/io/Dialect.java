package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.internal.Words;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * How to read a table. Whatever is not set here is detected. Immutable.
 *
 * <pre>{@code Tables.read(file, Dialect.DETECT.with("decimal", "comma").reporting(System.err::println))}</pre>
 */
public final class Dialect {
    /** Detects everything, and logs what it found. */
    public static final Dialect DETECT =
            new Dialect(Map.of(), line -> LoggerFactory.getLogger(Dialect.class).info(line));

    static final Map<String, Character> SEPARATORS = Map.of("comma", ',', "semicolon", ';', "tab", '\t', "bar", '|');

    private static final List<String> KEYS =
            List.of("encoding", "separator", "decimal", "dates", "header-line", "totals", "sheet");
    private static final Map<String, List<String>> WORDS = Map.of(
            "separator", List.of("comma", "semicolon", "tab", "bar"),
            "decimal", List.of("point", "comma"),
            "dates", List.of("day-first", "month-first"),
            "totals", List.of("keep", "drop"));

    private final Map<String, String> settings;
    private final Consumer<String> listener;

    private Dialect(Map<String, String> settings, Consumer<String> listener) {
        this.settings = Map.copyOf(settings);
        this.listener = listener;
    }

    static Dialect load(Node saved) {
        Dialect dialect = DETECT;
        for (Map.Entry<String, Node> field : saved.allowOnly(KEYS).asFields().entrySet()) {
            Node value = field.getValue();
            String text = value.asText();
            try {
                dialect = dialect.with(field.getKey(), text);
            } catch (InputException wrong) {
                throw wrong.within(value.place());
            }
        }
        return dialect;
    }

    /** With one guess settled. Keys and values are those of the command line's flags, such as {@code separator}. */
    public Dialect with(String key, String value) {
        if (!KEYS.contains(key)) {
            throw new InputException("a table has no setting " + Words.quoted(key), Words.choices(key, KEYS));
        } else if (WORDS.containsKey(key) && !WORDS.get(key).contains(value)) {
            throw new InputException(key + " is " + Words.quoted(value), "Give one of: " + Words.list(WORDS.get(key)));
        } else if (key.equals("header-line") && !value.matches("[1-9]\\d{0,5}")) {
            throw new InputException(key + " is " + Words.quoted(value), "Give the number of a line, from 1");
        } else if (key.equals("encoding") && !(value.matches("\\p{Alnum}[\\w.:+-]*") && Charset.isSupported(value))) {
            throw new InputException(
                    "there is no encoding " + Words.quoted(value), "Give one such as utf-8, utf-16le or windows-1254");
        }
        Map<String, String> more = new HashMap<>(settings);
        more.put(key, value);
        return new Dialect(more, listener);
    }

    /** With a listener for the one line that says what was detected. A clean CSV file has none. */
    public Dialect reporting(Consumer<String> detected) {
        return new Dialect(settings, detected);
    }

    /** This dialect, completed by the settings of another. */
    Dialect over(Dialect other) {
        Map<String, String> both = new HashMap<>(other.settings);
        both.putAll(settings);
        return new Dialect(both, listener);
    }

    Optional<String> get(String key) {
        return Optional.ofNullable(settings.get(key));
    }

    boolean isAutomatic() {
        return settings.isEmpty();
    }

    void report(String file, Collection<String> findings) {
        if (!findings.isEmpty()) {
            listener.accept("read " + file + ": " + String.join(", ", findings));
        }
    }
}
