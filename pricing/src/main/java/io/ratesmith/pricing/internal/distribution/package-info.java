/** Fits distributions to amounts and to counts, and a tail to large claims. */
@NullMarked
package io.ratesmith.pricing.internal.distribution;

import org.jspecify.annotations.NullMarked;
