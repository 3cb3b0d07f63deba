/** The symmetric matrices that pass between designs, penalties and solvers. */
@NullMarked
package io.ratesmith.algebra;

import org.jspecify.annotations.NullMarked;
