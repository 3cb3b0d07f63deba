/** The rate tables as a file to edit, and the overrides that an edited one holds. */
@NullMarked
package io.ratesmith.io.internal.rates;

import org.jspecify.annotations.NullMarked;
