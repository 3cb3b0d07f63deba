package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.tails.CompoundTail;
import io.ratesmith.internal.tails.CountTable;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Totals;
import io.ratesmith.pricing.internal.checks.RowLaw;
import io.ratesmith.pricing.internal.checks.RowLaws;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Counts the policies whose loss lay above their own quantile, and how many should have.
 *
 * <p>Each policy has the distribution of its own exposure: three months' loss is not set against a year's quantile. A
 * loss x above 0 exceeds the quantile at θ exactly if P(S &gt; x) &lt; 1 - θ, so no quantile need be solved for. A policy
 * whose chance of any loss is below 1 - θ has the quantile 0, and exceeds it with that smaller chance.
 */
final class TailCounts {
    private static final Scoring SCORING = Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE);

    private final double[] levels;
    // The policies, and then for each level the observed and the expected number.
    private final double[] sums;

    private TailCounts(double[] levels) {
        this.levels = levels;
        this.sums = new double[1 + 2 * levels.length];
    }

    /** The sums over some policies. They are 0 for families that have no tail, which pricing refuses. */
    static double[] of(RatedPeril peril, Table policies, double[] levels) {
        Table covered = peril.covered(peril.withOwnClaims(policies));
        Table rows = peril.lead()
                .provenance()
                .spec()
                .option("where")
                .map(where -> covered.select(Condition.parse(where).passing(covered, Notices.of(false))))
                .orElse(covered);
        TailCounts counts = new TailCounts(levels);
        if (rows.rowCount() > 0 && hasTail(peril)) {
            RowLaws lead = new RowLaws(peril.lead(), rows, SCORING, Notices.of(false));
            if (peril.leadRole() == Role.PURE_PREMIUM) {
                counts.addAmounts(lead);
            } else {
                counts.addCompounds(lead, peril.lossModel(), rows);
            }
        }
        return counts.sums;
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

    private static boolean hasTail(RatedPeril peril) {
        MeanModel loss = peril.lossModel();
        double dispersion = loss.statistics().dispersion();
        return (peril.leadRole() == Role.PURE_PREMIUM
                        || peril.lead().distribution().isCount())
                && dispersion > 0
                && loss.distribution()
                        .tail(loss.statistics().flatRate(), dispersion)
                        .isPresent();
    }

    private void addAmounts(RowLaws rows) {
        for (int row : rows.usable()) {
            RowLaw law = rows.law(row);
            double loss = rows.average(row);
            add(1 - law.probabilityOfZero(), loss > 0 ? law.tail().orElseThrow().probability(loss) : 1);
        }
    }

    private void addCompounds(RowLaws counts, MeanModel severity, Table rows) {
        double[] losses = Totals.actual(severity.provenance().spec(), rows);
        Scoring perClaim = SCORING.with(Scoring.Setting.PER_UNIT);
        double[] sizes = severity.predict(rows, perClaim).values();
        List<RowFamily> families = severity.rowFamilies(rows, perClaim);
        for (int row :
                IntStream.of(counts.usable()).filter(one -> sizes[one] > 0).toArray()) {
            RowLaw count = counts.law(row);
            YearlyLoss.Law size = new YearlyLoss.Law(
                    families.get(row).distribution(),
                    sizes[row],
                    families.get(row).dispersion());
            // A family of amounts may itself be 0, as the Tweedie.
            boolean mayBeNil = size.distribution().support().contains(0);
            add(
                    mayBeNil ? above(0, count, size) : 1 - count.probabilityOfZero(),
                    losses[row] > 0 ? above(losses[row], count, size) : 1);
        }
    }

    private static double above(double loss, RowLaw count, YearlyLoss.Law size) {
        double variance = count.weight() * count.dispersion() * count.family().variance(count.mean());
        CountTable table = CountTable.of(count.weight() * count.mean(), variance, count::logProbability);
        return new CompoundTail(table, size.mean(), size::tailOfSum).probability(loss);
    }

    private void add(double chanceOfLoss, double chanceOfMore) {
        sums[0]++;
        for (int i = 0; i < levels.length; i++) {
            sums[1 + 2 * i] += chanceOfMore < 1 - levels[i] ? 1 : 0;
            sums[2 + 2 * i] += Math.min(1 - levels[i], chanceOfLoss);
        }
    }
}
