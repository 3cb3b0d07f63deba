/** Rows that stay where they are, in one table or on a cluster, and answer with sums. */
@NullMarked
package io.ratesmith.partition;

import org.jspecify.annotations.NullMarked;
