package io.ratesmith.spark.internal;

import io.ratesmith.partition.Partitioned;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;

/** Values on the executors, a {@link Held} for each partition. A pass is one Spark job, which returns only its sums. */
record SparkPartitions<S>(Job job, JavaRDD<Held> partitions) implements Partitioned<S> {
    // Beyond this many partitions the executors add up groups of results first.
    private static final int MOST_RESULTS = 64;

    @Override
    public <T> Partitioned<T> flatMap(Task<S, Optional<T>> task) {
        Parcel<Task<S, Optional<T>>> parcel = Parcel.of(task);
        return new SparkPartitions<>(
                job,
                partitions.map(held -> held.<S>then(values -> {
                    Task<S, Optional<T>> opened = parcel.open();
                    return values.stream()
                            .flatMap(value -> opened.apply(value).stream())
                            .toList();
                })));
    }

    @Override
    public Partitioned<S> kept() {
        return new SparkPartitions<>(job, job.keep(partitions));
    }

    @Override
    public <R> Optional<R> tryReduce(Task<S, R> task, Merge<R> merge) {
        Parcel<Task<S, R>> packedTask = Parcel.of(task);
        Parcel<Merge<R>> packedMerge = Parcel.of(merge);
        JavaRDD<Parcel<Held>> results = partitions.map(held -> Parcel.of(held.<S>then(
                values -> values.stream().map(packedTask.open()::apply).reduce(packedMerge.open()::apply).stream()
                        .toList())));
        while (results.getNumPartitions() > MOST_RESULTS) {
            results = mergeGroups(results, packedMerge);
        }
        Held whole = Held.merged(
                collect(results).stream()
                        .map(result -> result.open(job::ratesmith))
                        .toList(),
                merge);
        if (whole.fault().isPresent()) {
            throw whole.fault().get();
        }
        return whole.<R>typed().stream().findFirst();
    }

    // RDD.collect inspects the bytecode of its closures, which takes longer than a pass over a million rows.
    private static List<Parcel<Held>> collect(JavaRDD<Parcel<Held>> results) {
        Seq<Object> all = CollectionConverters.asScala(IntStream.range(0, results.getNumPartitions())
                        .<Object>mapToObj(Integer::valueOf)
                        .toList())
                .toSeq();
        Object[] found =
                (Object[]) results.context().runJob(results.rdd(), new Only<Parcel<Held>>(), all, ClassTag.Object());
        @SuppressWarnings("unchecked")
        List<Parcel<Held>> parcels = (List<Parcel<Held>>) (List<?>) List.of(found);
        return parcels;
    }

    // Spark's own tree adds in the order of arrival, which would make the last digits vary between runs.
    private static <R> JavaRDD<Parcel<Held>> mergeGroups(JavaRDD<Parcel<Held>> results, Parcel<Merge<R>> merge) {
        return results.mapToPair(result -> new Tuple2<>(
                        TaskContext.getPartitionId() / MOST_RESULTS,
                        new Tuple2<>(TaskContext.getPartitionId(), result)))
                .groupByKey((results.getNumPartitions() + MOST_RESULTS - 1) / MOST_RESULTS)
                .map(group -> {
                    SortedMap<Integer, Held> ordered = new TreeMap<>();
                    group._2()
                            .forEach(result ->
                                    ordered.put(result._1(), result._2().open()));
                    return Parcel.of(Held.merged(List.copyOf(ordered.values()), merge.open()));
                });
    }

    @Override
    public Optional<S> local() {
        return Optional.empty();
    }

    /** The one element of a partition. */
    private static final class Only<T> extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, Object>
            implements Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public Object apply(TaskContext task, scala.collection.Iterator<T> elements) {
            return elements.toList().head();
        }
    }
}
