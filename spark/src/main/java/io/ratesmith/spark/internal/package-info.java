/** How the kernel's passes run on Spark. It is not API. */
@NullMarked
package io.ratesmith.spark.internal;

import org.jspecify.annotations.NullMarked;
