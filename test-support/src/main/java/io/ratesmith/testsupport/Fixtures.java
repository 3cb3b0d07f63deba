package io.ratesmith.testsupport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Named;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** What the tests of all modules share. It reads its files by itself, since the modules below {@code io} need it too. */
public final class Fixtures {
    public static final Ratesmith RATESMITH = Ratesmith.create();
    public static final Path ROOT = Path.of(System.getProperty("ratesmith.root", ".."));
    public static final Path REFERENCE = ROOT.resolve("test-support/reference");
    public static final Path BOOK_FILE = REFERENCE.resolve("book.csv");
    public static final Table BOOK = table("book.csv");

    private Fixtures() {}

    public static MeanModel fit(ModelSpec spec, Table table) {
        return RATESMITH.fit(spec, table).as(MeanModel.class);
    }

    /** A reference table, which is plain CSV without quotes. */
    public static Table table(String file) {
        List<String[]> lines =
                read(file).lines().map(line -> line.split(",", -1)).toList();
        List<Column> columns = new ArrayList<>();
        for (int at = 0; at < lines.get(0).length; at++) {
            int column = at;
            columns.add(Column.ofTexts(
                    lines.get(0)[at],
                    lines.stream().skip(1).map(cells -> cells[column]).toList()));
        }
        return Table.of(columns, new Source(REFERENCE.resolve(file).toString(), "reference"), row -> row + 2);
    }

    /** A reference file of expected values. */
    public static Node json(String file) {
        try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), read(file))) {
            parser.nextToken();
            return node(parser);
        }
    }

    private static Node node(JsonParser parser) {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Node.Builder fields = Node.builder();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String key = parser.currentName();
                parser.nextToken();
                fields.put(key, node(parser));
            }
            return fields.build();
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(node(parser));
            }
            return Node.list(items);
        }
        return switch (parser.currentToken()) {
            case VALUE_NULL -> Node.nothing();
            case VALUE_STRING -> Node.of(parser.getString());
            case VALUE_TRUE, VALUE_FALSE -> Node.of(parser.getBooleanValue());
            default -> Node.of(parser.getDoubleValue());
        };
    }

    private static String read(String file) {
        try {
            return Files.readString(REFERENCE.resolve(file));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A model that has been saved and loaded. */
    public static FittedModel reloaded(FittedModel model) {
        return RATESMITH.load(model.save());
    }

    /** The cases of a reference file, named for the test report. */
    public static Stream<Named<Node>> cases(String file) {
        return json(file).asList().stream().map(one -> Named.of(one.get("name").asText(), one));
    }

    /** The record with this name in a list of a summary. */
    public static Node named(Node list, String name) {
        return list.asList().stream()
                .filter(item -> item.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + name + " in " + list));
    }

    public static void assertClose(double actual, double expected, double relative) {
        assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected) + Double.MIN_NORMAL));
    }

    public static void assertClose(double[] actual, double[] expected, double relative) {
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i])
                    .as("element %d", i)
                    .isCloseTo(expected[i], within(relative * Math.abs(expected[i]) + Double.MIN_NORMAL));
        }
    }

    public static Path write(Path folder, String name, String content) {
        try {
            return Files.writeString(folder.resolve(name), content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A program on the path. Without it the test is skipped, except in CI, where it fails. */
    public static File program(String name) {
        Optional<File> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst();
        Assumptions.assumeTrue(found.isPresent() || System.getenv("CI") != null, name + " is not on the path");
        return found.orElseThrow(() -> new AssertionError(name + " must be installed in CI"));
    }
}
