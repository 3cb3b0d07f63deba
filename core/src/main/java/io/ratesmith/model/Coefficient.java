package io.ratesmith.model;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;

/**
 * A coefficient with its Wald test. All three figures are NaN for an aliased column.
 *
 * @param name such as {@code (Intercept)}, {@code log(density)} or {@code zone[north]}
 * @param estimate on the scale of the link
 * @param stdError its standard error
 * @param pValue two-sided: Student's where the dispersion is estimated, else normal
 */
public record Coefficient(String name, double estimate, double stdError, double pValue) {
    /** The figures under their JSON keys. */
    @Internal
    public Node save() {
        return Node.builder()
                .put("name", name)
                .put("estimate", estimate)
                .put("std_error", stdError)
                .put("p_value", pValue)
                .build();
    }
}
