/** Smooth terms, stated in Java. */
@NullMarked
package io.ratesmith.gam;

import org.jspecify.annotations.NullMarked;
