/** Specifications, fitted models and their results. */
@NullMarked
package io.ratesmith.model;

import org.jspecify.annotations.NullMarked;
