package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.io.internal.Draft;
import io.ratesmith.io.internal.FileFaults;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Files that appear together, or not at all. Each is written beside its place under another name, and
 * {@link #commit} renames them all. Closing without a commit leaves earlier files as they were.
 */
@Internal
public final class Outputs implements AutoCloseable {
    private final List<Path> inputs;
    private final Map<Path, Draft> drafts = new LinkedHashMap<>();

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
            Path target = realPlace(file);
            if (drafts.containsKey(target)) {
                throw new InputException(
                        Reason.FILE_ACCESS,
                        Place.ofFile(file.toString()),
                        "two outputs have this name",
                        "Give each its own");
            }
            Draft.sweepBeside(target);
            Draft draft = Draft.of(target);
            drafts.put(target, draft);
            OutputStream stream = new BufferedOutputStream(draft.stream(), 1 << 16);
            content.writeTo(stream);
            stream.flush();
            draft.force();
        } catch (IOException failure) {
            throw FileFaults.writing(file, failure);
        } catch (UncheckedIOException failure) {
            throw FileFaults.writing(file, Objects.requireNonNull(failure.getCause()));
        }
    }

    // The place without any links, in a folder that is made if need be.
    private static Path realPlace(Path file) throws IOException {
        if (Files.exists(file)) {
            return file.toRealPath();
        }
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        return folder.toRealPath().resolve(file.getFileName());
    }

    private void refuseToReplace(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new InputException(
                    Reason.FILE_ACCESS, Place.ofFile(file.toString()), "this is a folder", "Name a file to write");
        }
        for (Path input : inputs) {
            if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                throw new InputException(
                        Reason.FILE_ACCESS,
                        Place.ofFile(file.toString()),
                        "this output would overwrite an input",
                        "Choose another name or folder, or move the input");
            } else if (Files.isDirectory(input) && realPlace(file).startsWith(input.toRealPath())) {
                throw new InputException(
                        Reason.FILE_ACCESS,
                        Place.ofFile(file.toString()),
                        "this output would become a part of the input " + input,
                        "Choose a place outside that folder");
            }
        }
    }

    /** Puts every file in its place. */
    public void commit() {
        drafts.forEach((target, draft) -> {
            try {
                draft.moveIntoPlace();
            } catch (IOException failure) {
                throw FileFaults.writing(target, failure);
            }
        });
        close();
    }

    @Override
    public void close() {
        drafts.forEach((target, draft) -> {
            try {
                draft.close();
            } catch (IOException failure) {
                throw FileFaults.writing(target, failure);
            }
        });
        drafts.clear();
    }
}
