/** From a formula and a table to a coded design, whose n × p matrix is never built. */
@NullMarked
package io.ratesmith.design;

import org.jspecify.annotations.NullMarked;
