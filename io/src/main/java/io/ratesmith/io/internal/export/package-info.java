/**
 * How a tariff is exported. It is not API.
 *
 * <p>A tariff's rating plan is written out as a {@code TabulatedPlan}. CSV and the workbook list its tables as {@code RatingLines}. For SQL and
 * PMML, {@code Calculation} turns the plan into one {@code Value}: a tree of a few simple steps, which each writer only
 * spells. {@code TableCheck} and {@code PremiumCheck} evaluate the tables, the lines and that tree against the models.
 */
@NullMarked
package io.ratesmith.io.internal.export;

import org.jspecify.annotations.NullMarked;
