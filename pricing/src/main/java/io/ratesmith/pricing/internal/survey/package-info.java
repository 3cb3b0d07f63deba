/** What a table holds, judged by its cells and the names of its columns, and what looks wrong in it. */
@NullMarked
package io.ratesmith.pricing.internal.survey;

import org.jspecify.annotations.NullMarked;
