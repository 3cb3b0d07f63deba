/** How files are written, and how their faults are told. It is not API. */
@NullMarked
package io.ratesmith.io.internal;

import org.jspecify.annotations.NullMarked;
