/** What the pricing module shares with the Spark module. It is not API. */
@NullMarked
package io.ratesmith.pricing.internal;

import org.jspecify.annotations.NullMarked;
