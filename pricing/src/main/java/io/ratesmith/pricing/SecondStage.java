package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.QuantileCoefficients;
import io.ratesmith.table.Ranks;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a study shows of its quantile regressions. The tariff's own is fitted at hundreds of levels without standard
 * errors, so a few of them are fitted again with those.
 */
final class SecondStage {
    /** The column of θ* among the figures of the risk classes. */
    static final String ADJUSTED_LEVEL = "adjusted_level";

    private static final int MOST_OWN_LEVELS = 36;
    // The round levels that are shown too. Of many θ*, those at these shares of the policies are shown.
    private static final List<Double> SPREAD = List.of(0.1, 0.25, 0.5, 0.75, 0.9);
    // Classes with the same probability of a claim differ in the last digits of it.
    private static final double SAME_LEVEL = 1e-9;
    private static final Set<Reason> OF_ERRORS = Set.of(Reason.DOUBTFUL_ERRORS, Reason.LIMIT);

    private SecondStage() {}

    /** θ* of each policy, if the peril has two stages: 0 where its quantile is 0, and NaN without the cover. */
    static Optional<double[]> adjustedLevels(RatedPeril peril, Predictions premiums) {
        return peril.twoStage()
                .map(stage -> stage.adjustedLevels(
                        premiums.column(PerilClaims.column(Tariff.CLAIM_PROBABILITY, peril.name()))));
    }

    /** The coefficients of each peril that has two stages. */
    static List<QuantileCoefficients> coefficients(
            Study study, Ratesmith ratesmith, Tariff tariff, Table fitted, Predictions premiums) {
        List<QuantileCoefficients> tables = new ArrayList<>();
        study.byPeril().forEach((name, own) -> {
            for (RatedPeril peril : tariff.ratedPerils()) {
                if (peril.name().equals(name) && own.quantileStage().isPresent()) {
                    double[] levels = shown(adjustedLevels(peril, premiums).orElseThrow());
                    tables.add(refit(own.quantileStage().get().spec(), levels, ratesmith, peril, fitted));
                }
            }
        });
        return List.copyOf(tables);
    }

    private static double[] shown(double[] ofPolicy) {
        double[] positive = Arrays.stream(ofPolicy).filter(level -> level > 0).toArray();
        double[] distinct = apart(Ranks.of(positive).values());
        if (distinct.length <= MOST_OWN_LEVELS) {
            return distinct;
        }
        double[] sorted = Vectors.select(positive, Ranks.order(positive));
        return apart(SPREAD.stream()
                .mapToDouble(share -> sorted[(int) (share * sorted.length)])
                .toArray());
    }

    private static double[] apart(double[] rising) {
        return IntStream.range(0, rising.length)
                .filter(i -> i == 0 || rising[i] - rising[i - 1] > SAME_LEVEL)
                .mapToDouble(i -> rising[i])
                .toArray();
    }

    private static QuantileCoefficients refit(
            ModelSpec given, double[] own, Ratesmith ratesmith, RatedPeril peril, Table fitted) {
        ModelSpec lead = peril.lead().provenance().spec();
        Table policies = peril.covered(peril.withOwnClaims(fitted));
        Table claimants = Tariff.claimants(lead, policies);
        Portfolio portfolio = new Portfolio(policies, lead.volume());
        DoubleStream round = SPREAD.stream()
                .mapToDouble(Double::doubleValue)
                .filter(level -> Arrays.stream(own).allMatch(other -> Math.abs(other - level) > SAME_LEVEL));
        ModelSpec spec =
                given.tau(DoubleStream.concat(Arrays.stream(own), round).toArray());
        List<Diagnostic> doubts = new ArrayList<>();
        QuantileModel model;
        try {
            model = ratesmith.fit(spec, claimants, portfolio).as(QuantileModel.class);
        } catch (InputException tooWide) {
            if (tooWide.diagnostic().reason() != Reason.LIMIT) {
                throw tooWide;
            }
            doubts.add(tooWide.diagnostic());
            model = ratesmith.fit(spec.with("se", "none"), claimants, portfolio).as(QuantileModel.class);
        }
        // The study has given the fit's other warnings.
        doubts.addAll(model.diagnostics());
        doubts.removeIf(warning -> !OF_ERRORS.contains(warning.reason()));
        return new QuantileCoefficients(
                peril.name(),
                Arrays.stream(own).boxed().toList(),
                model.fits(),
                model.leastSquares(),
                List.copyOf(doubts));
    }
}
