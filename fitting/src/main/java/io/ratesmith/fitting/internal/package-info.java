/** The workings of the engine. Not API. */
@NullMarked
package io.ratesmith.fitting.internal;

import org.jspecify.annotations.NullMarked;
