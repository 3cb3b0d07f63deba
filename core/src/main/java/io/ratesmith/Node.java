package io.ratesmith;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable value shaped like JSON: nothing, a flag, a number, text, a list, or named fields in order. Models save
 * their state and give their summaries as nodes. A node read from a file knows its place, so asking for what is not
 * there throws an {@link InputException} that points into the file.
 */
public final class Node {
    /** The shapes of a node. */
    public enum Shape {
        NOTHING,
        FLAG,
        NUMBER,
        TEXT,
        LIST,
        FIELDS
    }

    private static final Node NOTHING = new Node(Shape.NOTHING, "", List.of(), Map.of(), Place.NOWHERE);

    private final Shape shape;
    private final Object scalar;
    private final List<Node> items;
    private final Map<String, Node> fields;
    private final Place place;
    private final @Nullable String spelling;

    private Node(Shape shape, Object scalar, List<Node> items, Map<String, Node> fields, Place place) {
        this(shape, scalar, items, fields, place, null);
    }

    private Node(
            Shape shape,
            Object scalar,
            List<Node> items,
            Map<String, Node> fields,
            Place place,
            @Nullable String spelling) {
        this.spelling = spelling;
        this.shape = shape;
        this.scalar = scalar;
        this.items = items;
        this.fields = fields;
        this.place = place;
    }

    /** JSON's null. */
    public static Node nothing() {
        return NOTHING;
    }

    /** A flag. */
    public static Node of(boolean flag) {
        return new Node(Shape.FLAG, flag, List.of(), Map.of(), Place.NOWHERE);
    }

    /** A number. One that is not finite becomes nothing, as JSON cannot hold it. */
    public static Node of(double number) {
        return Double.isFinite(number) ? new Node(Shape.NUMBER, number, List.of(), Map.of(), Place.NOWHERE) : NOTHING;
    }

    /** Text. */
    public static Node of(String text) {
        return new Node(Shape.TEXT, text, List.of(), Map.of(), Place.NOWHERE);
    }

    /** A list of numbers. */
    public static Node of(double[] numbers) {
        return list(Arrays.stream(numbers).mapToObj(Node::of).toList());
    }

    /** A list of texts. */
    public static Node texts(Collection<String> texts) {
        return list(texts.stream().map(Node::of).toList());
    }

    /** A list. */
    public static Node list(List<Node> items) {
        return new Node(Shape.LIST, "", List.copyOf(items), Map.of(), Place.NOWHERE);
    }

    /** Starts a node of named fields. */
    public static Builder builder() {
        return new Builder();
    }

    /** This node, remembering where it was read. */
    @Internal
    public Node at(String newPlace) {
        return at(Place.of(newPlace));
    }

    /** The same with its file and line. */
    @Internal
    public Node at(Place newPlace) {
        return new Node(shape, scalar, items, fields, newPlace, spelling);
    }

    /** This number or flag, remembering how it was typed: in a study, 1.10 may be a number or the name of a level. */
    @Internal
    public Node typedAs(String text) {
        return new Node(shape, scalar, items, fields, place, text);
    }

    /** Where this node was read, or empty text. */
    public String place() {
        return place.toString();
    }

    /** That place with its file and line, for an error about this value. */
    @Internal
    public Place location() {
        return place;
    }

    /** What this node holds. */
    public Shape shape() {
        return shape;
    }

    /** The flag that this node holds. */
    public boolean asFlag() {
        require(Shape.FLAG, "true or false");
        return (Boolean) scalar;
    }

    /** The number that this node holds. */
    public double asNumber() {
        require(Shape.NUMBER, "a number");
        return (Double) scalar;
    }

    /** The number that this node holds, or NaN for nothing. */
    public double asNumberOrNaN() {
        return shape == Shape.NOTHING ? Double.NaN : asNumber();
    }

    /** The whole number that this node holds. */
    public int asInt() {
        double number = asNumber();
        if (number != (int) number) {
            throw new InputException(
                    Reason.BAD_SETTING, place, number + " is not a whole number", "Write a whole number here");
        }
        return (int) number;
    }

    /** Text, or a number as it was typed, or else as it is printed. */
    @Internal
    public String asSpelled() {
        return shape == Shape.NUMBER && spelling == null ? Numerals.exact(asNumber()) : asText();
    }

