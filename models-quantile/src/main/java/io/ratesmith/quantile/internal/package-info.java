/** Quantile regression, which is used by name and through {@code QuantileModel}. Its classes are not part of the API. */
@NullMarked
package io.ratesmith.quantile.internal;

import org.jspecify.annotations.NullMarked;
