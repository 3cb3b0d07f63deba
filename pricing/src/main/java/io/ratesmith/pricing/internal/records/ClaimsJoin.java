package io.ratesmith.pricing.internal.records;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.numbers.KeyIndex;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Adds each policy's claims to it, and accounts for every claim that does not reach the tariff whole. */
public final class ClaimsJoin {
    private final Claims settings;
    private final Table claims;
    private final Table joined;
    private final double[] amounts;
    private final int[] policyOfClaim;

    public ClaimsJoin(Claims settings, Table policies, Table claims) {
        this.settings = settings;
        this.claims = claims;
        this.amounts = amounts(settings, claims);
        this.policyOfClaim = match(settings.keys(), policies, claims);
        double[] counts = new double[policies.rowCount()];
        double[] totals = new double[policies.rowCount()];
        for (int claim = 0; claim < amounts.length; claim++) {
            if (policyOfClaim[claim] >= 0) {
                counts[policyOfClaim[claim]]++;
                totals[policyOfClaim[claim]] += Math.min(amounts[claim], settings.cap());
            }
        }
        ClaimsAccount.requireRoom(Place.ofFile(policies.source().name()), policies.columnNames()::contains);

        joined = policies.with(Column.ofNumbers(Claims.COUNT, counts)).with(Column.ofNumbers(Claims.AMOUNT, totals));
    }

    public Table joined() {
        return joined;
    }

    /** Says what became of the claims, given the rows of the policies that are priced. */
    public ClaimsAccount account(int[] pricedRows, Notices notices) {
        BitSet priced = new BitSet();
        Arrays.stream(pricedRows).forEach(priced::set);
        int[] unmatched = claimsWhere(claim -> policyOfClaim[claim] < 0);
        int[] used = claimsWhere(claim -> policyOfClaim[claim] >= 0 && priced.get(policyOfClaim[claim]));
        int[] nil = Arrays.stream(used).filter(claim -> amounts[claim] <= 0).toArray();
        int[] capped = Arrays.stream(used)
                .filter(claim -> amounts[claim] > settings.cap())
                .toArray();
        double excess = capped.length == 0 ? 0 : total(capped) - capped.length * settings.cap();
        return new ClaimsAccount(
                        amounts.length,
                        used.length,
                        unmatched.length,
                        total(unmatched),
                        nil.length,
                        capped.length,
                        excess,
                        total(used))
                .report(
                        settings,
                        claims.at(unmatched, settings.keys().get(0)),
                        claims.at(nil, settings.amount()),
                        notices);
    }

    private int[] claimsWhere(IntPredicate test) {
        return IntStream.range(0, amounts.length).filter(test).toArray();
    }

    private double total(int[] some) {
        return Arrays.stream(some).mapToDouble(claim -> amounts[claim]).sum();
    }

    private static double[] amounts(Claims settings, Table claims) {
        Column amounts = new Expression.Name(settings.amount()).numbers(claims);
        int[] missing = amounts.rowsWhere(entry -> Double.isNaN(amounts.entryNumber(entry)));
        if (missing.length > 0) {
            throw ClaimsAccount.missingAmount(claims.at(missing, amounts.name()));
        }
        return amounts.numbers();
    }

    // Keys are numbered from the claims, which are few, and each policy then looks itself up.
    private static int[] match(List<String> keys, Table policies, Table claims) {
        int[] keyOfClaim = new int[claims.rowCount()];
        int[] keyOfPolicy = new int[policies.rowCount()];
        for (String key : keys) {
            refine(claims.column(key), keyOfClaim, policies.column(key), keyOfPolicy);
        }
        int[] policyOfKey = new int[claims.rowCount()];
        Arrays.fill(policyOfKey, -1);
        for (int row = 0; row < keyOfPolicy.length; row++) {
            if (keyOfPolicy[row] >= 0 && policyOfKey[keyOfPolicy[row]] >= 0) {
                throw ClaimsAccount.sharedKey(
                        policies.at(new int[] {policyOfKey[keyOfPolicy[row]], row}, keys.get(0)),
                        policies.column(keys.get(0)).text(row));

            } else if (keyOfPolicy[row] >= 0) {
                policyOfKey[keyOfPolicy[row]] = row;
            }
        }
        int[] matches = Arrays.stream(keyOfClaim)
                .map(key -> key < 0 ? -1 : policyOfKey[key])
                .toArray();
        if (Arrays.stream(matches).allMatch(policy -> policy < 0)) {
            throw ClaimsAccount.noMatch(Place.ofFile(claims.source().name()), keys);
        }
        return matches;
    }

