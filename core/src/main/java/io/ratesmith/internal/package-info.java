/** Helpers that Ratesmith's own modules share. Not part of the API: they may change in any release. */
@NullMarked
package io.ratesmith.internal;

import org.jspecify.annotations.NullMarked;
