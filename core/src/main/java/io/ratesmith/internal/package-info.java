/** The mark on members that are public only for Ratesmith's own modules. */
@NullMarked
package io.ratesmith.internal;

import org.jspecify.annotations.NullMarked;
