package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.table.Table;

/**
 * Counts the policies whose loss lay above their own quantile, and how many should have. The counts are one array, which
 * a cluster can add up: the policies, and then for each level the observed and the expected number.
 *
 * <p>A loss x above 0 exceeds the quantile at θ exactly if P(S &gt; x) &lt; 1 - θ, so no quantile need be solved for. A
 * policy whose chance of any loss is below 1 - θ has the quantile 0, and exceeds it with that smaller chance.
 */
final class TailCounts {
    private TailCounts() {}

    /** The sums over the policies that the peril's first model was fitted on. */
    static double[] of(RatedPeril peril, Table policies, double[] levels) {
        Table own = peril.withOwnClaims(policies);
        Table rows = peril.lead()
                .provenance()
                .spec()
                .option("where")
                .map(where -> own.select(Condition.parse(where).passing(own, Notices.of(false))))
                .orElse(own);
        LossChances chances = LossChances.of(peril, rows);
        double[] sums = new double[1 + 2 * levels.length];
        for (int row = 0; row < rows.rowCount(); row++) {
            if (Double.isNaN(chances.ofAnyLoss()[row] + chances.ofMore()[row])) {
                continue;
            }
            sums[0]++;
            for (int i = 0; i < levels.length; i++) {
                sums[1 + 2 * i] += chances.ofMore()[row] < 1 - levels[i] ? 1 : 0;
                sums[2 + 2 * i] += Math.min(1 - levels[i], chances.ofAnyLoss()[row]);
            }
        }
        return sums;
    }

    static double policies(double[] sums) {
        return sums[0];
    }

    static double observed(double[] sums, int level) {
        return sums[1 + 2 * level];
    }

    static double expected(double[] sums, int level) {
        return sums[2 + 2 * level];
    }
}
