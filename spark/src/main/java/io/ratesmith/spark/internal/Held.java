package io.ratesmith.spark.internal;

import io.ratesmith.InputException;
import io.ratesmith.partition.Partitioned;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What one partition holds, or the fault in its data. A fault travels as a value: thrown, Spark would try the task
 * again and bury the message. It is not serializable, so a partition that is needed elsewhere is built there anew.
 */
record Held(List<?> values, Optional<InputException> fault) {
    static Held of(Supplier<List<?>> work) {
        try {
            return new Held(work.get(), Optional.empty());
        } catch (InputException fault) {
            return new Held(List.of(), Optional.of(fault));
        }
    }

    <S> Held then(Function<List<S>, List<?>> work) {
        return fault.isPresent() ? this : of(() -> work.apply(this.<S>typed()));
    }

    @SuppressWarnings("unchecked")
    <S> List<S> typed() {
        return (List<S>) values;
    }

    /** The merge of results in order, or the first fault among them. */
    static <R> Held merged(List<Held> results, Partitioned.Merge<R> merge) {
        return results.stream()
                .filter(result -> result.fault.isPresent())
                .findFirst()
                .orElseGet(() -> of(() ->
                        results.stream().flatMap(result -> result.<R>typed().stream()).reduce(merge::apply).stream()
                                .toList()));
    }
}
