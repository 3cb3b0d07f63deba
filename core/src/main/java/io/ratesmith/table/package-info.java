/** Immutable tables, held by column. */
@NullMarked
package io.ratesmith.table;

import org.jspecify.annotations.NullMarked;
