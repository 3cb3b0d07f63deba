package io.ratesmith.pricing;

import io.ratesmith.Notices;
import io.ratesmith.internal.Internal;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Source;

/** Claims that have joined their policies. */
@Internal
public interface JoinedClaims {
    /** Where the claims came from. */
    Source source();

    /** Says what became of the claims, given the policies that are priced. */
    ClaimsAccount account(PartitionedTable priced, Notices notices);
}
