package io.ratesmith.spi;

import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.PartitionedRequest;

/**
 * A model that needs only sums over its rows, as every model does that is built on the fitting engine. It fits one
 * table, several, or a Spark dataset by the same code.
 */
public interface PartitionedModel extends Model {
    /** As {@link Model#fit}, wherever the rows lie. */
    FittedModel fit(PartitionedRequest request);

    @Override
    default FittedModel fit(FitRequest request) {
        return fit(PartitionedRequest.of(request));
    }
}
