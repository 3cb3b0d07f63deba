package io.ratesmith.pricing;

import io.ratesmith.internal.Internal;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.price.Judgement;
import io.ratesmith.pricing.results.PerilTotals;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
        List<PerilTotals> perils = byPeril(tariff, policies, premiums, scoring);
        double[] charged = premiums.column(Tariff.PREMIUM);
        double[] exposures = tariff.exposures(policies);
        int[] priced = IntStream.range(0, charged.length)
                .filter(row -> !Double.isNaN(charged[row]))
                .toArray();
        return new Totals(
                sum(priced, row -> exposures[row]),
                perils.stream().mapToDouble(PerilTotals::actual).sum(),
                perils.stream().mapToDouble(PerilTotals::modelled).sum(),
                sum(priced, row -> charged[row] * exposures[row]));
    }

    /** The same for each peril. The policies have their own values of any control variables. */
    @Internal
    public static List<PerilTotals> byPeril(Tariff tariff, Table policies, Predictions premiums, Scoring scoring) {
        double[] charged = premiums.column(Tariff.PREMIUM);
        double[] exposures = tariff.exposures(policies);
        Tariff fitted = tariff.withEach(peril -> peril.with(Judgement.NONE));
        boolean isJudged = tariff.ratedPerils().stream()
                .anyMatch(peril -> !peril.judgement().isEmpty());
        Predictions asFitted = isJudged
                ? fitted.with(Optional.empty())
                        .with(Premium.NET)
                        .onPreparedRows()
                        .predict(policies, scoring)
                : premiums;
        List<PerilTotals> totals = new ArrayList<>();
        for (RatedPeril peril : tariff.ratedPerils()) {
            double[] pure = premiums.column(peril.column());
            double[] means = asFitted.column(peril.column());
            double[] years = peril.with(Judgement.NONE).equivalentYears(policies, scoring);
            double[] losses = actual(peril.lossModel().provenance().spec(), peril.withOwnClaims(policies));
            int[] priced = Arrays.stream(peril.coveredRows(policies))
                    .filter(row -> !Double.isNaN(charged[row]))
                    .toArray();
            int[] known = Arrays.stream(priced)
                    .filter(row -> !Double.isNaN(means[row] * years[row]))
                    .toArray();
            totals.add(new PerilTotals(
                    peril.name(),
                    peril.baseRate(),
                    sum(priced, row -> exposures[row]),
                    sum(known, row -> losses[row]),
                    sum(known, row -> means[row] * years[row]) / peril.factor(),
                    peril.scale().excess(),
                    sum(priced, row -> pure[row] * exposures[row])));
        }
        return totals;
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
