package io.ratesmith.internal.cells;

/** How the source of a column held the cells that spell numbers. It decides whether 1.1 and 1.10 are one level. */
public enum Storage {
    /** As numbers, so that any spelling is lost. */
    NUMBERS,
    /** Without quotes, in a text file. They are one level. */
    BARE,
    /** In quotes, or as text in a source with types. They are two levels, though arithmetic can use them. */
    TEXT,
    /** As names of levels, which stand exactly as they are. */
    LABELS
}
