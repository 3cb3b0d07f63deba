package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Saves a typed result as a {@link Node}, and reads it back. A component's key is its name in snake case. An empty
 * optional has no key, and diagnostics are saved beside their {@code warnings}.
 */
@Internal
public final class Results {
    private static final String DIAGNOSTICS = "diagnostics";

    private Results() {}

    /** The result under its JSON keys. */
    public static Node save(Record result) {
        Node.Builder saved = Node.builder();
        for (RecordComponent component : result.getClass().getRecordComponents()) {
            Optional<?> value = present(component, valueOf(component, result));
            if (value.isEmpty()) {
                continue;
            }
            if (component.getName().equals(DIAGNOSTICS)) {
                saved.putAll(Diagnostic.summary(((List<?>) value.get())
                        .stream().map(Diagnostic.class::cast).toList()));
            } else if (component.isAnnotationPresent(Inline.class)) {
                saved.putAll(node(value.get()));
            } else {
                saved.put(key(component), node(value.get()));
            }
        }
        return saved.build();
    }

    /** Each of some results under its JSON keys. */
    public static List<Node> saveAll(List<? extends Record> results) {
        return results.stream().map(Results::save).toList();
    }

    /** Reads what {@link #save} gave. A key that is absent gives NaN, or an empty value. */
    public static <T extends Record> T load(Class<T> type, Node saved) {
        return type.cast(read(type, saved, Object.class));
    }

    private static Object valueOf(RecordComponent component, Record result) {
        try {
            return component.getAccessor().invoke(result);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("cannot read " + component, failure);
        }
    }

    private static Optional<?> present(RecordComponent component, Object value) {
        if (value instanceof Optional<?> optional) {
            return optional;
        } else if (value instanceof OptionalDouble number) {
            return number.stream().boxed().findFirst();
        }
        boolean empty = value.equals("") || value.equals(List.of());
        return empty && component.isAnnotationPresent(OmittedIfEmpty.class) ? Optional.empty() : Optional.of(value);
    }

    private static Node node(Object value) {
        if (value instanceof Number number) {
            return Node.of(number.doubleValue());
        } else if (value instanceof Boolean flag) {
            return Node.of(flag);
        } else if (value instanceof String text) {
            return Node.of(text);
        } else if (value instanceof List<?> items) {
            return Node.list(items.stream().map(Results::node).toList());
        } else if (value instanceof Map<?, ?> named) {
            Node.Builder fields = Node.builder();
            named.forEach((name, item) -> fields.put(name.toString(), node(item)));
            return fields.build();
        }
        return save((Record) value);
    }

    private static String key(RecordComponent component) {
        StringBuilder key = new StringBuilder();
        for (char letter : component.getName().toCharArray()) {
            if (Character.isUpperCase(letter)) {
                key.append('_');
            }
            key.append(Character.toLowerCase(letter));
        }
        return key.toString();
    }

    // The argument is what the type variable of the enclosing record stands for.
    private static Object read(Type type, Node saved, Type argument) {
        boolean absent = saved.shape() == Node.Shape.NOTHING;
        if (type instanceof TypeVariable<?>) {
            return read(argument, saved, Object.class);
        } else if (type instanceof ParameterizedType generic) {
            Type item = generic.getActualTypeArguments()[0];
            if (generic.getRawType().equals(Optional.class)) {
                return absent ? Optional.empty() : Optional.of(read(item, saved, argument));
            } else if (generic.getRawType().equals(List.class)) {
                return absent
                        ? List.of()
                        : saved.asList().stream()
                                .map(one -> read(item, one, argument))
                                .toList();
            } else if (generic.getRawType().equals(Map.class)) {
                Map<String, Object> named = new LinkedHashMap<>();
                Map<String, Node> fields = absent ? Map.of() : saved.asFields();
                fields.forEach(
                        (name, one) -> named.put(name, read(generic.getActualTypeArguments()[1], one, argument)));
                return Collections.unmodifiableMap(named);
            }
            return readRecord((Class<?>) generic.getRawType(), saved, item);
        } else if (type.equals(double.class) || type.equals(Double.class)) {
            return saved.asNumberOrNaN();
        } else if (type.equals(OptionalDouble.class)) {
            return absent ? OptionalDouble.empty() : OptionalDouble.of(saved.asNumber());
        } else if (type.equals(BigDecimal.class)) {
            return BigDecimal.valueOf(saved.asNumber());
        } else if (type.equals(long.class)) {
            return absent ? 0L : (long) saved.asNumber();
        } else if (type.equals(boolean.class)) {
            return !absent && saved.asFlag();
        } else if (type.equals(String.class)) {
            return absent ? "" : saved.asText();
        }
        return readRecord((Class<?>) type, saved, Object.class);
    }

    private static Object readRecord(Class<?> type, Node saved, Type argument) {
        RecordComponent[] components = type.getRecordComponents();
        Class<?>[] types = new Class<?>[components.length];
        Object[] values = new Object[components.length];
        for (int i = 0; i < values.length; i++) {
            RecordComponent component = components[i];
            types[i] = component.getType();
            if (component.getName().equals(DIAGNOSTICS)) {
                values[i] = saved.find("warnings").isPresent() ? Diagnostic.loadAll(saved) : List.of();
            } else {
                Node own = component.isAnnotationPresent(Inline.class)
                        ? saved
                        : saved.find(key(component)).orElse(Node.nothing());
                values[i] = read(component.getGenericType(), own, argument);
            }
        }
        try {
            return type.getConstructor(types).newInstance(values);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("cannot construct " + type, failure);
        }
    }
}
