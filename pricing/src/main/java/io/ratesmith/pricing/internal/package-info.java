/** What all the steps of a study share. */
@NullMarked
package io.ratesmith.pricing.internal;

import org.jspecify.annotations.NullMarked;
