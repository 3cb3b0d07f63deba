package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Workers;
import io.ratesmith.internal.Internal;
import io.ratesmith.io.internal.read.Effort;
import io.ratesmith.io.internal.read.ReadSettings;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
        return new Dialect(new ReadSettings(settings.given(), detected, settings.effort()));
    }

    /** With at most this many threads for reading, in place of one for each processor. The table does not depend on it. */
    public Dialect withThreads(int threads) {
        // A wrong number is refused here, and not only once a file is large enough for threads.
        Workers.of(threads);
        return with(new Effort(threads, settings.effort().isExpected()));
    }

    /**
     * With a guess, by their names, at the columns that will be used. The table still has all columns, but any other
     * may take a second pass over the file when it is first used, so the file must stay as it is.
     */
    @Internal
    public Dialect expecting(Predicate<String> isExpected) {
        return with(new Effort(settings.effort().threads(), isExpected));
    }

    private Dialect with(Effort effort) {
        return new Dialect(new ReadSettings(settings.given(), settings.listener(), effort));
    }

    /** This dialect, completed by the settings of another. */
    Dialect over(Dialect other) {
        return new Dialect(settings.over(other.settings));
    }

    ReadSettings settings() {
        return settings;
    }
}
