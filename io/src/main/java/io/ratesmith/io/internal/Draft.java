package io.ratesmith.io.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * An output while it is being written, under a hidden name beside its place. A process that is asked to stop removes
 * its drafts. One that is killed cannot, but its lock on them ends, and so the next writer knows them for abandoned.
 */
public final class Draft {
    private static final String SUFFIX = ".ratesmith.tmp";

    // Closing any channel to a file ends a process's lock on it, so its own drafts must never be probed.
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(Draft::remove), "ratesmith-drafts"));
        } catch (IllegalStateException alreadyStopping) {
            log("drafts that are begun during shutdown are left to the next writer", alreadyStopping);
        }
    }

    private final Path file;
    private final Path target;
    private final FileChannel channel;

    private Draft(Path file, Path target, FileChannel channel) {
        this.file = file;
        this.target = target;
        this.channel = channel;
    }

    /** Begins the draft of a target, whose folder is given by its real path. */
    public static Draft of(Path target) throws IOException {
        Path file =
                target.resolveSibling("." + target.getFileName() + "." + Long.toHexString(System.nanoTime()) + SUFFIX);
        OPEN.add(file);
        Draft draft;
        try {
            draft = new Draft(
                    file, target, FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
        } catch (IOException failure) {
            OPEN.remove(file);
            throw failure;
        }
        draft.lock();
        if (Files.exists(file)) {
            return draft;
        }
        // Another writer swept it away before it was locked.
        draft.close();
        return of(target);
    }

    private void lock() {
        try {
            channel.lock();
        } catch (IOException unsupported) {
            log("this file system has no locks, so nothing is swept from it either", unsupported);
        }
    }

    /** Removes the drafts that killed processes have left beside a target. A failure to do so stops nothing. */
    public static void sweepBeside(Path target) {
        // Earlier versions gave their drafts no suffix of their own.
        Pattern names = Pattern.compile("\\..+\\.\\p{XDigit}+" + Pattern.quote(SUFFIX) + "|"
                + Pattern.quote("." + target.getFileName() + ".") + "\\p{XDigit}{8,}\\.tmp");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(target.getParent(), ".*.tmp")) {
            for (Path file : files) {
                if (names.matcher(file.getFileName().toString()).matches()
                        && !OPEN.contains(file)
                        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                    removeIfAbandoned(file);
                }
            }
        } catch (IOException | DirectoryIteratorException unreadable) {
            log("the folder of " + target + " was not swept", unreadable);
        }
    }

    private static void removeIfAbandoned(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            if (channel.tryLock() != null) {
                remove(file);
            }
        } catch (IOException | OverlappingFileLockException notOurs) {
            log(file + " was left", notOurs);
        }
    }

    private static void remove(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException failure) {
            log(file + " was left", failure);
        }
    }

    private static void log(String what, Exception reason) {
        LoggerFactory.getLogger(Draft.class).debug(what, reason);
    }

    public OutputStream stream() {
        return Channels.newOutputStream(channel);
    }

    /** Waits until the disk has all that was written. */
    public void force() throws IOException {
        channel.force(false);
    }

    public void moveIntoPlace() throws IOException {
        Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Ends the lock, and removes the draft unless it has been moved. */
    public void close() throws IOException {
        try (channel) {
            Files.deleteIfExists(file);
        } finally {
            OPEN.remove(file);
        }
    }
}
