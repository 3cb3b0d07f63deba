package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.PerilClaims;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.jspecify.annotations.Nullable;

/** What a tariff's models say of some policies, and the premiums that follow under any principle. */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class Risks {
    // A fleet's tail is costly, so even a few hundred policies are shared among the threads.
    private static final int BATCH = 64;
    /** A premium is not below the pure premium for a relative difference this small. */
    private static final double ROUNDING = 1e-12;

    // The search for the loading that reaches a target. Each step may widen it tenfold.
    private static final int MOST_SEARCH_STEPS = 100;
    private static final double LOADING_ACCURACY = 1e-14;

    // The search for the largest loading that has a premium, on the log scale, and the share of it that is advised.
    private static final double LOG_RANGE = 50;
    private static final double LOG_ACCURACY = 1e-3;
    private static final double SAFE_SHARE = 0.999;

    private final Tariff tariff;
    private final Table policies;
    private final Notices notices = Notices.of(false);
    private final Map<String, PerilRisks> perils = new LinkedHashMap<>();
    private final Map<String, double[]> pureByPeril = new LinkedHashMap<>();
    private final double[] pure;
    private final Optional<double[]> quantiles;
    private final Map<Premium, double[]> loaded = new HashMap<>();
    private @Nullable Codes alike;
    private @Nullable BitSet withoutLoss;

    public Risks(Tariff tariff, Table policies, Scoring scoring) {
        this.tariff = tariff;
        this.policies = policies;
        PolicyCheck.report(tariff, policies, notices);
        for (RatingPlan.Section section : tariff.plan().sections()) {
            perils.put(section.peril().name(), PerilRisks.of(section, policies, scoring, notices));
            pureByPeril.put(section.peril().name(), tariff.plan().purePremium(new Columns(tariff.premium()), section));
        }
        pure = pureByPeril.values().stream()
                .reduce((sum, more) -> Vectors.plus(sum, 1, more))
                .orElseThrow();
        quantiles = quantilesOfSum();
    }

    // The quantiles of independent losses do not add. Their distances from the means are joined as standard deviations
    // are.
    private Optional<double[]> quantilesOfSum() {
        if (perils.values().stream().anyMatch(peril -> peril.quantiles().isEmpty())) {
            return Optional.empty();
        } else if (perils.size() == 1) {
            return perils.values().iterator().next().quantiles();
        }
        double[] squares = new double[pure.length];
        perils.forEach((name, peril) -> {
            double[] distances =
                    Vectors.plus(peril.quantiles().orElseThrow(), -1, Objects.requireNonNull(pureByPeril.get(name)));
            Arrays.setAll(squares, row -> squares[row] + distances[row] * Math.abs(distances[row]));
        });
        notices.warn(
                Reason.APPROXIMATION,
                Place.NOWHERE,
                "The quantile of the perils' sum lies as far from its mean as the root of the sum of their squared distances, which is exact only for normal losses",
                "");
        Arrays.setAll(
                squares,
                row -> Math.max(0, pure[row] + Math.copySign(Math.sqrt(Math.abs(squares[row])), squares[row])));
        return Optional.of(squares);
    }

    /** These risks, with the warnings that arose before them. */
    public Risks after(Notices earlier) {
        earlier.diagnostics().forEach(notices::warn);
        return this;
    }

    /** The results under a tariff of the same perils, whose premium rule and terms may have been settled since. */
    public Predictions predictions(Tariff settled) {
        double[] charged = riskPremiums(settled, (step, amounts) -> {});
        boolean isBalanced =
                settled.commercial().filter(terms -> terms.balance() != 1).isPresent();
        int[] negative = rows(row -> pure[row] < 0 || charged[row] < 0);
        if (negative.length > 0) {
            notices.warn(
                    Reason.DOUBTFUL_PREMIUM,
                    policies.at(negative, ""),
                    "the premium is negative for " + Words.count(negative.length, "policy"),
                    "Use the log link, and a loading of at most 1 on a quantile");
        }
        int[] cheap = rows(row -> !isBalanced && charged[row] >= 0 && charged[row] < pure[row] * (1 - ROUNDING));
        if (cheap.length > 0) {
            notices.warn(
                    Reason.DOUBTFUL_PREMIUM,
                    RowPlaces.unnamed(policies, cheap),
                    "The premium is below the pure premium for " + Words.count(cheap.length, "policy")
                            + ", whose quantile is below their mean",
                    "A higher level avoids this");
        }
        settled.commercial()
                .flatMap(Commercial::current)
                .filter(current -> !policies.has(current))
                .ifPresent(current -> notices.warn(
                        Reason.MISSING_COLUMN,
                        Place.of(policies.source().name(), policies.source().name(), current),
                        "there is no column " + Words.quoted(current)
                                + ", so every policy is priced as a new one, without renewal limits",
                        "Add it for renewals, or add it empty"));
        Predictions results = Predictions.of(Tariff.PURE_PREMIUM, pure, notices)
                .with(Tariff.PREMIUM, charged(settled, charged, (step, amounts) -> {}));
        results = settled.commercial().isPresent() ? results.with(Tariff.RISK_PREMIUM, charged) : results;
        for (PerilRisks own : perils.values()) {
            String name = own.peril().name();
            results = results.with(own.peril().column(), Objects.requireNonNull(pureByPeril.get(name)));
            if (own.means().containsKey(Role.INCIDENCE)) {
                results = results.with(PerilClaims.column(Tariff.CLAIM_PROBABILITY, name), own.meansOf(Role.INCIDENCE));
            }
        }
        return quantiles.isPresent() ? results.with(Tariff.QUANTILE, quantiles.get()) : results;
    }

    /** The premiums before expenses under such a tariff. */
    double[] riskPremiums(Tariff settled, BiConsumer<String, double[]> steps) {
        return settled.plan().riskPremium(new Columns(settled.premium()), pure, steps);
    }

    /** What such a tariff charges for some risk premiums. */
    double[] charged(Tariff settled, double[] riskPremiums, BiConsumer<String, double[]> steps) {
        return settled.plan().charged(new Columns(settled.premium()), riskPremiums, steps);
    }

    /** The premiums, or an error that says for whom the principle does not exist. */
    public double[] existingPremiums(Principle principle, double loading, double level) {
        double[] premiums = premiums(principle, loading, level);
        int[] undefined = principle.needsDistribution()
                ? rows(row -> !withoutLoss().get(row) && !Double.isFinite(premiums[row]))
                : new int[0];
        if (undefined.length > 0) {
            throw new InputException(
                    Reason.DOUBTFUL_PREMIUM,
                    policies.at(undefined, ""),
                    "the " + principle.key() + " premium does not exist for " + Words.count(undefined.length, "policy")
                            + ", as E[exp(loading × loss)] is infinite under the fitted distributions",
                    "Use a loading below " + Numerals.rounded(SAFE_SHARE * largestLoading(principle, loading), 3)
                            + ", or give a target");
        }
        return premiums;
    }

    private double[] premiums(Principle principle, double loading, double level) {
        if (principle == Principle.QUANTILE) {
            return Vectors.plus(pure, loading, Vectors.plus(quantiles.orElseThrow(), -1, pure));
        } else if (!principle.needsDistribution()) {
            return Vectors.times(pure, principle == Principle.NET ? 1 : 1 + loading);
        }
        // Finding the policies that are alike costs more than a variance does.
        Codes classes = principle == Principle.STANDARD_DEVIATION || principle == Principle.VARIANCE
                ? new Codes(IntStream.range(0, pure.length).toArray(), pure.length)
                : alike();
        int[] examples = classes.firstRows();
        double[] premiums = new double[examples.length];
        BitSet unknown = withoutLoss();
        try {
            tariff.workers().each((examples.length + BATCH - 1) / BATCH, batch -> {
                for (int i = batch * BATCH; i < Math.min(examples.length, (batch + 1) * BATCH); i++) {
                    premiums[i] =
                            unknown.get(examples[i]) ? Double.NaN : principle.charge(loss(examples[i]), loading, level);
                }
            });
        } catch (InputException lacking) {
            throw lacking.within("the " + principle.key() + " principle");
        }
        return classes.spread(premiums);
    }

    // The policies that lack a number which their mean or their dispersion needs.
    private BitSet withoutLoss() {
        if (withoutLoss == null) {
            BitSet rows = new BitSet();
            Stream.concat(Stream.of(pure), perils.values().stream().flatMap(peril -> peril.further().stream()))
                    .forEach(values ->
                            IntStream.of(rows(row -> Double.isNaN(values[row]))).forEach(rows::set));
            withoutLoss = rows;
        }
        return withoutLoss;
    }

    private Codes alike() {
        if (alike == null) {
            alike = Codes.joint(
                    perils.values().stream()
                            .flatMap(peril -> Stream.concat(peril.means().values().stream(), peril.further().stream()))
                            .map(values -> Column.ofNumbers("", values).codes())
                            .toList(),
                    pure.length);
        }
        return alike;
    }

    private Loss loss(int row) {
        List<YearlyLoss> losses = new ArrayList<>(perils.size());
        for (PerilRisks peril : perils.values()) {
            if (peril.covers(row)) {
                losses.add(peril.loss(row));
            }
        }
        return Loss.sum(losses);
    }

    /** The loading at which Σ premium × exposure is the target. */
    public static double loadingFor(Partitioned<Risks> risks, Principle principle, double level, double target) {
        DoubleUnaryOperator total = loading -> risks.sum(some ->
                some.total(principle, some.premiums(principle, loading, level), some.tariff.exposures(some.policies)));
        double net = risks.sum(some -> some.total(principle, some.pure, some.tariff.exposures(some.policies)));
        double loading = principle.isLinear()
                ? (target - net) / (total.applyAsDouble(1) - net)
                : searchLoading(total, target, net);
        if (!(loading >= 0) || Double.isInfinite(loading)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "no loading of the " + principle.key() + " principle reaches the target of "
                            + Numerals.amount(target) + ", from a pure premium total of " + Numerals.amount(net),
                    target < net
                            ? "Give a target above that total"
                            : "Lower the target, or change the principle or any level");
        }
        return loading;
    }

    // The total rises with the loading until it is infinite, so a finite upper end is found by bisection first.
    private static double searchLoading(DoubleUnaryOperator total, double target, double net) {
        double low = 0;
        double infinite = Double.POSITIVE_INFINITY;
        double high = 1 / net;
        for (int steps = 0; steps < MOST_SEARCH_STEPS && target >= net; steps++) {
            double value = total.applyAsDouble(high);
            if (Double.isFinite(value) && value >= target) {
                return new BrentSolver(LOADING_ACCURACY, 0, 0)
                        .findRoot(loading -> total.applyAsDouble(loading) - target, low, high);
            }
            low = Double.isFinite(value) ? high : low;
            infinite = Double.isFinite(value) ? infinite : high;
            high = Math.min(10 * high, (low + infinite) / 2);
        }
        return Double.NaN;
    }

    private double largestLoading(Principle principle, double tooLarge) {
        double[] ones = Vectors.filled(pure.length, 1);
        double low = Math.log(tooLarge) - LOG_RANGE;
        double high = Math.log(tooLarge);
        while (high - low > LOG_ACCURACY) {
            double middle = (low + high) / 2;
            boolean exists = Double.isFinite(total(principle, premiums(principle, Math.exp(middle), Double.NaN), ones));
            low = exists ? middle : low;
            high = exists ? high : middle;
        }
        return Math.exp(low);
    }

    private double total(Principle principle, double[] premiums, double[] exposures) {
        BitSet unknown = principle.needsDistribution() ? withoutLoss() : new BitSet();
        return IntStream.range(0, pure.length)
                .filter(row -> !unknown.get(row))
                .filter(row -> !Double.isNaN(
                        pure[row] + quantiles.map(values -> values[row]).orElse(0.0)))
                .mapToDouble(row -> premiums[row] * exposures[row])
                .sum();
    }

    private int[] rows(IntPredicate test) {
        return IntStream.range(0, pure.length).filter(test).toArray();
    }

    /** The plan's arithmetic on these policies' means. */
    private final class Columns extends ColumnArithmetic {
        private final Premium premium;

        Columns(Premium premium) {
            super(policies);
            this.premium = premium;
        }

        // A model's own prediction has the share that is at risk in it already.
        @Override
        public double[] mean(RatingPlan.Part part) {
            return part.further().isPresent()
                    ? constant(1)
                    : Objects.requireNonNull(perils.get(part.peril())).meansOf(part.role());
        }

        // The commercial terms are tried many times over on one set of loads, which can be costly.
        @Override
        public double[] withRiskLoad(double[] purePremiums) {
            return loaded.computeIfAbsent(premium, rule -> rule.charge(Risks.this));
        }
    }
}
