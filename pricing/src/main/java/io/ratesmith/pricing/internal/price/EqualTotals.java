package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Prices one portfolio under any principle, at the loading that brings one and the same total. */
public final class EqualTotals {
    /** Without any load all principles agree, so a tariff that has none is compared at this one. */
    private static final double DEFAULT_LOAD = 0.1;
    // A total this near the pure premium has no load.
    private static final double ROUNDING = 1e-9;

    private final Risks risks;
    private final boolean hasQuantiles;
    private final double[] pure;
    private final double[] exposures;
    // The policies that every principle can price. Totals are over these.
    private final int[] priced;
    private final double level;
    private final double total;

    /** The premiums of each policy under one principle, with NaN for one that is not in the total. */
    public record Loaded(double loading, double[] premiums) {}

    /** The policies have their rated columns, and {@code premiums} are theirs under the tariff. */
    public EqualTotals(
            Tariff tariff, Table policies, Predictions premiums, Scoring scoring, double level, OptionalDouble given) {
        this.risks = new Risks(tariff, policies, scoring);
        this.hasQuantiles = premiums.names().contains(Tariff.QUANTILE);
        this.pure = premiums.column(Tariff.PURE_PREMIUM);
        this.exposures = tariff.exposures(policies);
        double[] quantiles = hasQuantiles ? premiums.column(Tariff.QUANTILE) : pure;
        this.priced = IntStream.range(0, pure.length)
                .filter(row -> !Double.isNaN(pure[row] + quantiles[row]))
                .toArray();
        this.level = level;
        double net = sum(pure);
        double own = sum(premiums.column(tariff.commercial().isPresent() ? Tariff.RISK_PREMIUM : Tariff.PREMIUM));
        this.total = given.orElse(own > net * (1 + ROUNDING) ? own : net * (1 + DEFAULT_LOAD));
        if (given.isPresent() && !(total > net)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the principles cannot be loaded to a total of " + Numerals.amount(total)
                            + ", as the pure premium alone brings " + Numerals.amount(net),
                    "Give principles a total above that, or none");
        }
    }

    /** The total of the pure premium. */
    public double purePremium() {
        return sum(pure);
    }

    /** The total under every principle. */
    public double total() {
        return total;
    }

    /**
     * The premiums under one principle.
     *
     * @throws InputException if it does not exist, or cannot reach the total
     */
    public Loaded under(Principle principle) {
        if (principle == Principle.QUANTILE && !hasQuantiles) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "the quantile principle needs a two-stage model",
                    "Give the study, or each of its perils, an incidence, a severity and a quantile model");
        }
        Loaded loaded = principle.isLinear() ? linear(principle) : searched(principle);
        long negative =
                IntStream.of(priced).filter(row -> loaded.premiums[row] < 0).count();
        if (negative > 0) {
            throw new InputException(
                    Reason.DOUBTFUL_PREMIUM,
                    "at the loading of " + Numerals.rounded(loaded.loading, 4)
                            + " that the total needs, the " + principle.key() + " principle would charge "
                            + Words.count(negative, "policy")
                            + " less than nothing",
                    "Give a higher level, or a lower total");
        }
        double[] premiums = Vectors.filled(pure.length, Double.NaN);
        Arrays.stream(priced).forEach(row -> premiums[row] = loaded.premiums[row]);
        return new Loaded(loaded.loading, premiums);
    }

    // E + α·margin needs the margins once, which matters for the costly tails.
    private Loaded linear(Principle principle) {
        double[] margins = Vectors.plus(risks.existingPremiums(principle, 1, level), -1, pure);
        if (!(sum(margins) > 0)) {
            throw new InputException(
                    Reason.DOUBTFUL_PREMIUM,
                    "the " + principle.key() + " premium at the loading 1 adds up to "
                            + Numerals.amount(sum(margins) + sum(pure))
                            + ", which is no more than the pure premium, so no loading raises the total",
                    "Give a higher level");
        }
        double loading = (total - sum(pure)) / sum(margins);
        return new Loaded(loading, Vectors.plus(pure, loading, margins));
    }

    private Loaded searched(Principle principle) {
        double loading = Risks.loadingFor(Partitioned.of(risks), principle, level, total);
        return new Loaded(loading, risks.existingPremiums(principle, loading, level));
    }

    private double sum(double[] perUnit) {
        return IntStream.of(priced)
                .mapToDouble(row -> perUnit[row] * exposures[row])
                .sum();
    }
}
