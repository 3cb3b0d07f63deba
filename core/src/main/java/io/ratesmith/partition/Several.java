package io.ratesmith.partition;

import java.util.List;
import java.util.Optional;

/** Several values in this process. Tasks run on one after the other, and each may use all threads. */
record Several<S>(List<S> values) implements Partitioned<S> {
    @Override
    public <T> Partitioned<T> flatMap(Task<S, Optional<T>> task) {
        return new Several<>(
                values.stream().flatMap(value -> task.apply(value).stream()).toList());
    }

    @Override
    public Partitioned<S> kept() {
        return this;
    }

    @Override
    public <R> Optional<R> tryReduce(Task<S, R> task, Merge<R> merge) {
        return values.stream().map(task::apply).reduce(merge::apply);
    }

    @Override
    public Optional<S> local() {
        return Optional.empty();
    }
}
