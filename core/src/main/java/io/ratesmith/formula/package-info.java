/** Formulas and expressions in R's syntax, and the one syntax in which parts are named with arguments. */
@NullMarked
package io.ratesmith.formula;

import org.jspecify.annotations.NullMarked;
