package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Json;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that every command takes, and the platform that they set up. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class BaseCommand {
    final Console console;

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

    BaseCommand(Console console) {
        this.console = console;
    }

    /** Runs the command. It asks for the platform as late as it can, since that is still starting. */
    abstract void run(Supplier<Ratesmith> platform);

    void execute(Platform standard) {
        Platform platform = plugins == null ? standard : Platform.startingWith(plugins);
        run(() -> threads == null ? platform.await() : platform.await().withThreads(threads));
    }

    Table read(Path file, RowOptions options) {
        console.working("reading " + file.getFileName());
        return Tables.read(file, options.table.dialect(console));
    }

    /** Prints a result as JSON or as text, and then its warnings, where they are seen last. */
    void show(Node result, Function<Node, String> asText) {
        if (json) {
            console.print(Json.of(result));
        } else {
            console.print(asText.apply(result));
        }
        result.find("warnings").ifPresent(warnings -> console.warn(warnings.asTexts()));
    }
}
