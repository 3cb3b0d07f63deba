/** How cells spell numbers, dates and flags. Plain helpers for every module, and no API. */
@NullMarked
package io.ratesmith.internal.cells;

import org.jspecify.annotations.NullMarked;
