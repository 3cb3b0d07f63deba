/**
 * The typed results of studies and validations. A figure that does not exist is NaN. Each component is a key of the
 * result's JSON, in snake case. Read these records, and do not construct them: later releases may add components.
 */
@NullMarked
package io.ratesmith.pricing.results;

import org.jspecify.annotations.NullMarked;
