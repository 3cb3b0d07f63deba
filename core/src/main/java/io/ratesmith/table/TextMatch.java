package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.cells.PlainSpelling;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the cells of a column that equal a text of a formula. It goes by value, so "50%" finds 0.5 and "yes" finds TRUE.
 * Only a code such as "1.10" needs its own spelling.
 */
@Internal
public final class TextMatch {
    private final Column column;
    private final String text;
    private final List<String> spellings;
    private final String plain;
    private final double number;
    private final double flag;
    private final boolean isCode;
    private final boolean isUnmatched;

    private TextMatch(Column column, String text, List<String> spellings) {
        this.column = column;
        this.text = text;
        this.spellings = spellings;
        this.plain = PlainSpelling.of(text).orElse(text);
        this.number = Numerals.quantity(plain);
        Column.Kind kind = column.comparing().map(Comparing::kind).orElseGet(column::kind);
        this.isUnmatched = column.comparing()
                .filter(fitted -> fitted.unmatched().contains(text))
                .isPresent();
        this.flag = kind == Column.Kind.FLAG ? CellWords.flag(text) : Double.NaN;
        this.isCode =
                column.comparing().map(fitted -> fitted.codes().contains(text)).orElseGet(this::looksLikeCode);
    }

    /** For {@code ==}, under which every word for a missing value equals every other. */
    public static TextMatch ofEquality(Column column, String text) {
        return new TextMatch(
                column,
                text.strip(),
                Column.ofCodes("", new int[1], List.of(text)).entrySpellings(0));
    }

    /** For an item of {@code %in%}. */
    public static TextMatch ofItem(Column column, String text) {
        return new TextMatch(column, text.strip(), List.of(text));
    }

    /** Whether an entry equals any item of {@code %in%}. Both may be many, so each entry looks up its few candidates. */
    public static IntPredicate ofList(Column column, List<String> texts) {
        Map<Object, List<TextMatch>> candidates = new HashMap<>();
        for (String text : texts) {
            TextMatch match = ofItem(column, text);
            for (Object key : List.of(text, match.plain, match.number, match.flag)) {
                if (!key.equals(Double.NaN)) {
                    candidates.computeIfAbsent(key, unused -> new ArrayList<>()).add(match);
                }
            }
        }
        return entry -> Stream.<Object>concat(
                        column.entrySpellings(entry).stream(), Stream.of(column.entryNumber(entry)))
                .flatMap(key -> candidates.getOrDefault(key, List.of()).stream())
                .anyMatch(match -> match.matches(entry));
    }

    /** The spelling in which a reader leaves a code: 1.10 for "1,10". Any other text stays as it is. */
    public static String codeOf(String text) {
        return PlainSpelling.of(text).filter(text.replace(',', '.')::equals).orElse(text);
    }

    private boolean looksLikeCode() {
        if (Double.isNaN(number) || column.storage() == Storage.NUMBERS) {
            return false;
        } else if (codeOf(text).equals(plain)) {
            return column.keepsSpelling() || !Numerals.exact(number).equals(plain);
        }
        // No reader took it for an amount, so R 100 is another level than 100.
        return IntStream.range(0, column.entryCount())
                .anyMatch(entry -> cell(entry).equals(text));
    }

    private String cell(int entry) {
        return Entries.trim(column.entryText(entry));
    }

    /** Whether an entry equals the text. */
    public boolean matches(int entry) {
        if (isUnmatched) {
            return false;
        } else if (hasNumber(entry)) {
            String original = column.entryOriginal(entry);
            return isCode
                    ? original.equals(text) || cell(entry).equals(codeOf(text))
                    : plain.equals(text) || !PlainSpelling.differInLetters(original, text);
        }
        return isSpelled(entry) || hasMeaning(entry);
    }

    /** Whether an entry has the number of the text, in whatever spelling. */
    public boolean hasNumber(int entry) {
        return column.entryNumber(entry) == number && Numerals.quantity(cell(entry)) == number;
    }

    private boolean isSpelled(int entry) {
        return !Collections.disjoint(spellings, column.entrySpellings(entry));
    }

    // The same day, or the same of yes and no.
    private boolean hasMeaning(int entry) {
        return (!plain.equals(text) && column.entryLevel(entry).equals(plain))
                || (!Double.isNaN(flag) && CellWords.flag(cell(entry)) == flag);
    }

    /** Whether an entry is spelled as the text, but a reader gave it a value that the text alone does not have. */
    public boolean isReadOtherwise(int entry) {
        return column.isEntryRespelled(entry)
                && column.entryOriginal(entry).equals(text)
                && Double.isNaN(Numerals.parse(text))
                && !hasNumber(entry)
                && !hasMeaning(entry);
    }

    /** Whether an entry is stored as a number that may have been this code, or another. */
    public boolean hasLostSpelling(int entry) {
        if (column.storage() != Storage.NUMBERS) {
            return false;
        }
        return isCode
                ? hasNumber(entry) && codeOf(text).equals(plain)
                : Numerals.isCode(text)
                        && column.entryNumber(entry) == Numerals.parse(text)
                        && !Numerals.isCode(cell(entry));
    }

    /** Whether an entry matches by its number alone, though one of the two may be a code. */
    public boolean isGuess(int entry) {
        if (isCode
                || isUnmatched
                || !hasNumber(entry)
                || cell(entry).equals(plain)
                || !codeOf(text).equals(plain)) {
            return false;
        }
        return NumberForm.of(plain) == NumberForm.CODE
                || (NumberForm.of(cell(entry)) == NumberForm.CODE && column.keepsSpelling());
    }

    /** Whether an entry matches only as the same amount, day or answer in other words. */
    public boolean isInOtherWords(int entry) {
        return matches(entry) && !isSpelled(entry) && Double.isNaN(Numerals.parse(text));
    }
}
