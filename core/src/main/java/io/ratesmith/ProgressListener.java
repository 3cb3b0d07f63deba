package io.ratesmith;

/**
 * Hears how far a call has come. It is called on the thread that does the work, so it should return at once. To cancel
 * the call, interrupt that thread or throw a {@link java.util.concurrent.CancellationException} from here.
 */
@FunctionalInterface
public interface ProgressListener {
    /**
     * One more step is under way.
     *
     * @param stage the work in hand, such as {@code fitting frequency}
     * @param done how many of the stage's steps are done
     * @param total how many it has; 0 if that is not known
     */
    void onProgress(String stage, int done, int total);
}
