/** What a model tells the engine: a criterion of smoothness, a term with a rule of its own, or a likelihood. */
@NullMarked
package io.ratesmith.fitting.spi;

import org.jspecify.annotations.NullMarked;
