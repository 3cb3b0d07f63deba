package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.FileFaults;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

/** Nodes as JSON. Every number reads back with the same bits. */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private Json() {}

    /** A node as an indented document in UTF-8. */
    public static Content of(Node node) {
        return stream -> {
            try (JsonGenerator generator = FACTORY.createGenerator(new Indented(), stream)) {
                write(node, generator);
                generator.writeRaw('\n');
            } catch (JacksonIOException failure) {
                throw failure.getCause();
            }
        };
    }

    private static void write(Node node, JsonGenerator generator) {
        switch (node.shape()) {
            case NOTHING -> generator.writeNull();
            case FLAG -> generator.writeBoolean(node.asFlag());
            case TEXT -> generator.writeString(node.asText());
            case NUMBER -> {
                double number = node.asNumber();
                if (Math.abs(number) < 1e15 && Double.compare(number, (double) (long) number) == 0) {
                    generator.writeNumber((long) number);
                } else {
                    generator.writeNumber(number);
                }
            }
            case LIST -> {
                generator.writeStartArray();
                node.asList().forEach(item -> write(item, generator));
                generator.writeEndArray();
            }
            case FIELDS -> {
                generator.writeStartObject();
                node.asFields().forEach((key, value) -> write(value, generator.writeName(key)));
                generator.writeEndObject();
            }
        }
    }

    /**
     * Reads a document.
     *
     * @throws InputException if the file is missing, cut short or no JSON
     */
    public static Node read(Path file) {
        try (InputStream stream = Files.newInputStream(file);
                JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), stream)) {
            if (parser.nextToken() == null) {
                throw notJson(file.toString());
            }
            Node document = read(parser, file, true);
            if (parser.nextToken() != null) {
                throw notJson(place(file, parser.currentTokenLocation()));
            }
            return document;
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        } catch (JacksonIOException failure) {
            throw FileFaults.reading(file, Objects.requireNonNull(failure.getCause()));
        } catch (JacksonException broken) {
            throw notJson(place(file, broken.getLocation()));
        }
    }

    private static InputException notJson(String place) {
        return new InputException(
                Reason.DAMAGED_FILE,
                Place.of(place),
                "this is not whole JSON: it is cut short, damaged or another kind of file",
                "Give a file that fit `save` or price wrote");
    }

    // The numbers in a list can be millions, so they go without a place.
    private static Node read(JsonParser parser, Path file, boolean placeNumber) {
        JsonToken token = parser.currentToken();
        if (token.isNumeric() && !placeNumber) {
            return Node.of(parser.getDoubleValue());
        }
        String place = place(file, parser.currentTokenLocation());
        if (token == JsonToken.START_OBJECT) {
            Node.Builder fields = Node.builder();
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                parser.nextToken();
                fields.put(key, read(parser, file, true));
            }
            return fields.build().at(place);
        } else if (token == JsonToken.START_ARRAY) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser, file, false));
            }
            return Node.list(items).at(place);
        } else if (token.isNumeric()) {
            return Node.of(parser.getDoubleValue()).at(place);
        } else if (token.isBoolean()) {
            return Node.of(parser.getBooleanValue()).at(place);
        }
        return (token == JsonToken.VALUE_NULL ? Node.nothing() : Node.of(parser.getString())).at(place);
    }

    private static String place(Path file, @Nullable TokenStreamLocation at) {
        return at == null ? file.toString() : file + ", line " + at.getLineNr() + ", column " + at.getColumnNr();
    }

    private static final class Indented extends ObjectWriteContext.Base {
        @Override
        public PrettyPrinter getPrettyPrinter() {
            return new DefaultPrettyPrinter(
                            Separators.createDefaultInstance().withObjectNameValueSpacing(Separators.Spacing.AFTER))
                    .withObjectIndenter(new DefaultIndenter("  ", "\n"));
        }
    }
}
