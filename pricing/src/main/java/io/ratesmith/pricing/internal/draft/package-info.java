/** The guesses that lead from a user's own tables to a first study. */
@NullMarked
package io.ratesmith.pricing.internal.draft;

import org.jspecify.annotations.NullMarked;
