/** Writes tables as CSV and as Parquet. It is not API. */
@NullMarked
package io.ratesmith.io.internal.write;

import org.jspecify.annotations.NullMarked;
