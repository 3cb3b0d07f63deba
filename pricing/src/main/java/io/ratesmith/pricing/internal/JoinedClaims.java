package io.ratesmith.pricing.internal;

import io.ratesmith.Notices;
import io.ratesmith.internal.SplitTable;
import io.ratesmith.table.Source;

/** Claims that have joined their policies. */
public interface JoinedClaims {
    Source source();

    /** Says what became of the claims, given the policies that are priced. */
    ClaimsAccount account(SplitTable priced, Notices notices);
}
