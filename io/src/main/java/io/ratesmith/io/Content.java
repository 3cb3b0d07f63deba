package io.ratesmith.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** The bytes of a file. */
@FunctionalInterface
public interface Content {
    /** Writes them, and leaves the stream open. */
    void writeTo(OutputStream stream) throws IOException;

    /** Writes a file whole, or not at all. Its folder is made if need be. */
    default void writeTo(Path file) {
        try (Outputs outputs = Outputs.beside(List.of())) {
            outputs.write(file, this);
            outputs.commit();
        }
    }
}
