package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.pricing.results.TailExcess;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A study that spreads a tail's excess. That comes from R, through distribution.R; a flat tariff is cost over exposure. */
class TailExcessTest {
    private static final Map<Role, ModelSpec> FLAT = Map.of(
            Role.FREQUENCY, ModelSpec.of("claim_count ~ 1").family("poisson").exposure("1"),
            Role.SEVERITY, ModelSpec.of("claim_amount ~ 1").family("gamma").exposure("claim_count"));
    private static final Node HEAVY = reference("heavy");
    private static final double[] PAID = HEAVY.get("x").asNumbers();
    private static final double CAP = HEAVY.get("cap").asNumber();
    private static final double THRESHOLD = HEAVY.get("threshold").asNumber();
    private static final double FROM_TAIL = HEAVY.get("from_tail").asNumber();
    private static final double OBSERVED = HEAVY.get("observed").asNumber();
    private static final double CAPPED = Vectors.sum(PAID) - OBSERVED;
    private static final int POLICY_COUNT = 1000;
    private static final Table POLICIES = Table.of(ids(POLICY_COUNT));
    private static final Claims JOIN = Claims.of(List.of("id"), "paid");
    private static final Claims WITH_TAIL = JOIN.cappedAt(CAP).spreadingExcessFromTail(THRESHOLD);

    private static Node reference(String name) {
        return Fixtures.named(Fixtures.json("distribution.json").get("tails"), name);
    }

    private static Column ids(int count) {
        return Column.ofNumbers("id", IntStream.range(0, count).asDoubleStream().toArray());
    }

    private static Table claims(double[] paid) {
        return Table.of(ids(paid.length), Column.ofNumbers("paid", paid));
    }

    private static double[] paidAnd(double... more) {
        return DoubleStream.concat(Arrays.stream(PAID), Arrays.stream(more)).toArray();
    }

    private static Analysis priced(Claims settings, double[] paid) {
        return Study.of(FLAT).claims(settings).price(RATESMITH, POLICIES, claims(paid));
    }

    private static double step(Analysis analysis, String name) {
        double reached = analysis.bridge().get(0).amount();
        for (Bridge step : analysis.bridge()) {
            if (step.isTotal()) {
                assertClose(step.amount(), reached, 1e-9);
            } else {
                reached += step.amount();
            }
        }
        return analysis.bridge().stream()
                .filter(step -> step.step().startsWith(name))
                .mapToDouble(Bridge::amount)
                .sum();
    }

    @Test
    void theTailsExcessIsSpreadAndHasItsOwnStep() {
        Analysis analysis = priced(WITH_TAIL, PAID);
        assertClose(analysis.premiums().values()[0], (CAPPED + FROM_TAIL) / POLICY_COUNT, 1e-7);
        assertClose(step(analysis, "spread of the excess"), OBSERVED, 1e-7);
        assertClose(step(analysis, "excess from the tail"), FROM_TAIL - OBSERVED, 1e-4);
        TailExcess tail = analysis.tails().get(0);
        assertClose(
                new double[] {tail.cappedCost(), tail.observed(), tail.fromTail(), tail.stdError()},
                new double[] {
                    CAPPED, OBSERVED, FROM_TAIL, HEAVY.get("std_error").asNumber()
                },
                1e-4);
        assertThat(analysis.warnings()).anyMatch(warning -> warning.contains("in place of the"));

        Analysis plain = priced(JOIN.cappedAt(CAP).spreadingExcess(), PAID);
        assertThat(analysis.records().reconciliation())
                .isEqualTo(plain.records().reconciliation());
        assertThat(plain.summary().find("tails")).isEmpty();
        assertThat(plain.tariff().save().toString()).doesNotContain("tail");
    }

    @Test
    void aSavedTariffPricesAlikeAndIsJudgedOnFewClaims() {
        Analysis analysis = priced(WITH_TAIL, PAID);
        Tariff tariff = Tariff.load(RATESMITH, analysis.tariff().save());
        assertClose(tariff.predict(POLICIES).values(), analysis.premiums().values(), 1e-12);
        Table later = tariff.withClaims(POLICIES, claims(new double[] {100, 2 * CAP}), Notices.of(false));
        assertThat(Validation.of(tariff, later).result().total().actual()).isEqualTo(100 + CAP);
    }

    @Test
    void aCapThatNoClaimReachesStillCostsSomething() {
        Analysis analysis = priced(WITH_TAIL.cappedAt(1e6), PAID);
        double shape = HEAVY.get("shape").asNumber();
        double scale = HEAVY.get("scale").asNumber();
        // The integral of the survival function above the cap.
        double expected = HEAVY.get("count").asNumber()
                * scale
                / (1 - shape)
                * Math.pow(1 + shape * (1e6 - THRESHOLD) / scale, 1 - 1 / shape);
        assertClose(step(analysis, "excess from the tail"), expected, 1e-4);
    }

    @Test
    void recoveriesAreSpreadBesideIt() {
        Analysis analysis = priced(WITH_TAIL.nil(Claims.Nil.SPREAD), paidAnd(-5000));
        assertClose(analysis.premiums().values()[0], (CAPPED + FROM_TAIL - 5000) / POLICY_COUNT, 1e-7);
        assertClose(step(analysis, "spread of the excess"), OBSERVED - 5000, 1e-7);
    }

