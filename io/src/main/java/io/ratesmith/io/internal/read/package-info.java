/** Reads tables and studies. A format's reader gives a grid of cells, which are then rewritten in the plain spelling. It is not API. */
@NullMarked
package io.ratesmith.io.internal.read;

import org.jspecify.annotations.NullMarked;
