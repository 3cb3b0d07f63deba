/** The factorisation of symmetric matrices. Plain helpers for every module, and no API. */
@NullMarked
package io.ratesmith.internal.matrices;

import org.jspecify.annotations.NullMarked;
