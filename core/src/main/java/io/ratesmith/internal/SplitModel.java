package io.ratesmith.internal;

import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.spi.Model;

/** A model that needs only sums over its rows. One table is to it a cluster with one partition. */
public interface SplitModel extends Model {
    FittedModel fit(SplitRequest request);

    @Override
    default FittedModel fit(FitRequest request) {
        return fit(SplitRequest.of(request));
    }
}