    @Test
    void theWarningsFactorIsThatOnThePremiums() {
        double recovery = -CAPPED / 2;
        double factor = (CAPPED + FROM_TAIL + recovery) / (CAPPED + OBSERVED + recovery);
        assertThat(priced(WITH_TAIL.nil(Claims.Nil.SPREAD), paidAnd(recovery)).warnings())
                .anyMatch(warning -> warning.contains("the pure premiums by " + Numerals.rounded(factor, 4)));
    }

    // The quantiles of a tail with the shape 0.95 and the scale 1,000. Its cost above a cap c is in proportion to
    // (1 + 0.95(c - 1,000)/1,000)^(1 - 1/0.95), which falls to 72% from 5,000 to 2,500,000.
    @Test
    void aTailThatIsNearlyWithoutAMeanIsRefused() {
        double[] paid = IntStream.range(0, POLICY_COUNT)
                .mapToDouble(i -> 1000 + 1000 * (Math.pow((i + 0.5) / POLICY_COUNT, -0.95) - 1) / 0.95)
                .toArray();
        assertThatThrownBy(() -> priced(JOIN.cappedAt(5000).spreadingExcessFromTail(1000), paid))
                .isInstanceOf(InputException.class)
                .hasMessageFindingMatch("too near an infinite mean.* 7[12]% lies above 2,500,000 a claim");
    }

    @Test
    void heldOutClaimsStayOutOfTheTail() {
        Analysis analysis = Study.of(FLAT)
                .claims(WITH_TAIL)
                .holdout(Holdout.where("id >= 300 & id < 500"))
                .price(RATESMITH, POLICIES, claims(paidAnd(1e6, 2e6)));
        assertClose(analysis.premiums().values()[0], (CAPPED + FROM_TAIL) / 800, 1e-7);
        assertClose(step(analysis, "excess from the tail"), (FROM_TAIL - OBSERVED) * POLICY_COUNT / 800, 1e-4);
    }

    @Test
    void theTailIsOfDevelopedAmounts() {
        Claims developed = WITH_TAIL.derive("on", "\"2024-06-01\"").dated("on").developedBy(Map.of(2024, 2.0));
        assertClose(priced(developed, Vectors.times(PAID, 0.5)).tails().get(0).fromTail(), FROM_TAIL, 1e-5);
    }

    // A policy with two claims of one average counts as those two claims do.
    @Test
    void claimsInColumnsCountAtTheirAverage() {
        double[] counts = IntStream.range(0, PAID.length)
                .mapToDouble(row -> row < 100 ? 2 : 1)
                .toArray();
        double[] totals = IntStream.range(0, PAID.length)
                .mapToDouble(row -> counts[row] * PAID[row])
                .toArray();
        Analysis inColumns = Study.of(FLAT)
                .claims(Claims.ofColumns("n", "paid").cappedAt(CAP).spreadingExcessFromTail(THRESHOLD))
                .price(RATESMITH, claims(totals).with(Column.ofNumbers("n", counts)));
        Analysis inRows = priced(WITH_TAIL, paidAnd(Arrays.copyOf(PAID, 100)));
        assertClose(inColumns.tails().get(0).fromTail(), inRows.tails().get(0).fromTail(), 1e-7);
    }

    @Test
    void eachPerilHasItsOwn() {
        Peril large = Peril.of("large", FLAT)
                .claims(claims -> claims.where("id < 300").cappedAt(CAP).spreadingExcessFromTail(THRESHOLD));
        Peril small = Peril.of("small", FLAT)
                .claims(claims -> claims.where("id >= 300").cappedAt(150).spreadingExcess());
        Analysis analysis = Study.ofPerils(List.of(small, large))
                .claims(JOIN)
                .price(RATESMITH, POLICIES, claims(paidAnd(100, 200, 120)));
        assertThat(analysis.tails()).extracting(TailExcess::peril).containsExactly("large");
        assertClose(analysis.premiums().values()[0], (CAPPED + FROM_TAIL + 420) / POLICY_COUNT, 1e-7);
        assertClose(step(analysis, "spread of the excess"), OBSERVED + 50, 1e-7);
    }

    @Test
    void whatGivesNoSoundCostIsRefused() {
        assertThatThrownBy(() ->
                        priced(WITH_TAIL, reference("without a mean").get("x").asNumbers()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("its mean is infinite");
        assertThatThrownBy(() -> priced(WITH_TAIL.cappedAt(900), PAID)).hasMessageContaining("above the cap of 900");
        assertThatThrownBy(() -> priced(JOIN.spreadingExcessFromTail(1000), PAID))
                .hasMessageContaining("have no cap");
        assertThatThrownBy(() -> JOIN.spreadingExcessFromTail(0)).hasMessageContaining("above 0");
        assertThatThrownBy(() -> priced(WITH_TAIL, Vectors.filled(40, 5000))).hasMessageContaining("have no tail");
        assertThatThrownBy(() -> priced(WITH_TAIL, Arrays.copyOf(PAID, 20))).hasMessageContaining("not so many claims");
        assertThatThrownBy(() -> Study.of(FLAT).claims(WITH_TAIL).requirePartitionable())
                .hasMessageContaining("claims: tail_threshold");

        double thirtieth = Arrays.stream(PAID).sorted().toArray()[PAID.length - 30];
        assertThatThrownBy(() -> priced(WITH_TAIL.spreadingExcessFromTail(thirtieth), PAID))
                .hasMessageContaining("has 29 above it. Give one below " + thirtieth);
        assertThat(priced(WITH_TAIL.spreadingExcessFromTail(thirtieth - 0.01), PAID)
                        .tails())
                .hasSize(1);
    }
}
