package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.Exceedance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * Says when the losses contradict the distribution that VaR or CVaR rests on. It counts the policies whose loss lay above
 * their own quantile, peril by peril, from sums that a cluster can give.
 */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class TailCheck {
    /** The chance of a false alarm, which all levels and perils share. */
    private static final double FALSE_ALARMS = 0.001;
    /** In a large portfolio every family is significantly wrong. It matters from this ratio to the expected number on. */
    private static final double MATERIAL_RATIO = 1.2;
    /** CVaR is the mean of the quantiles above its level, so it is checked at a tenth and a hundredth of the tail too. */
    private static final List<Double> DEEPER = List.of(0.1, 0.01);
    // Levels are kept to this many decimals, so that 0.995 is not shown as 0.9950000000000001.
    private static final double LEVEL_SCALE = 1e12;

    private TailCheck() {}

    /** The levels that a principle rests on; none unless it is VaR or CVaR. */
    public static DoubleStream levels(Principle principle, double level) {
        if (principle != Principle.CVAR) {
            return principle == Principle.VAR ? DoubleStream.of(level) : DoubleStream.empty();
        }
        return DoubleStream.concat(
                DoubleStream.of(level),
                DEEPER.stream().mapToDouble(share -> Math.rint((1 - share * (1 - level)) * LEVEL_SCALE) / LEVEL_SCALE));
    }

    /** Checks each peril of a tariff as it was fitted, and warns once for each that is contradicted. */
    public static List<Exceedance> run(Tariff fitted, PartitionedTable policies, double[] levels, Notices notices) {
        List<Exceedance> all = new ArrayList<>();
        int perils = fitted.ratedPerils().size();
        for (int position = 0; position < perils && levels.length > 0; position++) {
            int own = position;
            RatedPeril peril = fitted.ratedPerils().get(own);
            double[] sums = policies.parts()
                    .sums(table -> TailCounts.of(fitted.ratedPerils().get(own), table, levels));
            List<Exceedance> lines = new ArrayList<>();
            for (int i = 0; i < levels.length && TailCounts.policies(sums) > 0; i++) {
                lines.add(judge(peril.name(), levels[i], sums, i, FALSE_ALARMS / (perils * levels.length)));
            }
            // Too thin a tail undercharges, so that is told first.
            lines.stream()
                    .filter(Exceedance::contradicted)
                    .min(Comparator.comparing(line -> line.observed() < line.expected()))
                    .ifPresent(line -> warn(line, peril, notices));
            all.addAll(lines);
        }
        return List.copyOf(all);
    }

    // Unequal chances scatter less than equal ones with the same sum (Hoeffding 1956), so the binomial errs on the safe
    // side.
    private static Exceedance judge(String peril, double level, double[] sums, int position, double significance) {
        int policies = (int) TailCounts.policies(sums);
        int observed = (int) TailCounts.observed(sums, position);
        double expected = TailCounts.expected(sums, position);
        BinomialDistribution chance = BinomialDistribution.of(policies, expected / policies);
        double pValue = Math.min(
                1, 2 * Math.min(chance.cumulativeProbability(observed), chance.survivalProbability(observed - 1)));
        boolean matters = observed > MATERIAL_RATIO * expected || MATERIAL_RATIO * observed < expected;
        return new Exceedance(peril, level, policies, observed, expected, pValue, matters && pValue < significance);
    }

    private static void warn(Exceedance line, RatedPeril peril, Notices notices) {
        boolean tooLow = line.observed() > line.expected();
        // A pure premium's one dispersion must give both the chance of a claim and its size, and a few short policies
        // can swamp it.
        String remedy = peril.leadRole() == Role.PURE_PREMIUM
                ? "Model frequency and severity apart"
                : "Try another family than " + peril.lossModel().distribution().name() + " for the severity";
        notices.warn(
                Reason.DOUBTFUL_FAMILY,
                Place.of(peril.name()),
                "The losses contradict the distribution that var and cvar rest on: at the level "
                        + Numerals.exact(line.level()) + ", " + Numerals.amount((double) line.observed()) + " of "
                        + Words.count(line.policies(), "policy") + " (" + percent((double) line.observed(), line)
                        + ") lost more than their own quantile, where "
                        + Numerals.grouped(Numerals.rounded(line.expected(), 2))
                        + " (" + percent(line.expected(), line) + ") should. That quantile is too "
                        + (tooLow ? "low" : "high"),
                remedy + ", or use the quantile principle, which needs no family");
    }

    private static String percent(double count, Exceedance line) {
        return Numerals.rounded(100 * count / (double) line.policies(), 3) + "%";
    }
}
