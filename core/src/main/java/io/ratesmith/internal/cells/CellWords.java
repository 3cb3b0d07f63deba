package io.ratesmith.internal.cells;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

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

    /** The errors of an English Excel. An export, which has no patterns, knows only these. */
    public static final List<String> ERRORS =
            List.of("#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!");

    // Excel's errors in any language, its column that is too narrow, and LibreOffice's numbered errors.
    private static final Pattern ERROR =
            Pattern.compile("#[¡¿]?[\\p{Lu}/0_ ]{3,}[!?]|#N/[ABD]|#NV|#YOK|#{3,}|Err:\\d{3}");

    private CellWords() {}

    /** Whether a text is an error that a spreadsheet has left. */
    public static boolean isError(String text) {
        return (text.startsWith("#") || text.startsWith("Err:"))
                && ERROR.matcher(text).matches();
    }

    /** 1 for a word that means yes, 0 for one that means no, and else NaN. */
    public static double flag(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        if (YES.contains(word)) {
            return 1;
        }
        return NO.contains(word) ? 0 : Double.NaN;
    }
}
