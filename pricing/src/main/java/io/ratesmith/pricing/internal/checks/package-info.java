/** Sets the rows of a table against the distribution that a model gives each of them. */
@NullMarked
package io.ratesmith.pricing.internal.checks;

import org.jspecify.annotations.NullMarked;
