package io.ratesmith.internal.cells;

import java.util.List;

/** The words that a cell may hold in place of a number. Tables and exports read them alike. */
public final class CellWords {
    /** A missing value, in its exact spellings. */
    public static final List<String> MISSING = List.of(
            "",
            "NA",
            "na",
            "N/A",
            "n/a",
            "n.a.",
            "#N/A",
            "#NV",
            "#YOK",
            "#SAKNAS!",
            "NaN",
            "nan",
            "NULL",
            "null",
            "Null",
            "<NA>",
            "\\N",
            ".");

    /** Yes, in lower case. */
    public static final List<String> YES = List.of("true", "yes", "y", "ja", "wahr", "sant", "evet", "doğru");

    /** No, in lower case. */
    public static final List<String> NO =
            List.of("false", "no", "n", "nein", "nej", "falsch", "falskt", "hayır", "hayir", "yanlış", "yanliş");

    private CellWords() {}
}
