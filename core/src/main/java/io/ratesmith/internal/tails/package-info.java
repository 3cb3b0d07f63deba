/** The upper tails of sums of claims. Plain helpers for every module, and no API. */
@NullMarked
package io.ratesmith.internal.tails;

import org.jspecify.annotations.NullMarked;
