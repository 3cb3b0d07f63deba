/** What the pricing module shares with other modules. It is not API. */
@NullMarked
package io.ratesmith.pricing.internal;

import org.jspecify.annotations.NullMarked;
