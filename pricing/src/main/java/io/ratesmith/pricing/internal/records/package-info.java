/** A study's first step: from the tables as read to the rows that are modelled. */
@NullMarked
package io.ratesmith.pricing.internal.records;

import org.jspecify.annotations.NullMarked;
