/** The GAM and its smooth terms, which are used by name. Their classes are not part of the API. */
@NullMarked
package io.ratesmith.gam.internal;

import org.jspecify.annotations.NullMarked;
