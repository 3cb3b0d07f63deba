package io.ratesmith.pricing.internal;

import io.ratesmith.Notices;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Source;

/** Claims that have joined their policies. */
public interface JoinedClaims {
    Source source();

    /** Says what became of the claims, given the policies that are priced. */
    ClaimsAccount account(PartitionedTable priced, Notices notices);
}
