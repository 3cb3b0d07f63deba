package io.ratesmith.cli;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Dialect;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that every command takes, and the platform that they set up. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class BaseCommand {
    // The settings that messages about one model or table may name, each of which some command takes as a flag.
    private static final Set<String> OF_OTHER_COMMANDS = Set.of(
            "anova",
            "claims",
            "exposure",
            "family",
            "folds",
            "link",
            "penalty",
            "per-unit",
            "rearrange",
            "save",
            "se",
            "smoothing",
            "trials",
            "unseen",
            "weights",
            "where");

    // The commands that use no column but those in their arguments.
    private static final Set<String> NAMING_THEIR_COLUMNS = Set.of("bands", "distribution", "fit", "select");

    final Console console;

    @Spec
    @Nullable
    CommandSpec command;

    @Option(names = "--json", order = 90, description = "Print the result as one JSON document.")
    boolean json;

    @Option(
            names = "--threads",
            order = 91,
            paramLabel = "N",
            description = "Threads to use. Results do not depend on it.")
    @Nullable
    Integer threads;

    @Option(names = "--plugins", order = 92, paramLabel = "DIR", description = "A folder of plugin jars.")
    @Nullable
    Path plugins;

    @Option(names = "--verbose", order = 93, description = "Log each step, and show stack traces.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            order = 94,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private @Nullable ClassLoader pluginLoader;

    BaseCommand(Console console) {
        this.console = console;
    }

    /** Runs the command. It asks for the platform as late as it can, since that is still starting. */
    abstract void run(Supplier<Ratesmith> platform);

    void execute(Platform standard) {
        pluginLoader = plugins == null ? null : Platform.loader(plugins);
        Platform platform = pluginLoader == null ? standard : Platform.startingWith(pluginLoader);
        console.spellAsFlags(this::isFlag);
        run(() -> {
            Ratesmith ratesmith = platform.await().withProgress(console.listener());
            return threads == null ? ratesmith : ratesmith.withThreads(threads);
        });
    }

    /** Whether a setting that a message names is a flag here. */
    boolean isFlag(String setting) {
        return takes(setting) || OF_OTHER_COMMANDS.contains(setting);
    }

    final boolean takes(String flag) {
        return Objects.requireNonNull(command).optionsMap().containsKey("--" + flag);
    }

    /** How the flags have tables read. */
    final Dialect dialect(TableOptions options) {
        return onThreads(options.dialect(console));
    }

    final Dialect onThreads(Dialect dialect) {
        return threads == null ? dialect : dialect.withThreads(threads);
    }

    Table read(Path file, RowOptions options) {
        return NAMING_THEIR_COLUMNS.contains(Objects.requireNonNull(command).name())
                ? readMentioned(file, options, "")
                : read(file, dialect(options.table));
    }

    /** A table of which only the columns that the arguments or some further text mention are likely to be used. */
    final Table readMentioned(Path file, RowOptions options, String further) {
        List<String> arguments = Objects.requireNonNull(command)
                .root()
                .commandLine()
                .getParseResult()
                .originalArgs();
        return read(file, dialect(options.table).expecting(new Mentions(String.join(" ", arguments) + " " + further)));
    }

    private Table read(Path file, Dialect dialect) {
        console.working("reading " + file.getFileName());
        return Tables.read(file, dialect);
    }

    /** A study under the flags that read and choose rows, with any JDBC drivers among the plugins. */
    StudyFile study(Path file, RowOptions options) {
        String where = options.where;
        StudyFile study = StudyFile.read(file)
                .withDialect(dialect(options.table))
                .with(plan -> where == null ? plan : plan.where(where))
                .with(plan -> options.strict ? plan.strict() : plan);
        return pluginLoader == null ? study : study.withDrivers(pluginLoader);
    }

    /** Prints a result as JSON or as text, and then its warnings, where they are seen last. */
    void show(Node result, Function<Node, String> asText) {
        if (json) {
            console.printJson(result);
        } else {
            console.printText(result, asText);
        }
        result.find("warnings").ifPresent(warnings -> console.warn(Diagnostic.loadAll(result)));
    }

    /** A result whose warnings follow those that arose before it. */
    static Node withEarlierWarnings(Node result, Notices earlier) {
        result.find("warnings").ifPresent(unused -> Diagnostic.loadAll(result).forEach(earlier::warn));
        return Node.builder()
                .putAll(result)
                .putAll(Diagnostic.summary(earlier.diagnostics()))
                .build();
    }
}
