package io.ratesmith.io.internal;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;

/** Turns what the file system says into a message with a remedy. */
public final class FileFaults {
    private FileFaults() {}

    public static InputException reading(Path file, IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return new InputException(
                    Reason.FILE_ACCESS,
                    Place.ofFile(file.toString()),
                    "there is no such file",
                    "Check the path, which leads to " + file.toAbsolutePath().normalize());
        }
        if (failure instanceof ZipException || failure instanceof EOFException) {
            return new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofFile(file.toString()),
                    "the file is damaged or cut short",
                    "Copy or save it again");
        }
        if (Files.isDirectory(file)) {
            return new InputException(
                    Reason.FILE_ACCESS, Place.ofFile(file.toString()), "this is a folder", "Name a file");
        }
        return new InputException(
                Reason.FILE_ACCESS,
                Place.ofFile(file.toString()),
                "it cannot be read: " + reason(failure),
                "Check the file and its permissions");
    }

    public static InputException writing(Path file, IOException failure) {
        return new InputException(
                Reason.FILE_ACCESS,
                Place.ofFile(file.toString()),
                "it cannot be written: " + reason(failure),
                "Check the folder, its permissions and the free space. Earlier outputs are unchanged");
    }

    private static String reason(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        } else if (failure instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is a file, not a folder";
        }
        return String.valueOf(failure instanceof FileSystemException known ? known.getReason() : failure.getMessage());
    }
}
