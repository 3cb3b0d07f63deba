package io.ratesmith.io.internal;

import io.ratesmith.InputException;
import io.ratesmith.io.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Files that appear together, or not at all. Each is written beside its place under another name, and
 * {@link #commit} renames them all. Closing without a commit leaves earlier files as they were.
 */
public final class Outputs implements AutoCloseable {
    private final List<Path> inputs;
    private final Map<Path, Path> drafts = new LinkedHashMap<>();

    private Outputs(List<Path> inputs) {
        this.inputs = List.copyOf(inputs);
    }

    /** An empty set of outputs, none of which may replace one of these inputs. */
    public static Outputs beside(List<Path> inputs) {
        return new Outputs(inputs);
    }

    /** Writes a file, which takes its place at the commit. */
    public void write(Path file, Content content) {
        try {
            refuseToReplace(file);
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                // A device or a pipe, such as /dev/null, cannot be renamed over.
                try (OutputStream stream = Files.newOutputStream(file)) {
                    content.writeTo(stream);
                }
                return;
            }
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path folder = Objects.requireNonNull(target.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path draft =
                    folder.resolve("." + target.getFileName() + "." + Long.toHexString(System.nanoTime()) + ".tmp");
            if (drafts.putIfAbsent(target, draft) != null) {
                throw new InputException(file.toString(), "two outputs have this name", "Give each its own");
            }
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                content.writeTo(stream);
                stream.flush();
                channel.force(false);
            }
        } catch (IOException failure) {
            throw FileFaults.writing(file, failure);
        } catch (UncheckedIOException failure) {
            throw FileFaults.writing(file, Objects.requireNonNull(failure.getCause()));
        }
    }

    private void refuseToReplace(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new InputException(file.toString(), "this is a folder", "Name a file to write");
        }
        for (Path input : inputs) {
            if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                throw new InputException(
                        file.toString(), "this output would overwrite an input", "Choose another name");
            }
        }
    }

    /** Puts every file in its place. */
    public void commit() {
        drafts.forEach((target, draft) -> {
            try {
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException failure) {
                throw FileFaults.writing(target, failure);
            }
        });
        drafts.clear();
    }

    @Override
    public void close() {
        for (Path draft : drafts.values()) {
            try {
                Files.deleteIfExists(draft);
            } catch (IOException failure) {
                throw FileFaults.writing(draft, failure);
            }
        }
    }
}
