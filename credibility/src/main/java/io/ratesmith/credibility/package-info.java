/** Credibility: which rates can be trusted, and what to charge where data is thin. */
@NullMarked
package io.ratesmith.credibility;

import org.jspecify.annotations.NullMarked;
