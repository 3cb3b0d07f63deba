package io.ratesmith.model;

import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.table.Table;
import java.util.Optional;

/**
 * The policies that a model will price, when it is fitted on a part of them, as a severity model is. Levels and base
 * levels come from here, so all the models of a tariff share them.
 *
 * @param policies the whole portfolio
 * @param volume what measures the size of a policy; without it each counts as 1
 */
public record Portfolio(Table policies, Optional<Expression> volume) {
    /** The volume of each policy; 0 where it is missing. */
    public double[] volumes() {
        return Frame.knownVolumes(volume, policies);
    }
}
