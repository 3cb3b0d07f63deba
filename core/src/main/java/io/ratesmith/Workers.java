package io.ratesmith;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tasks of a pass on a given number of threads. How work is cut never depends on that number, and sums are
 * added in a fixed order, so every thread count gives the same bits.
 */
public final class Workers {
    private static final int BLOCK_ROWS = 16_384;

    private final int threads;
    private final ExecutorService pool;
    private final ProgressListener listener;

    private Workers(int threads, ExecutorService pool, ProgressListener listener) {
        this.threads = threads;
        this.pool = pool;
        this.listener = listener;
    }

    /** Workers that use at most this many threads, the caller's included. Idle threads end by themselves. */
    public static Workers of(int threads) {
        if (threads < 1) {
            throw new InputException(Reason.BAD_SETTING, "the number of threads is " + threads, "Give 1 or more");
        }
        return new Workers(threads, Executors.newCachedThreadPool(Workers::daemon), (stage, done, total) -> {});
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "ratesmith-worker");
        thread.setDaemon(true);
        return thread;
    }

    Workers withThreads(int others) {
        return of(others).reportingTo(listener);
    }

    Workers reportingTo(ProgressListener other) {
        return new Workers(threads, pool, other);
    }

    /**
     * Tells the caller's listener how far the work has come. A long loop calls this once a round.
     *
     * @throws CancellationException if the caller has cancelled the work
     */
    public void progress(String stage, int done, int total) {
        if (Thread.currentThread().isInterrupted()) {
            throw cancelled();
        }
        listener.onProgress(stage, done, total);
    }

    private static CancellationException cancelled() {
        return new CancellationException("the work was interrupted");
    }

    /**
     * Runs tasks 0 to {@code count - 1}, and returns when all have ended. Of several failures the first is thrown.
     * If the calling thread is interrupted, no further task starts, and a {@link CancellationException} is thrown.
     */
    public void each(int count, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        AtomicReferenceArray<@Nullable Throwable> failures = new AtomicReferenceArray<>(count);
        CountDownLatch open = new CountDownLatch(count);
        Thread caller = Thread.currentThread();
        Runnable drain = () -> {
            for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                try {
                    if (!caller.isInterrupted()) {
                        task.accept(index);
                    }
                } catch (RuntimeException | Error failure) {
                    failures.set(index, failure);
                } finally {
                    open.countDown();
                }
            }
        };
        for (int helper = 1; helper < Math.min(threads, count); helper++) {
            pool.execute(drain);
        }
        drain.run();
        await(open);
        for (int index = 0; index < count; index++) {
            Throwable failure = failures.get(index);
            if (failure instanceof RuntimeException exception) {
                throw exception;
            } else if (failure instanceof Error error) {
                throw error;
            }
        }
    }

    /** The results of tasks 0 to {@code count - 1}, in that order. */
    public <T> List<T> map(int count, IntFunction<T> task) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        each(count, index -> results.set(index, task.apply(index)));
        List<T> ordered = new ArrayList<>(count);
        for (int index = 0; index < count; index++) {
            ordered.add(results.get(index));
        }
        return ordered;
    }

    /** Visits all rows in fixed blocks. */
    public void blocks(int rows, BlockTask task) {
        each(blockCount(rows), block -> task.run(block * BLOCK_ROWS, blockEnd(block, rows)));
    }

    /** Adds up a sum over fixed blocks of rows, in the order of the blocks. */
    public double sum(int rows, BlockSum task) {
        double[] parts = new double[blockCount(rows)];
        each(parts.length, block -> parts[block] = task.sum(block * BLOCK_ROWS, blockEnd(block, rows)));
        double total = 0;
        for (double part : parts) {
            total += part;
        }
        return total;
    }

    private static int blockCount(int rows) {
        return (rows + BLOCK_ROWS - 1) / BLOCK_ROWS;
    }

    private static int blockEnd(int block, int rows) {
        return Math.min(rows, (block + 1) * BLOCK_ROWS);
    }

    private static void await(CountDownLatch open) {
        try {
            open.await();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw cancelled();
        }
    }

    /** Work on the rows from {@code from} up to, but not including, {@code to}. */
    @FunctionalInterface
    public interface BlockTask {
        /** Does the work. */
        void run(int from, int to);
    }

    /** A sum over the rows from {@code from} up to, but not including, {@code to}. */
    @FunctionalInterface
    public interface BlockSum {
        /** The sum. */
        double sum(int from, int to);
    }
}
