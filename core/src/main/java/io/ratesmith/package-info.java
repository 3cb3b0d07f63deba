/** The entry point, and what every module shares: errors, saved state and threads. */
@NullMarked
package io.ratesmith;

import org.jspecify.annotations.NullMarked;
