package io.ratesmith.spark.internal;

import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Ratesmith;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.spi.NamedPart;
import io.ratesmith.spi.Part;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What travels in place of one of the kernel's values, which know nothing of Java's serialization. Models and terms go
 * in their saved form and parts by their names, so a plugin needs nothing more for Spark than for a model file.
 */
@FunctionalInterface
interface StandIn extends Serializable {
    Object restore(Supplier<Ratesmith> platform);

    static StandIn of(Object value) {
        if (value instanceof Node node) {
            Object plain = plain(node);
            return platform -> node(plain);
        } else if (value instanceof Optional<?> optional) {
            List<?> content = optional.stream().toList();
            return platform -> content.stream().findFirst();
        } else if (value instanceof SymmetricMatrix matrix) {
            return ofMatrix(matrix);
        } else if (value instanceof NamedPart<?> named) {
            Class<? extends Part> spi = named.spi();
            Expression.Call call = named.call();
            return platform -> platform.get().parts().named(spi, call);
        } else if (value instanceof Parts) {
            return platform -> platform.get().parts();
        } else if (value instanceof Workers) {
            return platform -> platform.get().workers();
        } else if (value instanceof Condition) {
            String text = value.toString();
            return platform -> Condition.parse(text);
        } else if (value instanceof Scoring scoring) {
            List<Scoring.Setting> settings =
                    Stream.of(Scoring.Setting.values()).filter(scoring::has).toList();
            return platform -> settings.stream().reduce(Scoring.DEFAULT, Scoring::with, (first, second) -> second);
        }
        return ofSaved(value).orElseGet(() -> ofRecord(value));
    }

    private static Optional<StandIn> ofSaved(Object value) {
        if (value instanceof ModelSpec spec) {
            Node saved = spec.save();
            return Optional.of(platform -> ModelSpec.load(saved));
        } else if (value instanceof Predictor predictor) {
            Node saved = predictor.save();
            return Optional.of(platform -> Predictor.load(saved, platform.get().parts()));
        } else if (value instanceof Term term) {
            Predictor alone = Predictor.of(List.of(term));
            return Optional.of(platform -> alone.terms().get(0));
        } else if (value instanceof Scorer scorer) {
            Node saved = scorer.save();
            return Optional.of(platform -> Tariff.isTariff(saved)
                    ? Tariff.load(platform.get(), saved)
                    : platform.get().load(saved));
        }
        return Optional.empty();
    }

    private static StandIn ofMatrix(SymmetricMatrix matrix) {
        int banded = matrix.bandedRows();
        int reach = matrix.reach();
        double[][] rows = IntStream.range(0, matrix.size())
                .mapToObj(row -> IntStream.rangeClosed(matrix.first(row), row)
                        .mapToDouble(column -> matrix.get(row, column))
                        .toArray())
                .toArray(double[][]::new);
        return platform -> {
            SymmetricMatrix restored = SymmetricMatrix.bordered(rows.length, banded, reach);
            for (int row = 0; row < rows.length; row++) {
                for (int at = 0; at < rows[row].length; at++) {
                    restored.add(row, restored.first(row) + at, rows[row][at]);
                }
            }
            return restored;
        };
    }

    // Tables are no records, so a task that would carry rows fails here.
    private static StandIn ofRecord(Object value) {
        Class<?> type = value.getClass();
        if (!type.isRecord()) {
            throw new IllegalArgumentException(
                    "a " + type.getName() + " cannot travel between the driver and an executor");
        }
        List<@Nullable Object> components = new ArrayList<>();
        try {
            for (RecordComponent component : type.getRecordComponents()) {
                Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                components.add(accessor.invoke(value));
            }
        } catch (ReflectiveOperationException failure) {
            throw new IllegalArgumentException(failure);
        }
        return platform -> construct(type, components.toArray());
    }

    private static Object construct(Class<?> type, @Nullable Object[] components) {
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(Stream.of(type.getRecordComponents())
                    .map(RecordComponent::getType)
                    .toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(components);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalArgumentException(failure);
        }
    }

    private static Object plain(Node node) {
        return switch (node.shape()) {
            case NOTHING, NUMBER -> node.asNumberOrNaN();
            case FLAG -> node.asFlag();
            case TEXT -> node.asText();
            case LIST ->
                node.asList().stream().allMatch(item -> item.shape() == Node.Shape.NUMBER)
                        ? node.asNumbers()
                        : node.asList().stream().map(StandIn::plain).toList();
            case FIELDS -> {
                Map<String, Object> fields = new LinkedHashMap<>();
                node.asFields().forEach((key, field) -> fields.put(key, plain(field)));
                yield fields;
            }
        };
    }

    private static Node node(Object plain) {
        if (plain instanceof Map<?, ?> fields) {
            Node.Builder builder = Node.builder();
            fields.forEach((key, field) -> builder.put((String) key, node(field)));
            return builder.build();
        } else if (plain instanceof List<?> items) {
            return Node.list(items.stream().map(StandIn::node).toList());
        } else if (plain instanceof double[] numbers) {
            return Node.of(numbers);
        } else if (plain instanceof Double number) {
            return Node.of(number);
        }
        return plain instanceof Boolean flag ? Node.of(flag) : Node.of((String) plain);
    }
}
