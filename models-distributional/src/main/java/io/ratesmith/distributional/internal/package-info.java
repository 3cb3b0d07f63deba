/** Models with several linear predictors, or outside the exponential families. They are used by name, and are no API. */
@NullMarked
package io.ratesmith.distributional.internal;

import org.jspecify.annotations.NullMarked;
