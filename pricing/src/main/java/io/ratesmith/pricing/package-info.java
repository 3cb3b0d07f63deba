/** Studies, and the tariffs that come of them. */
@NullMarked
package io.ratesmith.pricing;

import org.jspecify.annotations.NullMarked;
