package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Json;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags that every command takes, and the platform that they set up. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class BaseCommand implements Runnable {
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

    /** Starts the platform on another thread, so that it overlaps with reading the data. */
    Supplier<Ratesmith> startPlatform() {
        FutureTask<Ratesmith> task = new FutureTask<>(this::platform);
        Thread thread = new Thread(task, "ratesmith-start");
        thread.setDaemon(true);
        thread.start();
        return () -> {
            try {
                return task.get();
            } catch (ExecutionException | InterruptedException failure) {
                throw failure.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failure);
            }
        };
    }

    Ratesmith platform() {
        Ratesmith ratesmith = plugins == null ? Ratesmith.create() : Ratesmith.create(loader(plugins));
        return threads == null ? ratesmith : ratesmith.withThreads(threads);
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

    private static ClassLoader loader(Path folder) {
        List<URL> jars = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                requireJar(jar);
                jars.add(jar.toUri().toURL());
            }
        } catch (IOException unreadable) {
            throw new InputException(
                    folder.toString(), "this is not a folder that can be read", "Name a folder of jars");
        }
        if (jars.isEmpty()) {
            throw new InputException(folder.toString(), "this folder holds no jar", "Put the plugin's jar into it");
        }
        return new URLClassLoader(jars.toArray(URL[]::new), BaseCommand.class.getClassLoader());
    }

    // A class loader passes over a broken jar in silence.
    private static void requireJar(Path jar) {
        try {
            new java.util.jar.JarFile(jar.toFile()).close();
        } catch (IOException broken) {
            throw new InputException(jar.toString(), "this is not a whole jar", "Build or copy it again");
        }
    }
}
