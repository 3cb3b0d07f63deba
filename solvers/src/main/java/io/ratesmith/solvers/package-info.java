/** The built-in penalties, as typed names for a model's specification. */
@NullMarked
package io.ratesmith.solvers;

import org.jspecify.annotations.NullMarked;
