/** A study's third step: from fitted models to rate tables, premiums and quotes. */
@NullMarked
package io.ratesmith.pricing.internal.price;

import org.jspecify.annotations.NullMarked;
