package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The steps from raw records to the rows that are modelled. The expected values are counted by hand. */
class RecordsTest {
    private static final Study PLAIN = Study.of(Map.of(
            Role.FREQUENCY, ModelSpec.of("claim_count ~ 1").family("poisson").exposure("exposure"),
            Role.SEVERITY, ModelSpec.of("claim_amount ~ 1").family("gamma").exposure("claim_count")));
    private static final CoverPeriod PERIOD = CoverPeriod.of("from", "to");
    private static final Claims DATED =
            Claims.of(Map.of("id", "POLICY"), "paid").dated("on");
    private static final Table ONE_CLAIM = claims("A,2024-03-01,100");

    private static Table policies(String... rows) {
        return Csv.of(
                "p.csv", Stream.concat(Stream.of("id,from,to"), Stream.of(rows)).toArray(String[]::new));
    }

    private static Table claims(String... rows) {
        return Csv.of(
                "k.csv",
                Stream.concat(Stream.of("POLICY,on,paid"), Stream.of(rows)).toArray(String[]::new));
    }

    private static Study dated(CoverPeriod period) {
        return PLAIN.period(period).claims(DATED);
    }

    private static double[] column(Records records, String name) {
        return records.policies().column(name).numbers();
    }

    private static Reconciliation.Line line(Records records, String code) {
        return records.reconciliation().lines().stream()
                .filter(line -> line.code().equals(code))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void exposureCountsEachDayAsAShareOfItsCalendarYear() {
        Table policies = policies("A,2023-07-01,2024-07-01", "B,2022-03-05,2023-03-05");
        assertThat(column(dated(PERIOD).prepare(policies, ONE_CLAIM), "exposure"))
                .containsExactly(184 / 365.0 + 182 / 366.0, 1);
        assertThat(column(dated(PERIOD.lastDayCovered()).prepare(policies, ONE_CLAIM), "exposure"))
                .containsExactly(184 / 365.0 + 183 / 366.0, 366 / 365.0);
    }

    @Test
    void aRecordThatFailsTheConditionTakesNoCoverAndNoClaimFromAnother() {
        Table policies =
                Csv.of("p.csv", "id,from,to,status", "A,2024-01-01,2025-01-01,live", "A,2024-02-01,2024-12-01,void");
        for (CoverPeriod period : List.of(PERIOD, PERIOD.trimmingOverlaps())) {
            Records records = dated(period)
                    .derive("state", "toupper(status)")
                    .where("exposure > 0 & state != \"VOID\"")
                    .prepare(policies, ONE_CLAIM);
            assertThat(column(records, "exposure")).containsExactly(1);
            assertThat(column(records, "claim_amount")).containsExactly(100);
            assertThat(records.diagnostics()).isEmpty();
        }
    }

    @Test
    void overlapsAreFoundUnderADerivedKey() {
        Records records = PLAIN.period(PERIOD)
                .derive("k", "toupper(id)")
                .claims(Claims.of(Map.of("k", "POLICY"), "paid").dated("on"))
                .prepare(policies("a,2024-01-01,2025-01-01", "A,2024-12-01,2025-01-01"), ONE_CLAIM);
        assertThat(records.diagnostics()).extracting(Diagnostic::reason).containsExactly(Reason.OVERLAPPING_COVER);
    }

    @Test
    void aTrimSaysWhatItTakesAfterAShorterRecord() {
        // July to December are 184 of 366 days.
        Records records = dated(PERIOD.trimmingOverlaps())
                .prepare(policies("A,2024-01-01,2025-01-01", "A,2024-06-01,2024-07-01"), ONE_CLAIM);
        assertThat(Diagnostic.messages(records.diagnostics()))
                .singleElement()
                .asString()
                .contains("exposure of 0.5027 leaves");
    }

    @Test
    void aLastDayThatCutsCoverButNoClaimsIsReported() {
        Table policies = policies("A,2024-01-01,2025-01-01", "B,2024-01-01,");
        CoverPeriod half = PERIOD.until(LocalDate.of(2024, 6, 30));
        Records undated = PLAIN.period(half)
                .claims(Claims.of(Map.of("id", "POLICY"), "paid"))
                .prepare(policies, ONE_CLAIM);
        assertThat(Diagnostic.messages(undated.diagnostics()))
                .singleElement()
                .asString()
                .contains("exposure of 0.5027 from 1 record");
        assertThat(Diagnostic.messages(dated(half).prepare(policies, ONE_CLAIM).diagnostics()))
                .isEmpty();
    }

    @Test
    void aClaimGoesToTheYearThatCoversIt() {
        Records records = dated(PERIOD.splitByYear().until(LocalDate.of(2025, 1, 10)))
                .prepare(
                        policies("A,2023-12-01,2024-02-01", "A,2024-02-01,", "B,2025-01-11,9999-12-31"),
                        claims(
                                "A,2023-12-31,1",
                                "A,2024-01-31,20",
                                "A,2024-02-01,300",
                                "A,2025-01-10,4000",
                                "A,2025-01-11,7",
                                "A,2023-11-30,8",
                                "C,2024-01-01,9",
                                "A,,10"));
        assertThat(column(records, "period_year")).containsExactly(2023, 2024, 2024, 2025);
        assertThat(column(records, "exposure")).containsExactly(31 / 365.0, 31 / 366.0, 335 / 366.0, 10 / 365.0);
        assertThat(column(records, "claim_amount")).containsExactly(1, 20, 300, 4000);
        assertThat(records.reconciliation().lines())
                .extracting(line ->
                        line.code() + " " + line.policies() + " " + line.cost().intValue())
                .containsExactly(
                        "read 3 4355",
                        "after-until -1 0",
                        "split 2 0",
                        "unmatched-claim 0 -9",
                        "undated-claim 0 -10",
                        "claim-after-until 0 -7",
                        "claim-outside-cover 0 -8",
                        "prepared 4 4321");
        assertThat(records.leftOut().column("line").numbers()).containsExactly(4, 8, 9, 6, 7);
        assertThat(Diagnostic.messages(records.diagnostics()))
                .anyMatch(
                        warning -> warning.startsWith("k.csv, line 7, column \"on\": no record of the policy covers"));
    }

    @Test
    void anEndBeforeItsStartIsRefusedAndTheRemedyWorks() {
        Table policies = policies("A,2024-01-01,2025-01-01", "B,2024-05-01,2024-04-01");
        assertThatThrownBy(() -> dated(PERIOD).prepare(policies, ONE_CLAIM))
                .hasMessageContainingAll("p.csv, line 3, column \"to\"", "before the start", "where: exposure >= 0");
        Records records = dated(PERIOD).where("exposure >= 0").prepare(policies, ONE_CLAIM);
        assertThat(column(records, "exposure")).containsExactly(1);
        assertThat(line(records, "bad-dates").policies()).isEqualTo(-1);
    }

    @Test
    void otherFaultsOfTheDatesHaveTheirPlace() {
        assertThatThrownBy(() -> dated(PERIOD).prepare(policies("A,2024-01-01,"), ONE_CLAIM))
                .hasMessageContainingAll("line 2", "no end", "until");
        assertThatThrownBy(() ->
                        dated(PERIOD).prepare(policies("A,2024-01-01,2025-01-01", "B,soon,2025-01-01"), ONE_CLAIM))
                .hasMessageContainingAll("line 3", "\"soon\" is not a date");
        assertThatThrownBy(() -> dated(PERIOD).prepare(policies("A,1900-01-01,2025-01-01"), ONE_CLAIM))
                .hasMessageContaining("hundred years");
        Table unstarted = policies("A,2024-01-01,2025-01-01", "B,,2025-01-01", "C,2024-01-01,2024-01-01");
        Records records = dated(PERIOD.splitByYear()).prepare(unstarted, ONE_CLAIM);
        assertThat(records.reconciliation().lines())
                .extracting(Reconciliation.Line::code)
                .containsExactly("read", "no-start", "no-cover", "prepared");
        assertThatThrownBy(() -> dated(PERIOD).strict().prepare(unstarted, ONE_CLAIM))
                .hasMessageContainingAll("line 3", "start is missing");
    }

    @Test
    void overlapsAreReportedRefusedOrTrimmed() {
        Table policies = policies("A,2024-07-01,2025-01-01", "A,2024-01-01,2024-08-01");
        Diagnostic warning =
                dated(PERIOD).prepare(policies, ONE_CLAIM).diagnostics().get(0);
        assertThat(warning.reason()).isEqualTo(Reason.OVERLAPPING_COVER);
        assertThat(warning.message()).contains("line 3, line 2", "2024-07-01", "0.0847");
        Table inBoth = claims("A,2024-07-15,100");
        assertThatThrownBy(() -> dated(PERIOD).prepare(policies, inBoth))
                .hasMessageContainingAll("k.csv, line 2", "overlaps: trim");
        Records trimmed = dated(PERIOD.trimmingOverlaps()).prepare(policies, inBoth);
        assertThat(column(trimmed, "exposure")).containsExactly(184 / 366.0, 182 / 366.0);
        assertThat(column(trimmed, "claim_count")).containsExactly(1, 0);
        assertThat(trimmed.diagnostics()).isEmpty();
    }

    @Test
    void aSplitIsRefusedWhereItWouldRepeatClaimsOrExposure() {
        Table own = Csv.of("p.csv", "id,from,to,n,paid,years", "A,2023-07-01,2024-07-01,1,100,1");
        assertThatThrownBy(() -> PLAIN.period(PERIOD.splitByYear())
                        .claims(Claims.ofColumns("n", "paid"))
                        .prepare(own))
                .hasMessageContaining("again in each year");
        Study byYears = Study.of(
                Map.of(Role.PURE_PREMIUM, ModelSpec.of("claim_amount ~ 1").exposure("years")));
        assertThatThrownBy(
                        () -> byYears.period(PERIOD.splitByYear()).claims(DATED).prepare(own, ONE_CLAIM))
                .hasMessageContainingAll("repeats", "exposure: exposure");
        assertThatThrownBy(() -> PLAIN.period(PERIOD.splitByYear())
                        .claims(Claims.of(Map.of("id", "POLICY"), "paid"))
                        .prepare(own, ONE_CLAIM))
                .hasMessageContaining("date: occurred");
    }

    @Test
    void duplicatesAreKeptWithAWarningOrDropped() {
        Table policies = policies("A,2024-01-01,2025-01-01", "B,2024-01-01,2025-01-01", "B,2024-01-01,2025-01-01");
        assertThat(dated(PERIOD)
                        .prepare(policies, ONE_CLAIM)
                        .diagnostics()
                        .get(0)
                        .message())
                .contains("line 4", "duplicates: drop");
        Table twice = claims("B,2024-03-01,100", "B,2024-03-01,100");
        assertThatThrownBy(() -> dated(PERIOD).prepare(policies, twice)).hasMessageContaining("duplicates: drop");
        assertThat(column(dated(PERIOD).droppingDuplicates().prepare(policies, twice), "claim_count"))
                .containsExactly(0, 2);
        assertThat(column(
                        dated(PERIOD)
                                .droppingDuplicates()
                                .claims(DATED.droppingDuplicates())
                                .prepare(policies, twice),
                        "claim_count"))
                .containsExactly(0, 1);
    }

    // Positive claims cost 1,100, and 600 after the cap. Net of the recovery they cost 1,000.
    @Test
    void recoveriesAndTheExcessAreSpreadByOneFactor() {
        Table policies = policies("A,2024-01-01,2025-01-01", "B,2024-01-01,2025-01-01");
        Table claims = claims("A,2024-03-01,100", "B,2024-03-01,1000", "B,2024-04-01,0", "A,2024-05-01,-100");
        Function<Claims, Double> premium = settings -> PLAIN.period(PERIOD)
                .claims(settings)
                .price(RATESMITH, policies, claims)
                .tariff()
                .baseRate();
        Claims capped = DATED.cappedAt(500);
        assertClose(premium.apply(capped.nil(Claims.Nil.DROP)), 600 / 2.0, 1e-8);
        assertClose(premium.apply(capped.nil(Claims.Nil.DROP).spreadingExcess()), 1100 / 2.0, 1e-8);
        assertClose(premium.apply(capped.nil(Claims.Nil.SPREAD)), 600 / 2.0 * 1000 / 1100, 1e-8);
        assertClose(premium.apply(capped.nil(Claims.Nil.SPREAD).spreadingExcess()), 1000 / 2.0, 1e-8);
        assertThatThrownBy(() -> premium.apply(DATED)).hasMessageContaining("nil: drop");
    }

    @Test
    void aCapOnAPolicysOwnColumnsLimitsItsAverage() {
        Table own = Csv.of("p.csv", "exposure,claim_count,claim_amount", "1,2,900", "1,1,900", "1,0,", "1,1,0");
        Study study = PLAIN.claims(
                Claims.ofColumns("claim_count", "claim_amount").cappedAt(500).nil(Claims.Nil.DROP));
        Records records = study.prepare(own);
        assertThat(column(records, "claim_amount")).containsExactly(900, 500, 0, 0);
        assertThat(column(records, "claim_count")).containsExactly(2, 1, 0, 0);
        assertThat(column(records, "claim_count_input")).containsExactly(2, 1, 0, 1);
        Analysis analysis = study.price(RATESMITH, own);
        for (Table table : List.of(own, analysis.policies())) {
            assertThat(Validation.of(analysis.tariff(), table).result().total().actual())
                    .isEqualTo(1400);
        }
    }

    @Test
    void theReconciliationFollowsRowsIntoTheModels() {
        Table own = Csv.of(
                "p.csv",
                "years,n,paid,age",
                "1,1,100,20",
                "1,2,300,40",
                "1,0,0,30",
                "1,1,200,35",
                "0,1,50,30",
                "1,1,70,",
                "1,0,9,50",
                "1,0,0,99");
        Records records = Study.of(Map.of(
                        Role.FREQUENCY,
                                ModelSpec.of("pmin(n, 1) ~ age")
                                        .family("poisson")
                                        .exposure("years")
                                        .where("is.na(age) | age < 99"),
                        Role.SEVERITY,
                                ModelSpec.of("claim_amount ~ 1").family("gamma").exposure("claim_count")))
                .claims(Claims.ofColumns("n", "paid"))
                .price(RATESMITH, own)
                .records();
        assertThat(records.reconciliation().lines())
                .extracting(line -> line.code() + " " + line.policies() + " "
                        + line.claims().intValue() + " " + line.cost().intValue())
                .containsExactly(
                        "read 8 6 729",
                        "model-filter -1 0 0",
                        "no-exposure -1 -1 0",
                        "loss-without-claim 0 0 -9",
                        "missing-value -1 -1 0",
                        "response 0 -1 0",
                        "modelled 5 3 720");
    }

    @Test
    void aHoldOutKeepsAPolicysYearsTogetherWhereverItsNumberStandsInTheKey() {
        Table policies = Csv.of(
                "p.csv",
                Stream.concat(
                                Stream.of("year,id,exposure"),
                                IntStream.range(0, 200).mapToObj(row -> (2023 + row % 2) + ",P" + row / 2 + ",1"))
                        .toArray(String[]::new));
        double[] held = column(
                PLAIN.claims(Claims.of(List.of("year", "id"), "paid"))
                        .holdout(Holdout.share(0.5))
                        .prepare(policies, Csv.of("k.csv", "year,id,paid", "2023,P1,100")),
                "holdout");
        assertThat(held).contains(0, 1);
        assertThat(IntStream.range(0, 100)).allMatch(policy -> held[2 * policy] == held[2 * policy + 1]);
    }

    @Test
    void aTariffTakesOtherPoliciesThroughItsSteps() {
        Table policies = policies("A,2023-07-01,2024-07-01", "B,2024-01-01,2026-01-01");
        Table claims = claims("A,2024-03-01,100", "B,2024-03-01,300", "B,2025-03-01,50");
        Tariff tariff = Tariff.load(
                RATESMITH,
                dated(PERIOD.splitByYear().until(LocalDate.of(2024, 12, 31)))
                        .price(RATESMITH, policies, claims)
                        .tariff()
                        .save());
        assertThat(tariff.withClaims(policies, claims, Notices.of(true))
                        .column("claim_amount")
                        .numbers())
                .containsExactly(0, 100, 300);
        Notices notices = Notices.of(false);
        assertThat(tariff.withClaims(policies("B,2024-01-01,2026-01-01"), claims.select(1, 2), notices)
                        .column("claim_amount")
                        .numbers())
                .containsExactly(300, 50);
        assertThat(notices.warnings()).singleElement().asString().contains("2024-12-31", "other policies");

        Notices ofReversed = Notices.of(false);
        Table reversed = policies("B,2024-01-01,2026-01-01", "C,2024-01-01,2023-01-01");
        assertThat(tariff.withClaims(reversed, claims.select(1, 2), ofReversed).rowCount())
                .isEqualTo(2);
        assertThat(ofReversed.warnings()).anyMatch(warning -> warning.contains("the end lies before the start"));
    }

    @Test
    void aHoldOutIsJudgedAndNotFitted() {
        Table policies = policies("A,2023-01-01,2025-01-01", "B,2023-01-01,2025-01-01");
        Table claims = claims("A,2023-03-01,100", "B,2023-03-01,300", "B,2024-03-01,5000");
        Analysis analysis = dated(PERIOD.splitByYear())
                .holdout(Holdout.where("period_year == 2024"))
                .price(RATESMITH, policies, claims);
        assertThat(analysis.policies().column("holdout").numbers()).containsExactly(0, 1, 0, 1);
        assertClose(analysis.premiums().values(), new double[] {200, 200, 200, 200}, 1e-8);
        assertThat(analysis.holdout().orElseThrow().total().actual()).isEqualTo(5000);
        assertThat(analysis.validation().result().total().actual()).isEqualTo(400);
        assertThat(analysis.diagnostics()).noneMatch(warning -> warning.reason() == Reason.OFF_BALANCE);
        assertThatThrownBy(() ->
                        dated(PERIOD).holdout(Holdout.where("exposure > 5")).prepare(policies, claims))
                .hasMessageContaining("takes no row");
        assertThatThrownBy(() -> Holdout.share(20)).hasMessageContaining("20% is 0.2");
    }

    // A study must hold out the same policies in every release. The last line is from FNV-1a and SplitMix64 in Python.
    @Test
    void aShareIsDrawnByTheKeyAlone() {
        Table book = Table.of(Column.ofNumbers(
                "id", IntStream.range(0, 20_000).mapToDouble(row -> row / 2).toArray()));
        double[] marks = Holdout.share(0.2, "id").marks(book, List.of(), Notices.of(true));
        assertThat(Arrays.stream(marks).average().orElseThrow()).isCloseTo(0.2, within(0.012));
        assertThat(IntStream.range(0, 10_000)).allMatch(id -> marks[2 * id] == marks[2 * id + 1]);
        int[] order = Simulated.shuffled(20_000, 1);
        assertThat(Holdout.share(0.2, "id").marks(book.select(order), List.of(), Notices.of(true)))
                .containsExactly(Vectors.select(marks, order));
        assertThat(IntStream.range(0, 30).filter(id -> marks[2 * id] == 1)).containsExactly(2, 6, 7, 9, 11, 15, 17, 27);
    }
}