    /** The text that this node holds. A number or a flag that was read from a study gives its spelling there. */
    public String asText() {
        if (spelling != null) {
            return spelling;
        }
        require(Shape.TEXT, "text");
        return (String) scalar;
    }

    /** The items of this list. */
    public List<Node> asList() {
        require(Shape.LIST, "a list");
        return items;
    }

    /** The numbers of this list. */
    public double[] asNumbers() {
        return asList().stream().mapToDouble(Node::asNumber).toArray();
    }

    /** The numbers of this list, which must have the given length. */
    public double[] asNumbers(int length) {
        if (asList().size() != length) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    place,
                    "this list has " + items.size() + " numbers, not " + length,
                    "Restore the file");
        }
        return asNumbers();
    }

    /** The texts of this list. */
    public List<String> asTexts() {
        return asList().stream().map(Node::asText).toList();
    }

    /** The fields of this node, in order. */
    public Map<String, Node> asFields() {
        require(Shape.FIELDS, "keys with values");
        return fields;
    }

    /** A field that must be there. */
    public Node get(String key) {
        Node value = asFields().get(key);
        if (value == null) {
            throw new InputException(Reason.BAD_SETTING, place, "the key \"" + key + "\" is missing", "Add it");
        }
        return value;
    }

    /** A field that may be absent or nothing. */
    public Optional<Node> find(String key) {
        return Optional.ofNullable(asFields().get(key)).filter(value -> value.shape != Shape.NOTHING);
    }

    /** Just these fields, in this order. One that is absent becomes nothing. */
    @Internal
    public Node pick(String... keys) {
        Builder picked = builder();
        Stream.of(keys).forEach(key -> picked.put(key, find(key).orElse(NOTHING)));
        return picked.build();
    }

    /** Refuses any key but these. */
    public Node allowOnly(Collection<String> keys) {
        asFields().forEach((key, value) -> {
            if (!keys.contains(key)) {
                throw new InputException(
                        Reason.UNKNOWN_NAME, value.place, "unknown key \"" + key + "\"", Words.choices(key, keys));
            }
        });
        return this;
    }

    private void require(Shape wanted, String description) {
        if (shape != wanted) {
            String found = switch (shape) {
                case NOTHING -> "nothing";
                case FLAG, NUMBER -> scalar.toString();
                case TEXT -> Words.quoted((String) scalar);
                case LIST -> "a list";
                case FIELDS -> "keys with values";
            };
            throw new InputException(Reason.BAD_SETTING, place, "found " + found, "Write " + description + " here");
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Node node
                && shape == node.shape
                && scalar.equals(node.scalar)
                && items.equals(node.items)
                && fields.equals(node.fields);
    }

    @Override
    public int hashCode() {
        return Objects.hash(shape, scalar, items, fields);
    }

    @Override
    public String toString() {
        return switch (shape) {
            case NOTHING -> "null";
            case LIST -> items.toString();
            case FIELDS -> fields.toString();
            case FLAG, NUMBER, TEXT -> scalar.toString();
        };
    }

    /** Collects named fields, in order. */
    public static final class Builder {
        private final Map<String, Node> fields = new LinkedHashMap<>();

        private Builder() {}

        /** Sets a field. */
        public Builder put(String key, Node value) {
            fields.put(key, value);
            return this;
        }

        /** Sets a field to text. */
        public Builder put(String key, String value) {
            return put(key, of(value));
        }

        /** Sets a field to a number. */
        public Builder put(String key, double value) {
            return put(key, of(value));
        }

        /** Sets a field to a flag. */
        public Builder put(String key, boolean value) {
            return put(key, of(value));
        }

        /** Sets a field to a list of numbers. */
        public Builder put(String key, double[] values) {
            return put(key, of(values));
        }

        /** Sets a field to a list with a node for each item. */
        public <T> Builder put(String key, List<T> items, Function<? super T, Node> toNode) {
            return put(key, list(items.stream().map(toNode).toList()));
        }

        /** Copies the fields of another node. */
        public Builder putAll(Node other) {
            fields.putAll(other.asFields());
            return this;
        }

        /** The node. */
        public Node build() {
            return new Node(
                    Shape.FIELDS,
                    "",
                    List.of(),
                    Collections.unmodifiableMap(new LinkedHashMap<>(fields)),
                    Place.NOWHERE);
        }
    }
}
