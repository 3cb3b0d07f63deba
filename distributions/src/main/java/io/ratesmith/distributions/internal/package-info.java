/** The built-in families and links. They are used by name, and their classes are not part of the API. */
@NullMarked
package io.ratesmith.distributions.internal;

import org.jspecify.annotations.NullMarked;
