package io.ratesmith.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.internal.Internal;
import io.ratesmith.testsupport.Fixtures;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** This module's part of the list of public types. ArchitectureTest holds the rest, and has no Spark. */
class PublicTypesTest {
    private static final Path SOURCES = Fixtures.ROOT.resolve("spark/src/main/java");

    @Test
    void thePublicTypesAreThoseThatAreListed() throws IOException, ClassNotFoundException {
        List<String> found = new ArrayList<>();
        for (String name : topLevelTypes()) {
            addIfPublic(Class.forName(name, false, getClass().getClassLoader()), found);
        }
        List<String> listed = Files.readAllLines(Fixtures.ROOT.resolve("config/public-types.txt")).stream()
                .filter(name -> name.startsWith("io.ratesmith.spark."))
                .toList();
        assertThat(found).isNotEmpty().containsExactlyInAnyOrderElementsOf(listed);
    }

    private static List<String> topLevelTypes() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCES)) {
            return files.map(file -> SOURCES.relativize(file).toString().replace(File.separatorChar, '.'))
                    .filter(name -> name.endsWith(".java") && !name.endsWith("package-info.java"))
                    .filter(name -> !name.contains(".internal."))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .toList();
        }
    }

    private static void addIfPublic(Class<?> type, List<String> found) {
        if (Modifier.isPublic(type.getModifiers()) && !type.isAnnotationPresent(Internal.class)) {
            found.add(type.getName());
            for (Class<?> nested : type.getDeclaredClasses()) {
                addIfPublic(nested, found);
            }
        }
    }
}
