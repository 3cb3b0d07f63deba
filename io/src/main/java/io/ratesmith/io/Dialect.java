package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.io.internal.read.ReadSettings;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * How to read a table. Whatever is not set here is detected. Immutable.
 *
 * <pre>{@code Tables.read(file, Dialect.DETECT.with("decimal", "comma").reporting(System.err::println))}</pre>
 */
public final class Dialect {
    /** Detects everything, and logs what it found. */
    public static final Dialect DETECT = new Dialect(new ReadSettings(
            Map.of(), line -> LoggerFactory.getLogger(Dialect.class).info(line)));

    private final ReadSettings settings;

    private Dialect(ReadSettings settings) {
        this.settings = settings;
    }

    static Dialect load(Node saved) {
        Dialect dialect = DETECT;
        for (Map.Entry<String, Node> field :
                saved.allowOnly(ReadSettings.KEYS).asFields().entrySet()) {
            Node value = field.getValue();
            boolean listed = field.getKey().equals("serial-dates") && value.shape() == Node.Shape.LIST;
            String text = listed ? String.join(",", value.asTexts()) : value.asText();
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
        return new Dialect(settings.with(key, value));
    }

    /**
     * With a listener for the line that says what was detected, which a clean CSV file lacks. It also hears what was
     * assumed about a column, such as the century of its years, when that column is first used.
     */
    public Dialect reporting(Consumer<String> detected) {
        return new Dialect(new ReadSettings(settings.given(), detected));
    }

    /** This dialect, completed by the settings of another. */
    Dialect over(Dialect other) {
        return new Dialect(settings.over(other.settings));
    }

    ReadSettings settings() {
        return settings;
    }
}
