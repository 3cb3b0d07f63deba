package io.ratesmith.pricing.internal.checks;

import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.pricing.results.FitChecksResult.DevianceTest;
import io.ratesmith.spi.Distribution;
import java.util.Optional;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Tests the deviance against the chi-squared distribution, where that is its distribution. */
public final class DevianceCheck {
    // Cochran's (1954) rule: at most a fifth of the expected counts below 5, and for Pearson's statistic none below 1.
    // The deviance bears such a row, whose share of it has a mean from 0 to 1.2.
    private static final double LEAST_COUNT = 1;
    private static final double SMALL_COUNT = 5;
    private static final double MOST_SMALL_SHARE = 0.2;
    // Each small count raises the deviance a little, and over thousands of rows that adds up. A bias of this many
    // standard deviations turns a test at 5% into one at 8%.
    private static final double MOST_BIAS = 0.25;
    private static final double RELATIVE_STEP = 1e-6;
    private static final double ROUNDING = 1e-6;
    private static final String ADD_UP = ". Add the rows up by risk class, or judge the fit by its quantile residuals";

    private DevianceCheck() {}

    /** The test, or why there is none. The degrees of freedom are those of the rows of the fit. */
    public static DevianceTest of(RowLaws rows) {
        double degrees = rows.usable().length - rows.model().statistics().edf();
        Optional<String> obstacle = ofModel(rows, degrees).or(() -> ofCounts(rows, degrees));
        if (obstacle.isPresent()) {
            return invalid(obstacle.get());
        }
        double deviance = 0;
        double pearson = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int row : rows.usable()) {
            RowLaw law = rows.law(row);
            least = Math.min(least, expectedCount(law));
            double distance = rows.average(row) - law.mean();
            deviance += law.weight() * law.family().unitDeviance(rows.average(row), law.mean());
            pearson += law.weight() * distance * distance / law.family().variance(law.mean());
        }
        ChiSquaredDistribution reference = ChiSquaredDistribution.of(degrees);
        return new DevianceTest(
                true,
                deviance,
                degrees,
                reference.survivalProbability(deviance),
                pearson,
                least < LEAST_COUNT ? Double.NaN : reference.survivalProbability(pearson),
                "");
    }

    /** No test, for a reason. */
    public static DevianceTest invalid(String reason) {
        double none = Double.NaN;
        return new DevianceTest(false, none, none, none, none, none, reason + ".");
    }

    private static Optional<String> ofModel(RowLaws rows, double degrees) {
        Distribution family = rows.model().distribution();
        FitStatistics fit = rows.model().statistics();
        if (rows.usable().length != fit.rows()) {
            return Optional.of("These are not the rows of the fit");
        } else if (!rows.model().further().isEmpty() || family.model().isPresent()) {
            return Optional.of("The deviance of this model is -2 × its log-likelihood, which is not chi-squared");
        } else if (family.hasDispersion()) {
            return Optional.of("The dispersion of the " + family.name()
                    + " family is estimated from the same scatter that the deviance measures");
        } else if (fit.parameterCount() > fit.edf() + ROUNDING) {
            return Optional.of("The parameter of the " + family.name()
                    + " family is estimated from the same scatter that the deviance measures");
        } else if (!(degrees >= 1 - ROUNDING)) {
            return Optional.of("The model has as many coefficients as there are rows, so nothing is left to test");
        }
        return Optional.empty();
    }

    private static Optional<String> ofCounts(RowLaws rows, double degrees) {
        int small = 0;
        double bias = 0;
        for (int row : rows.usable()) {
            RowLaw law = rows.law(row);
            double expected = expectedCount(law);
            small += expected < SMALL_COUNT ? 1 : 0;
            bias += expected < LEAST_COUNT ? 1 : Math.abs(bias(law));
        }
        String ofAll = " of " + Words.count(rows.usable().length, "row");
        if (small > MOST_SMALL_SHARE * rows.usable().length) {
            return Optional.of("The expected count is below 5 in " + Numerals.amount(small) + ofAll + ADD_UP);
        } else if (!(bias <= MOST_BIAS * Math.sqrt(2 * degrees))) {
            return Optional.of(
                    "The counts are too skewed for so many rows: even a true model's deviance could lie about "
                            + Numerals.rounded(bias, 2) + " from its degrees of freedom" + ADD_UP);
        }
        return Optional.empty();
    }

    // Under the binomial, the failures must be many too.
    private static double expectedCount(RowLaw law) {
        return law.weight() * Math.min(law.mean(), law.family().support().upper() - law.mean());
    }

    // Bartlett's term: a row's deviance has the mean 1 + (2V′² - 3VV″)/(12wV), which is 1 + 1/(6wμ) for the Poisson.
    private static double bias(RowLaw law) {
        Distribution family = law.family();
        double step = RELATIVE_STEP * law.mean();
        double variance = family.variance(law.mean());
        double slope = family.varianceSlope(law.mean());
        double curvature = (slope - family.varianceSlope(law.mean() - step)) / step;
        return (2 * slope * slope - 3 * variance * curvature) / (12 * law.weight() * variance);
    }
}
