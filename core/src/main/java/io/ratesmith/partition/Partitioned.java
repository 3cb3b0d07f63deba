package io.ratesmith.partition;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.Remarks;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import java.io.Serializable;
import java.util.Optional;

/**
 * Values that stay where they are, and answer questions with sums: one value in this process, or many on a cluster.
 * A task may run elsewhere and more than once, so it captures only small values and changes nothing.
 */
@Internal
public interface Partitioned<S> {
    /** One value in this process. */
    static <S> Partitioned<S> of(S value) {
        return new Single<>(Optional.of(value));
    }

    /** The result of a task on each value, where it has one. It may be worked out again on every use. */
    <T> Partitioned<T> flatMap(Task<S, Optional<T>> task);

    /** The same values, kept for the passes that follow. */
    Partitioned<S> kept();

    /** One pass. The results are merged in a fixed order; empty if there are no values. */
    <R> Optional<R> tryReduce(Task<S, R> task, Merge<R> merge);

    /** The value, if it is in this process. */
    Optional<S> local();

    /** The result of a task on each value. */
    default <T> Partitioned<T> map(Task<S, T> task) {
        return flatMap(value -> Optional.of(task.apply(value)));
    }

    /** One pass over values of which there is at least one. */
    default <R> R reduce(Task<S, R> task, Merge<R> merge) {
        return tryReduce(task, merge).orElseThrow();
    }

    /** The sum of a number from each value. */
    default double sum(Task<S, Double> task) {
        return tryReduce(task, Double::sum).orElse(0.0);
    }

    /** The sums of some numbers from each value. */
    default double[] sums(Task<S, double[]> task) {
        return reduce(task, (first, second) -> Vectors.plus(first, 1, second));
    }

    /** Runs a task that can warn, now, and keeps its results. */
    default <T> Partitioned<T> map(Notices notices, WarningTask<S, T> task) {
        boolean strict = notices.isStrict();
        Partitioned<Warned<T>> results = map(value -> {
                    Notices own = Notices.of(strict);
                    return new Warned<>(task.apply(value, own), own.remarks());
                })
                .kept();
        results.tryReduce(Warned::remarks, Remarks::plus)
                .ifPresent(remarks -> remarks.warnings().forEach(notices::warn));
        return results.map(Warned::result);
    }

    /** The value, for a feature that needs all rows in one place. */
    default S requireLocal(String feature) {
        return local().orElseThrow(() -> needsOneMachine(feature));
    }

    /** The refusal of a feature on a cluster. */
    static InputException needsOneMachine(String feature) {
        return new InputException(
                Reason.NEEDS_ONE_MACHINE,
                feature + " needs one machine",
                "Leave it out, or run without Spark on a sample");
    }

    /** Work on one value. */
    @FunctionalInterface
    interface Task<S, R> extends Serializable {
        /** Does the work. */
        R apply(S value);
    }

    /** Work on one value, with a place for its warnings. */
    @FunctionalInterface
    interface WarningTask<S, R> extends Serializable {
        /** Does the work. */
        R apply(S value, Notices notices);
    }

    /** Joins the results of earlier and later values. */
    @FunctionalInterface
    interface Merge<R> extends Serializable {
        /** Joins two. */
        R apply(R earlier, R later);
    }

    /** A result with its warnings. */
    record Warned<T>(T result, Remarks remarks) {}

    /** At most one value, on which every task runs at once. */
    record Single<S>(Optional<S> local) implements Partitioned<S> {
        @Override
        public <T> Partitioned<T> flatMap(Task<S, Optional<T>> task) {
            return new Single<>(local.flatMap(task::apply));
        }

        @Override
        public Partitioned<S> kept() {
            return this;
        }

        @Override
        public <R> Optional<R> tryReduce(Task<S, R> task, Merge<R> merge) {
            return local.map(task::apply);
        }
    }
}
