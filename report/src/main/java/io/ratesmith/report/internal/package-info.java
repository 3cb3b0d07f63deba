/** What the report's template reads. Not part of the API. */
@NullMarked
package io.ratesmith.report.internal;

import org.jspecify.annotations.NullMarked;
