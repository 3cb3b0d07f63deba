package io.ratesmith.model;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.partition.PartitionedTable;
import java.util.Optional;

/** A {@link Portfolio} whose policies may lie on a cluster. */
@Internal
public record PartitionedPortfolio(PartitionedTable policies, Optional<Expression> volume) {
    /** A portfolio in this process. */
    public static PartitionedPortfolio of(Portfolio whole) {
        return new PartitionedPortfolio(PartitionedTable.of(whole.policies()), whole.volume());
    }

    /** The same portfolio, which must be in this process. */
    public Portfolio local() {
        return new Portfolio(policies.parts().local().orElseThrow(), volume);
    }
}