    // Extends both sides' key numbers by one more column. A row without a partner gets -1.
    // Keys are compared as levels, so in a number column R's 1e+05 is 100000.
    private static void refine(Column ofClaims, int[] keyOfClaim, Column ofPolicies, int[] keyOfPolicy) {
        boolean bySpelling = joinBySpelling(ofClaims, ofPolicies);
        Map<String, Integer> values = new HashMap<>();
        KeyIndex pairs = new KeyIndex(keyOfClaim.length);
        for (int claim = 0; claim < keyOfClaim.length; claim++) {
            int entry = ofClaims.entry(claim);
            keyOfClaim[claim] =
                    keyOfClaim[claim] < 0 || ofClaims.entryLevel(entry).equals(Column.MISSING_LEVEL)
                            ? -1
                            : pairs.add(pair(
                                    keyOfClaim[claim],
                                    values.computeIfAbsent(key(ofClaims, entry, bySpelling), unused -> values.size())));
        }
        int[] valueOfEntry = new int[ofPolicies.entryCount()];
        IntPredicate mayMatch = mayMatch(ofClaims, ofPolicies);
        Arrays.setAll(
                valueOfEntry,
                entry -> mayMatch.test(entry) ? values.getOrDefault(key(ofPolicies, entry, bySpelling), -1) : -1);
        for (int row = 0; row < keyOfPolicy.length; row++) {
            int value = valueOfEntry[ofPolicies.entry(row)];
            keyOfPolicy[row] = keyOfPolicy[row] < 0 || value < 0 ? -1 : pairs.find(pair(keyOfPolicy[row], value));
        }
    }

    // Codes such as 1.1 and 1.10 join by their spelling, unless one side has stored them as numbers and so lost it.
    // Claims that write both 2 and 2.0 show no codes, since many claims may name one policy.
    private static boolean joinBySpelling(Column ofClaims, Column ofPolicies) {
        if (ofClaims.storage() == Storage.NUMBERS || ofPolicies.storage() == Storage.NUMBERS) {
            return false;
        }
        boolean codes = ofPolicies.keepsSpelling();
        for (int entry = 0; !codes && ofClaims.keepsSpelling() && entry < ofClaims.entryCount(); entry++) {
            String text = ofClaims.entryText(entry).strip();
            codes = !Double.isNaN(Numerals.parse(text)) && NumberForm.of(text) == NumberForm.CODE;
        }
        return codes;
    }

    private static String key(Column column, int entry, boolean bySpelling) {
        if (column.kind() != Column.Kind.NUMBER || column.isEntryMissing(entry)) {
            return column.entryLevel(entry);
        }
        return bySpelling ? column.entryText(entry).strip() : Numerals.exact(column.entryNumber(entry));
    }

    // Most policies have no claim, which their number tells without its spelling.
    private static IntPredicate mayMatch(Column ofClaims, Column ofPolicies) {
        if (ofPolicies.kind() != Column.Kind.NUMBER || ofClaims.kind() != Column.Kind.NUMBER) {
            return entry -> true;
        }
        KeyIndex numbers = new KeyIndex(ofClaims.entryCount());
        IntStream.range(0, ofClaims.entryCount())
                .forEach(entry -> numbers.add(Double.doubleToLongBits(ofClaims.entryNumber(entry))));
        return entry -> numbers.find(Double.doubleToLongBits(ofPolicies.entryNumber(entry))) >= 0;
    }

    private static long pair(int key, int value) {
        return (long) key << Integer.SIZE | value;
    }
}
