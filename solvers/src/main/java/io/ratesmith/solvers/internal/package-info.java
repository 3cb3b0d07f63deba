/** The built-in solvers and general penalties. They are used by name, and their classes are not part of the API. */
@NullMarked
package io.ratesmith.solvers.internal;

import org.jspecify.annotations.NullMarked;
