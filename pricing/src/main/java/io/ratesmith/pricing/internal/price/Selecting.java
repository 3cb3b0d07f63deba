package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Totals;
import io.ratesmith.pricing.internal.judging.Assessment;
import io.ratesmith.pricing.results.Selections;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Puts a study's overrides into its tariff, and measures what they cost. */
public final class Selecting {
    private Selecting() {}

    /** A tariff of pure premiums with some overrides. Each peril keeps its total over the policies. */
    public static Tariff apply(Tariff fitted, List<RateOverride.Entry> entries, Table policies, Scoring scoring) {
        if (entries.isEmpty()) {
            return fitted;
        }
        List<String> names = fitted.ratedPerils().stream().map(RatedPeril::name).toList();
        for (RateOverride.Entry entry : entries) {
            if (!names.contains(entry.peril()) && !(entry.peril().isEmpty() && names.size() == 1)) {
                throw new InputException(
                        Reason.UNKNOWN_NAME,
                        entry.place(),
                        entry.peril().isEmpty()
                                ? "the override names no peril"
                                : "there is no peril " + Words.quoted(entry.peril()),
                        names.contains("") ? "Leave peril out" : Words.choices(entry.peril(), names));
            }
        }
        Tariff unscaled = fitted.withEach(peril -> {
            List<RateOverride.Entry> own = entries.stream()
                    .filter(entry -> names.size() == 1 || entry.peril().equals(peril.name()))
                    .toList();
            if (own.isEmpty()) {
                return peril;
            }
            List<RateOverride.Entry> changing = Overrides.changing(peril, own);
            IdleOverrides.refuse(peril, own);
            return peril.with(peril.judgement().withOverrides(changing, 1));
        });
        Predictions before = fitted.predict(policies, scoring);
        Predictions after = unscaled.predict(policies, scoring);
        double[] exposures = fitted.exposures(policies);
        return unscaled.withEach(peril -> peril.judgement().overrides().isEmpty()
                ? peril
                : peril.with(peril.judgement()
                        .withOverrides(
                                peril.judgement().overrides(),
                                total(before.column(peril.column()), exposures)
                                        / total(after.column(peril.column()), exposures))));
    }

    private static double total(double[] rates, double[] exposures) {
        return IntStream.range(0, rates.length)
                .mapToDouble(row -> rates[row] * exposures[row])
                .filter(Double::isFinite)
                .sum();
    }

    /** What the overrides of each peril cost on some rows. */
    public static List<Selections> costs(Tariff tariff, Table rows, Scoring scoring) {
        List<RatedPeril> overridden = tariff.ratedPerils().stream()
                .filter(peril -> !peril.judgement().overrides().isEmpty())
                .toList();
        if (overridden.isEmpty()) {
            return List.of();
        }
        Tariff pure = tariff.with(Optional.empty()).with(Premium.NET);
        Predictions selected = pure.predict(rows, scoring);
        Predictions fitted = pure.withEach(peril -> peril.with(peril.judgement().withOverrides(List.of(), 1)))
                .predict(rows, scoring);
        List<Selections> all = new ArrayList<>();
        for (RatedPeril peril : overridden) {
            double[] ofFit = fitted.column(peril.column());
            double[] exposures = peril.exposures(rows);
            int[] usable = Arrays.stream(peril.coveredRows(rows))
                    .filter(row -> exposures[row] > 0 && ofFit[row] > 0)
                    .toArray();
            Experience experience = new Experience(
                    Vectors.select(exposures, usable),
                    Vectors.select(
                            Totals.actual(peril.lossModel().provenance().spec(), peril.withOwnClaims(rows)), usable));
            double[] before = Vectors.select(ofFit, usable);
            double[] after = Vectors.select(selected.column(peril.column()), usable);
            List<Selections.Line> lines = RateTables.of(peril).stream()
                    .filter(rate -> rate.details().containsKey(Rate.FITTED))
                    .map(rate -> new Selections.Line(
                            rate.term(),
                            rate.level(),
                            rate.volume(),
                            rate.details().getOrDefault(Rate.FITTED, Double.NaN),
                            rate.relativity(),
                            rate.why()))
                    .toList();
            all.add(new Selections(
                    peril.name(),
                    peril.judgement().keep(),
                    experience.deviance(before),
                    experience.deviance(after),
                    experience.gini(before),
                    experience.gini(after),
                    lines));
        }
        return List.copyOf(all);
    }

    private record Experience(double[] exposures, double[] losses) {
        // At the power 1.5 the unit deviance is 4(√y - √μ)²/√μ. A net recovery counts as no loss.
        double deviance(double[] rates) {
            double scale = Vectors.sum(losses) / Vectors.dot(rates, exposures);
            double sum = 0;
            for (int row = 0; row < rates.length; row++) {
                double root = Math.sqrt(scale * rates[row]);
                double gap = Math.sqrt(Math.max(0, losses[row]) / exposures[row]) - root;
                sum += exposures[row] * 4 * gap * gap / root;
            }
            return sum;
        }

        double gini(double[] rates) {
            return Assessment.gini(rates, exposures, losses);
        }
    }
}
