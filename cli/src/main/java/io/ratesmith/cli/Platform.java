package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** Starts Ratesmith, with the plugins of a folder if one is named. */
final class Platform {
    private final FutureTask<Ratesmith> start;

    private Platform(Callable<Ratesmith> create) {
        start = new FutureTask<>(create);
        Thread thread = new Thread(start, "ratesmith-start");
        thread.setDaemon(true);
        thread.start();
    }

    /** Starts on another thread, so that wiring overlaps with parsing the arguments and reading the data. */
    static Platform starting() {
        return new Platform(Ratesmith::create);
    }

    static Platform startingWith(ClassLoader plugins) {
        return new Platform(() -> Ratesmith.create(plugins));
    }

    /** Whether the credibility module, which is optional, is on the class path. */
    static boolean hasCredibility() {
        return Platform.class.getResource("/io/ratesmith/credibility/LimitedFluctuation.class") != null;
    }

    Ratesmith await() {
        try {
            return start.get();
        } catch (ExecutionException | InterruptedException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failure);
        }
    }

    /** A class loader for the jars of a folder. */
    static ClassLoader loader(Path folder) {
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
                    Reason.PLUGIN,
                    Place.ofFile(folder.toString()),
                    "this is not a folder that can be read",
                    "Name a folder of jars");
        }
        if (jars.isEmpty()) {
            throw new InputException(
                    Reason.PLUGIN,
                    Place.ofFile(folder.toString()),
                    "this folder holds no jar",
                    "Put the plugin's jar into it");
        }
        return new URLClassLoader(jars.toArray(URL[]::new), Platform.class.getClassLoader());
    }

    // A class loader passes over a broken jar in silence.
    private static void requireJar(Path jar) {
        try {
            new java.util.jar.JarFile(jar.toFile()).close();
        } catch (IOException broken) {
            throw new InputException(
                    Reason.PLUGIN, Place.ofFile(jar.toString()), "this is not a whole jar", "Build or copy it again");
        }
    }
}
