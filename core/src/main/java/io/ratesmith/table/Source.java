package io.ratesmith.table;

/**
 * Where a table came from.
 *
 * @param name the file as the user named it; empty for a table made in memory
 * @param sha256 the hash of the file's bytes, in hexadecimal; empty for a table made in memory
 */
public record Source(String name, String sha256) {
    /** The source of a table that was read from no file. */
    public static final Source MEMORY = new Source("", "");
}
