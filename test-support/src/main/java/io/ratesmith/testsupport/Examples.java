package io.ratesmith.testsupport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The plugins under {@code examples}. They are compiled on demand, so that they are on no test's class path. */
public final class Examples {
    private Examples() {}

    /** Builds the jar of an example, such as {@code family}, in a folder that can then serve {@code --plugins}. */
    public static Path jar(String example, Path folder) {
        Path main = Fixtures.ROOT.resolve("examples").resolve(example).resolve("src/main");
        Path file = folder.resolve(example + ".jar");
        try {
            Path classes = Files.createDirectories(folder.resolve(example));
            compile(main.resolve("java"), classes);
            try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
                addAll(classes, jar);
                addAll(main.resolve("resources"), jar);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return file;
    }

    private static void compile(Path sources, Path classes) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-d", classes.toString()));
        filesUnder(sources).forEach(source -> arguments.add(source.toString()));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    private static void addAll(Path root, JarOutputStream jar) throws IOException {
        for (Path file : filesUnder(root)) {
            jar.putNextEntry(new JarEntry(root.relativize(file).toString().replace(File.separatorChar, '/')));
            Files.copy(file, jar);
        }
    }

    private static List<Path> filesUnder(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isRegularFile).toList();
        }
    }
}
