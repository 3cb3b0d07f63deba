package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.JoinKey;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * Finds the row of each claim: by its key, and under a period also by its date.
 *
 * @param records the policies before any split. Matching on them is quicker, where they have the key's columns
 * @param rows the policies after it, with their derived columns
 * @param fates those of the rows
 */
record ClaimMatcher(
        Claims settings, Table records, Optional<Cover> cover, Table rows, IntUnaryOperator recordOfRow, Fates fates) {
    /** The row of each claim that is still in the study. One that has none gets its fate, and -1. */
    int[] match(Table claims, Fates ofClaims, Notices notices) {
        JoinKey key = settings.key().orElseThrow();
        boolean dated = cover.isPresent() && settings.date().isPresent();
        boolean byRecord = dated && key.ours().stream().allMatch(records::has);
        int[] days = dated ? Days.of(claims, settings.date().orElseThrow(), notices) : new int[0];
        KeyColumns.Join join = new KeyColumns.Join(claims, key.theirs(), byRecord ? records : rows, key.ours());
        int[] rowOfClaim = new int[claims.rowCount()];
        Arrays.fill(rowOfClaim, -1);
        boolean anyKeyMatches = false;
        for (int claim : ofClaims.staying()) {
            int last = join.lastPartner(claim);
            for (int partner = last; partner >= 0; partner = join.earlierPartner(partner)) {
                int row = dated ? rowCovering(partner, byRecord, days[claim]) : undatedRow(partner);
                if (row >= 0 && join.isSame(claim, partner)) {
                    rowOfClaim[claim] = preferred(rowOfClaim[claim], row, claims, claim, dated);
                }
            }
            boolean hasPolicy = rowOfClaim[claim] >= 0 || (last >= 0 && join.isSame(claim, last));
            anyKeyMatches |= hasPolicy;
            if (rowOfClaim[claim] < 0) {
                ofClaims.leave(claim, hasPolicy && dated ? whyUncovered(days[claim]) : Cause.UNMATCHED_CLAIM);
            }
        }
        if (!anyKeyMatches) {
            throw ClaimsAccount.noMatch(Place.ofFile(claims.source().name()), key.ours());
        }
        return rowOfClaim;
    }

    private int rowCovering(int partner, boolean isRecord, int day) {
        int row = cover.orElseThrow().rowCovering(isRecord ? partner : recordOfRow.applyAsInt(partner), day);
        return isRecord || row == partner ? row : -1;
    }

    private int undatedRow(int row) {
        return fates.is(row, Cause.DUPLICATE_POLICY) ? -1 : row;
    }

    // Of two rows with a claim's key, one that stays in the study goes before one that has no cover or fails its
    // condition.
    private int preferred(int found, int row, Table claims, int claim, boolean dated) {
        if (found < 0) {
            return row;
        } else if (!fates.isWanted(found) || !fates.isWanted(row)) {
            return fates.isWanted(row) || (fates.stays(row) && !fates.stays(found)) ? row : found;
        }
        List<String> names = settings.key().orElseThrow().ours();
        Place place = rows.at(new int[] {row, found}, names.get(0));
        String key = names.stream().map(name -> rows.column(name).text(row)).collect(Collectors.joining(", "));
        String cause = "these rows share the key " + Words.quoted(key) + ", so the claim in " + claims.place(claim, "")
                + " has no single place";
        if (Duplicates.in(records.select(recordOfRow.applyAsInt(row), recordOfRow.applyAsInt(found))).length > 0
                && recordOfRow.applyAsInt(row) != recordOfRow.applyAsInt(found)) {
            throw new InputException(
                    Reason.UNMATCHED_CLAIM, place, cause, "They are equal in every column, so write duplicates: drop");
        } else if (dated) {
            throw new InputException(
                    Reason.OVERLAPPING_COVER,
                    place,
                    cause + ": they overlap on its date",
                    "Correct the dates, or end each record where the next begins with the period's overlaps: trim");
        } else if (cover.isPresent()) {
            throw new InputException(
                    Reason.UNMATCHED_CLAIM,
                    place,
                    cause,
                    "Name the column of each claim's date under claims, as in date: occurred");
        }
        throw ClaimsAccount.sharedKey(place, key);
    }

    private Cause whyUncovered(int day) {
        if (day == Days.UNKNOWN) {
            return Cause.UNDATED_CLAIM;
        }
        return cover.orElseThrow().isAfterLastDay(day) ? Cause.CLAIM_AFTER_UNTIL : Cause.CLAIM_OUTSIDE_COVER;
    }
}
