/** A study's second step: checking and fitting its models. */
@NullMarked
package io.ratesmith.pricing.internal.models;

import org.jspecify.annotations.NullMarked;
