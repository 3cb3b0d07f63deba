package io.ratesmith;

import io.ratesmith.internal.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a fault lies: in words, and as the file, column and rows to look at. Immutable. */
public final class Place implements Serializable {
    /** The place of a fault that concerns the whole call. */
    public static final Place NOWHERE = of("");

    private static final long serialVersionUID = 1L;

    private final String text;
    private final String file;
    private final String column;
    private final int[] rows;

    private Place(String text, String file, String column, int[] rows) {
        this.text = text;
        this.file = file;
        this.column = column;
        this.rows = rows.clone();
    }

    /** A place that has only a description, such as {@code the frequency model}. */
    public static Place of(String text) {
        return new Place(text, "", "", new int[0]);
    }

    /** A place in a file or a table, with its description. A name that does not apply is empty. */
    @Internal
    public static Place of(String text, String file, String column, int... rows) {
        return new Place(text, file, column, rows);
    }

    /** A whole file. */
    @Internal
    public static Place ofFile(String file) {
        return of(file, file, "");
    }

    /** A line of a file. */
    @Internal
    public static Place ofLine(String file, long line) {
        return of(file + ", line " + line, file, "", (int) line);
    }

    /** The name of the file. */
    public Optional<String> file() {
        return Optional.of(file).filter(name -> !name.isEmpty());
    }

    /** The name of the column. */
    public Optional<String> column() {
        return Optional.of(column).filter(name -> !name.isEmpty());
    }

    /** The first rows concerned, up to 100, as the message numbers them: by their line in a file, and else from 1. */
    public List<Integer> rows() {
        return Arrays.stream(rows).boxed().toList();
    }

    /** This place inside a wider one, whose description goes first. */
    public Place within(String wider) {
        return wider.isEmpty() ? this : new Place(text.isEmpty() ? wider : wider + ": " + text, file, column, rows);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Place place
                && text.equals(place.text)
                && file.equals(place.file)
                && column.equals(place.column)
                && Arrays.equals(rows, place.rows);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** Such as {@code policies.csv, line 7, column "years"}; empty for {@link #NOWHERE}. */
    @Override
    public String toString() {
        return text;
    }
}
