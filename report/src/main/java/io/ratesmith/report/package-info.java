/** The HTML report: one file that works offline, and holds summaries but no policies. */
@NullMarked
package io.ratesmith.report;

import org.jspecify.annotations.NullMarked;
