package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.FileFaults;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Reads a YAML file into nodes that know their lines. Tags construct nothing. */
public final class Yaml {
    private static final int MOST_VALUES = 10_000;
    private static final int DEEPEST_NESTING = 20;

    private final Path file;
    private int values;

    private Yaml(Path file) {
        this.file = file;
    }

    public static Node read(Path file) {
        Yaml yaml = new Yaml(file);
        try {
            return new Compose(LoadSettings.builder().build())
                    .composeString(Encodings.text(new Payload(file)))
                    .map(root -> yaml.convert(root, 0))
                    .orElseThrow(() -> new InputException(
                            Reason.SYNTAX,
                            Place.ofFile(file.toString()),
                            "the study is empty",
                            "Start from the one that ratesmith demo writes"));
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        } catch (MarkedYamlEngineException broken) {
            throw new InputException(
                    Reason.SYNTAX,
                    yaml.place(broken.getProblemMark()),
                    "this is not YAML: " + Words.printable(String.valueOf(broken.getProblem())),
                    "Indent with spaces, and put quotes around a formula or a condition");
        } catch (YamlEngineException broken) {

            throw new InputException(
                    Reason.SYNTAX,
                    Place.ofFile(file.toString()),
                    "this is not a YAML study: " + broken.getMessage(),
                    "Save it as plain text in UTF-8");
        } catch (StackOverflowError tooDeep) {
            throw yaml.tooLarge();
        }
    }

    private Node convert(org.snakeyaml.engine.v2.nodes.Node node, int depth) {
        if (++values > MOST_VALUES || depth > DEEPEST_NESTING) {
            throw tooLarge();
        }
        Place place = place(node.getStartMark());
        if (node instanceof MappingNode mapping) {
            return fields(mapping, depth).at(place);
        } else if (node instanceof SequenceNode sequence) {
            return Node.list(sequence.getValue().stream()
                            .map(item -> convert(item, depth + 1))
                            .toList())
                    .at(place);
        }
        // YAML reads the start of "!is.na(x) & y > 0" as a tag, which would silently change the condition.
        if (node.getTag().getValue().startsWith("!")) {
            throw new InputException(Reason.SYNTAX, place, "a value starts with !", "Put the whole value in quotes");
        }
        return scalar((ScalarNode) node).at(place);
    }

    private Node fields(MappingNode mapping, int depth) {
        Node.Builder fields = Node.builder();
        Set<String> seen = new HashSet<>();
        for (NodeTuple field : mapping.getValue()) {
            Place place = place(field.getKeyNode().getStartMark());
            if (!(field.getKeyNode() instanceof ScalarNode key)) {
                throw new InputException(
                        Reason.SYNTAX,
                        place,
                        "a key must be a plain word",
                        "Put quotes around a value that holds : or {");
            }
            if (!seen.add(key.getValue())) {
                throw new InputException(
                        Reason.SYNTAX,
                        place,
                        "the key " + Words.quoted(key.getValue()) + " is given twice",
                        "Keep one");
            }
            fields.put(key.getValue(), convert(field.getValueNode(), depth + 1));
        }
        return fields.build();
    }

    private static Node scalar(ScalarNode scalar) {
        String text = scalar.getValue();
        if (!scalar.isPlain()) {
            return Node.of(text);
        }
        double number = Numerals.parse(text);
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "", "~", "null" -> Node.nothing();
            case "true" -> Node.of(true).typedAs(text);
            case "false" -> Node.of(false).typedAs(text);
            default -> Double.isNaN(number) ? Node.of(text) : Node.of(number).typedAs(text);
        };
    }

    private InputException tooLarge() {
        return new InputException(
                Reason.LIMIT,
                Place.ofFile(file.toString()),
                "the study is past the limit of " + MOST_VALUES + " values, aliases included, or " + DEEPEST_NESTING
                        + " levels of nesting",
                "Check that it is a study");
    }

    private Place place(Optional<Mark> mark) {
        int[] line = mark.stream().mapToInt(at -> at.getLine() + 1).toArray();
        return Place.of(describe(mark), file.toString(), "", line);
    }

    private String describe(Optional<Mark> mark) {
        return file
                + mark.map(at -> ", line " + (at.getLine() + 1) + ", column " + (at.getColumn() + 1))
                        .orElse("");
    }
}
