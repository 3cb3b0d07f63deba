package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.internal.numbers.Vectors;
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
import java.util.Objects;

/**
 * Where each policy's loss from one peril lies in its fitted distribution. That is the distribution of its own exposure:
 * three months' loss is not set against a year's. Both chances are NaN for a policy that lacks the cover, the exposure or
 * the loss, and under families that have no tail.
 *
 * @param ofAnyLoss P(S &gt; 0)
 * @param ofMore P(S &gt; the policy's loss); 1 for a policy without a loss, which exceeds no quantile
 */
public record LossChances(double[] ofAnyLoss, double[] ofMore) {
    private static final Scoring SCORING = Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE);

    /** The chances of each row of a table, under the peril's models with any controls, but without overrides. */
    public static LossChances of(RatedPeril peril, Table policies) {
        int count = policies.rowCount();
        LossChances chances = new LossChances(Vectors.filled(count, Double.NaN), Vectors.filled(count, Double.NaN));
        int[] covered = peril.coveredRows(policies);
        if (covered.length > 0 && hasTail(peril)) {
            Table rows = peril.covered(peril.withOwnClaims(policies));
            RowLaws lead = new RowLaws(controlled(peril, peril.leadRole()), rows, SCORING, Notices.of(false));
            if (peril.leadRole() == Role.PURE_PREMIUM) {
                chances.setAmounts(lead, covered);
            } else {
                chances.setCompounds(lead, controlled(peril, Role.SEVERITY), rows, covered);
            }
        }
        return chances;
    }

    /** One of a peril's models as it prices, so without reading a control variable, but before any override. */
    static MeanModel controlled(RatedPeril peril, Role role) {
        return Objects.requireNonNull(
                peril.judgement().controlled(peril.models()).get(role));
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

    private void setAmounts(RowLaws rows, int[] places) {
        for (int row : rows.usable()) {
            RowLaw law = rows.law(row);
            double loss = rows.average(row);
            ofAnyLoss[places[row]] = 1 - law.probabilityOfZero();
            ofMore[places[row]] = loss > 0 ? law.tail().orElseThrow().probability(loss) : 1;
        }
    }

    private void setCompounds(RowLaws counts, MeanModel severity, Table rows, int[] places) {
        double[] losses = Totals.actual(severity.provenance().spec(), rows);
        double[] stated =
                severity.provenance().spec().formula().response().evaluate(rows).numbers();
        Scoring perClaim = SCORING.with(Scoring.Setting.PER_UNIT);
        double[] sizes = severity.predict(rows, perClaim).values();
        List<RowFamily> families = severity.rowFamilies(rows, perClaim);
        for (int row : counts.usable()) {
            // A policy without a claim need not state its loss.
            boolean isKnown = counts.average(row) == 0 || !Double.isNaN(stated[row]);
            if (isKnown && sizes[row] > 0) {
                RowLaw count = counts.law(row);
                YearlyLoss.Law size = new YearlyLoss.Law(
                        families.get(row).distribution(),
                        sizes[row],
                        families.get(row).dispersion());
                // A family of amounts may itself be 0, as the Tweedie.
                boolean mayBeNil = size.distribution().support().contains(0);
                ofAnyLoss[places[row]] = mayBeNil ? above(0, count, size) : 1 - count.probabilityOfZero();
                ofMore[places[row]] = losses[row] > 0 ? above(losses[row], count, size) : 1;
            }
        }
    }

    private static double above(double loss, RowLaw count, YearlyLoss.Law size) {
        double variance = count.weight() * count.dispersion() * count.family().variance(count.mean());
        CountTable table = CountTable.of(count.weight() * count.mean(), variance, count::logProbability);
        return new CompoundTail(table, size.mean(), size::tailOfSum).probability(loss);
    }
}
