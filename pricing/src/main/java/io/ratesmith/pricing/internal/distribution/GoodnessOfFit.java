package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.pricing.results.DistributionResult.Quantile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.apache.commons.rng.simple.RandomSource;

/** Sets amounts against a distribution that was fitted to them. */
final class GoodnessOfFit {
    /** A p-value below this counts as a rejection. */
    static final double REJECTED = 0.01;

    private static final int SIMULATIONS = 499;
    // The distribution of the corrected statistic hardly changes beyond this size, so no larger sample is drawn.
    private static final int LARGEST_SIMULATED = 250;
    private static final long SEED = 1;
    // Draws are held within these, so that their sums, ratios and logarithms stay finite.
    private static final double SMALLEST_DRAW = 1e-140;
    private static final double LARGEST_DRAW = 1e140;
    private static final int PLOTTED_POINTS = 60;

    private GoodnessOfFit() {}

    /**
     * The p-value of a Kolmogorov-Smirnov statistic. A table would give too large a one, since a fitted distribution lies
     * closer to its sample than the true one does. So samples are drawn from the fit, and each is fitted again.
     */
    static double pValue(double statistic, long size, AmountLaw fitted, Function<Sample, AmountLaw> fit) {
        DoubleSupplier sampler = fitted.sampler(RandomSource.XO_RO_SHI_RO_128_PP.create(SEED));
        double[] draws = new double[(int) Math.min(size, LARGEST_SIMULATED)];
        int asLarge = 0;
        for (int simulation = 0; simulation < SIMULATIONS; simulation++) {
            Arrays.setAll(draws, unused -> Math.max(SMALLEST_DRAW, Math.min(LARGEST_DRAW, sampler.getAsDouble())));
            Sample sample = Sample.of(draws);
            if (sample.distinct() == 1) {
                return Double.NaN;
            }
            double simulated = sample.kolmogorovSmirnov(fit.apply(sample)::cumulativeProbability);
            if (corrected(simulated, draws.length) >= corrected(statistic, size)) {
                asLarge++;
            }
        }
        return (1.0 + asLarge) / (1 + SIMULATIONS);
    }

    // Bolshev's correction takes out the leading effect of the sample's size.
    private static double corrected(double statistic, long size) {
        return statistic + 1 / (6 * Math.sqrt((double) size));
    }

    /** The points of a QQ plot. They are evenly spaced in the log-odds of their level, so that both ends are seen. */
    static List<Quantile> quantiles(Sample sample, double shift, DoubleFunction<Map<String, Double>> expected) {
        double size = (double) sample.size();
        double reach = Math.log(2 * size - 1);
        SortedSet<Long> ranks = new TreeSet<>();
        for (int point = 0; point < PLOTTED_POINTS; point++) {
            double logOdds = reach * (2.0 * point / (PLOTTED_POINTS - 1) - 1);
            ranks.add(
                    size <= PLOTTED_POINTS
                            ? Math.min(point + 1, sample.size())
                            : Math.round(size / (1 + Math.exp(-logOdds)) + 0.5));
        }
        List<Quantile> quantiles = new ArrayList<>();
        for (long rank : ranks) {
            double level = ((double) rank - 0.5) / size;
            quantiles.add(new Quantile(level, shift + sample.ofRank(rank), expected.apply(level)));
        }
        return List.copyOf(quantiles);
    }
}
