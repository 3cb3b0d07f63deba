/** The built-in families and links, as typed names for a model's specification. */
@NullMarked
package io.ratesmith.distributions;

import org.jspecify.annotations.NullMarked;
