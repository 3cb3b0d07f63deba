/** Loops over arrays, codes and searches along a line. Plain helpers for every module, and no API. */
@NullMarked
package io.ratesmith.internal.numbers;

import org.jspecify.annotations.NullMarked;
