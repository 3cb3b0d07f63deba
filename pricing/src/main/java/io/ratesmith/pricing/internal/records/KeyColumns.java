package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.numbers.KeyIndex;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The key of each row of a table. Keys are compared as levels, so in a column of numbers R's 1e+05 is 100000. A row with
 * an empty part has no key.
 */
public final class KeyColumns {
    private static final long NO_KEY = 0;

    private final List<Column> columns;
    private final boolean[] bySpelling;
    private final long[][] hashOfEntry;
    private final int rows;

    private KeyColumns(List<Column> columns, boolean[] bySpelling) {
        this.columns = columns;
        this.bySpelling = bySpelling;
        this.rows = columns.get(0).size();
        this.hashOfEntry = new long[columns.size()][];
        for (int i = 0; i < columns.size(); i++) {
            int part = i;
            hashOfEntry[i] = new long[columns.get(i).entryCount()];
            Arrays.setAll(hashOfEntry[i], entry -> {
                String text = text(part, entry);
                return text.equals(Column.MISSING_LEVEL) ? NO_KEY : Hashes.of(text) | 1;
            });
        }
    }

    /** The keys of one table, to be compared with each other. */
    static KeyColumns of(Table table, List<String> names) {
        List<Column> columns = names.stream().map(table::column).toList();
        return new KeyColumns(columns, spellings(columns, columns));
    }

    private static boolean[] spellings(List<Column> many, List<Column> once) {
        boolean[] bySpelling = new boolean[many.size()];
        for (int i = 0; i < bySpelling.length; i++) {
            bySpelling[i] = joinBySpelling(many.get(i), once.get(i));
        }
        return bySpelling;
    }

    // Codes such as 1.1 and 1.10 join by their spelling, unless one side has stored them as numbers and so lost it.
    // Claims that write both 2 and 2.0 show no codes, since many claims may name one policy.
    private static boolean joinBySpelling(Column many, Column once) {
        if (many.storage() == Storage.NUMBERS || once.storage() == Storage.NUMBERS) {
            return false;
        }
        boolean codes = once.keepsSpelling();
        for (int entry = 0; !codes && many.keepsSpelling() && entry < many.entryCount(); entry++) {
            String text = many.entryText(entry).strip();
            codes = !Double.isNaN(Numerals.parse(text)) && NumberForm.of(text) == NumberForm.CODE;
        }
        return codes;
    }

    private String text(int part, int entry) {
        Column column = columns.get(part);
        if (column.kind() != Column.Kind.NUMBER || column.isEntryMissing(entry)) {
            return column.entryLevel(entry);
        }
        return bySpelling[part] ? column.entryText(entry).strip() : Numerals.exact(column.entryNumber(entry));
    }

    private long hash(int row) {
        long hash = 0;
        for (int part = 0; part < hashOfEntry.length; part++) {
            long ofPart = hashOfEntry[part][columns.get(part).entry(row)];
            if (ofPart == NO_KEY) {
                return NO_KEY;
            }
            hash = Hashes.combine(hash, ofPart);
        }
        return hash | 1;
    }

    /** Whether a row has the key of a row of other columns. Equal hashes make that all but certain, and this settles it. */
    boolean isSame(int row, KeyColumns others, int otherRow) {
        for (int part = 0; part < hashOfEntry.length; part++) {
            if (!text(part, columns.get(part).entry(row))
                    .equals(others.text(part, others.columns.get(part).entry(otherRow)))) {
                return false;
            }
        }
        return true;
    }

    /** A row's key as its file has it. */
    String describe(int row) {
        return columns.stream().map(column -> column.text(row)).collect(Collectors.joining(", "));
    }

    /** For each row, the nearest earlier row whose key has the same hash; or -1. */
    int[] earlierRows() {
        return new Chains(this, new KeyIndex(Math.min(rows, hashOfEntry[0].length)), true).earlier;
    }

    /** Refuses a look-up in which a key stands twice. */
    public static void requireUnique(Table table, List<String> names) {
        KeyColumns keys = of(table, names);
        int[] earlier = keys.earlierRows();
        for (int row = 0; row < earlier.length; row++) {
            if (earlier[row] >= 0 && keys.isSame(row, keys, earlier[row])) {
                throw new InputException(
                        Reason.UNMATCHED_KEY,
                        table.at(new int[] {earlier[row], row}, names.get(0)),
                        "the key " + Words.quoted(keys.describe(row)) + " stands twice in this look-up",
                        "Keep one of the rows, or add the column that tells them apart to the key");
            }
        }
    }

