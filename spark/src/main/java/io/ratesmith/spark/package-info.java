/** GLMs, GAMs and tariffs on a Spark {@code Dataset}. */
@NullMarked
package io.ratesmith.spark;

import org.jspecify.annotations.NullMarked;
