/** A study's last step: setting predictions against what happened. */
@NullMarked
package io.ratesmith.pricing.internal.judging;

import org.jspecify.annotations.NullMarked;