    /** For each row of a table, the row of a look-up that has its key; or -1. */
    public static int[] find(Table table, List<String> names, Table lookup, List<String> lookupNames) {
        Join join = new Join(table, names, lookup, lookupNames);
        int[] found = new int[table.rowCount()];
        // Many rows share a key, so each is compared letter for letter only once.
        int[] confirmed = new int[lookup.rowCount()];
        Arrays.fill(confirmed, -1);
        for (int row = 0; row < found.length; row++) {
            int partner = join.lastPartner(row);
            while (partner >= 0 && !join.many.hasEntriesOf(row, confirmed[partner]) && !join.isSame(row, partner)) {
                partner = join.earlierPartner(partner);
            }
            found[row] = partner;
            if (partner >= 0) {
                confirmed[partner] = row;
            }
        }
        return found;
    }

    private boolean hasEntriesOf(int row, int other) {
        for (int part = 0; other >= 0 && part < hashOfEntry.length; part++) {
            if (columns.get(part).entry(row) != columns.get(part).entry(other)) {
                return false;
            }
        }
        return other >= 0;
    }

    /** A number from 0 to 1 for each row, which depends on its cells in some columns alone. */
    public static IntToDoubleFunction draws(Table table, List<String> names) {
        // Each cell is taken on its own, so that no other row bears on the draw.
        long[] hashes = new long[table.rowCount()];
        for (Column column : names.stream().map(table::column).toList()) {
            long[] ofEntry = new long[column.entryCount()];
            Arrays.setAll(ofEntry, entry -> {
                String text = column.entryText(entry).strip();
                double number = Numerals.quantity(text);
                return Hashes.of(Double.isNaN(number) ? text : Numerals.exact(number));
            });
            Arrays.setAll(hashes, row -> Hashes.combine(hashes[row], ofEntry[column.entry(row)]));
        }
        return row -> Hashes.toUnit(hashes[row]);
    }

    /** Links the rows that share the hash of a key. */
    private static final class Chains {
        final int[] last;
        final int[] earlier;

        /** Without {@code addsKeys}, only the rows whose key is in the index already are linked. */
        Chains(KeyColumns keys, KeyIndex index, boolean addsKeys) {
            last = new int[addsKeys ? keys.rows : index.size()];
            earlier = new int[keys.rows];
            Arrays.fill(last, -1);
            long previous = NO_KEY;
            int number = -1;
            for (int row = 0; row < keys.rows; row++) {
                long hash = keys.hash(row);
                // The records of one policy usually follow each other.
                if (hash != previous) {
                    number = hash == NO_KEY ? -1 : addsKeys ? index.add(hash) : index.find(hash);
                    previous = hash;
                }
                earlier[row] = number < 0 ? -1 : last[number];
                if (number >= 0) {
                    last[number] = row;
                }
            }
        }
    }

    /** Finds the partners of each row of one table, such as the claims, among the rows of another. */
    static final class Join {
        final KeyColumns many;
        final KeyColumns partners;
        private final KeyIndex index;
        private final Chains chains;

        Join(Table table, List<String> names, Table others, List<String> otherNames) {
            List<Column> own = names.stream().map(table::column).toList();
            List<Column> theirs = otherNames.stream().map(others::column).toList();
            boolean[] bySpelling = spellings(own, theirs);
            many = new KeyColumns(own, bySpelling);
            partners = new KeyColumns(theirs, bySpelling);
            // The smaller table is indexed, so that the index stays in the cache.
            boolean partnersAreFewer = partners.rows <= many.rows;
            index = new KeyIndex(Math.min(partners.rows, many.rows));
            for (int row = 0; !partnersAreFewer && row < many.rows; row++) {
                index.add(many.hash(row));
            }
            chains = new Chains(partners, index, partnersAreFewer);
        }

        /** The last row whose key has the hash of this row's; or -1. */
        int lastPartner(int row) {
            int number = index.find(many.hash(row));
            return number < 0 ? -1 : chains.last[number];
        }

        /** The one before it; or -1. */
        int earlierPartner(int partner) {
            return chains.earlier[partner];
        }

        boolean isSame(int row, int partner) {
            return many.isSame(row, partners, partner);
        }
    }
}
