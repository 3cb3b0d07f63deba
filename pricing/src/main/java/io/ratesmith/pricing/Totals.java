package io.ratesmith.pricing;

import io.ratesmith.internal.Internal;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A tariff against the experience that it was fitted on, over the policies that have a premium.
 *
 * @param exposure their exposure
 * @param actual their loss, after any cap
 * @param modelled what the models expect of that loss
 * @param premium what they would pay pro rata, with any spread excess and loading
 */
public record Totals(double exposure, double actual, double modelled, double premium) {
    /** The totals of some policies under a tariff. */
    @Internal
    public static Totals of(Tariff tariff, Table policies, Predictions premiums, Scoring scoring) {
        double[] pure = premiums.column(Tariff.PURE_PREMIUM);
        double[] charged = premiums.column(Tariff.PREMIUM);
        double[] years = tariff.equivalentYears(policies, scoring);
        double[] exposures = tariff.exposures(policies);
        double[] losses = actual(tariff.lossModel().provenance().spec(), policies);
        int[] priced = IntStream.range(0, pure.length)
                .filter(row -> !Double.isNaN(charged[row] * years[row]))
                .toArray();
        return new Totals(
                sum(priced, row -> exposures[row]),
                sum(priced, row -> losses[row]),
                sum(priced, row -> pure[row] * years[row]) / tariff.factor(),
                sum(priced, row -> charged[row] * exposures[row]));
    }

    /** The response of each row as a total; 0 where it is not a number. */
    @Internal
    public static double[] actual(ModelSpec spec, Table policies) {
        double[] totals = spec.formula().response().evaluate(policies).numbers();
        double[] weights = new Portfolio(policies, spec.column("weights")).volumes();
        Arrays.setAll(totals, row -> Double.isFinite(totals[row]) ? totals[row] * weights[row] : 0);
        return totals;
    }

    private static double sum(int[] rows, IntToDoubleFunction value) {
        return Arrays.stream(rows).mapToDouble(value).sum();
    }

    /** The totals of these policies and of others. */
    @Internal
    public Totals plus(Totals other) {
        return new Totals(
                exposure + other.exposure, actual + other.actual, modelled + other.modelled, premium + other.premium);
    }
}
