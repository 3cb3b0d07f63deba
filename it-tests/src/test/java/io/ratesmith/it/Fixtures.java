package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Json;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Named;

/** What the end-to-end tests share. */
final class Fixtures {
    static final Ratesmith RATESMITH = Ratesmith.create();
    static final Path ROOT = Path.of(System.getProperty("ratesmith.root", ".."));
    static final Path REFERENCE = ROOT.resolve("it-tests/src/test/resources/reference");
    static final Path BOOK_FILE = REFERENCE.resolve("book.csv");
    static final Table BOOK = Tables.read(BOOK_FILE);

    private Fixtures() {}

    static MeanModel fit(ModelSpec spec, Table table) {
        return RATESMITH.fit(spec, table).as(MeanModel.class);
    }

    /** The cases of a reference file, named for the test report. */
    static Stream<Named<Node>> cases(String file) {
        return Json.read(REFERENCE.resolve(file)).asList().stream()
                .map(one -> Named.of(one.get("name").asText(), one));
    }

    /** The record with this name in a list of a summary. */
    static Node named(Node list, String name) {
        return list.asList().stream()
                .filter(item -> item.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + name + " in " + list));
    }

    static void assertClose(double actual, double expected, double relative) {
        assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected) + Double.MIN_NORMAL));
    }

    static void assertClose(double[] actual, double[] expected, double relative) {
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i])
                    .as("element %d", i)
                    .isCloseTo(expected[i], within(relative * Math.abs(expected[i]) + Double.MIN_NORMAL));
        }
    }

    static Path write(Path folder, String name, String content) {
        try {
            return Files.writeString(folder.resolve(name), content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A program on the path. Without it the test is skipped, except in CI, where it fails. */
    static File program(String name) {
        Optional<File> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst();
        Assumptions.assumeTrue(found.isPresent() || System.getenv("CI") != null, name + " is not on the path");
        return found.orElseThrow(() -> new AssertionError(name + " must be installed in CI"));
    }
}
