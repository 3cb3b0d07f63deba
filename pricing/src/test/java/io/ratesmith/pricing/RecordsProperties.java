package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Laws of the study's first steps, on generated books with every kind of flaw. */
class RecordsProperties {
    private static final LocalDate FIRST_DAY = LocalDate.of(2019, 1, 1);
    private static final int DAYS = 2000;
    private static final CoverPeriod PERIOD = CoverPeriod.of("from", "to").until(LocalDate.of(2023, 9, 30));
    private static final Claims CLAIMS = Claims.of(List.of("id"), "paid")
            .dated("on")
            .where("status != \"void\"")
            .nil(Claims.Nil.SPREAD)
            .cappedAt(900.5);
    private static final Table CARS = Csv.of("cars.csv", "car,power", "0,50", "1,70", "2,110");

    private static Study study(String terms) {
        return Study.of(Map.of(
                        Role.FREQUENCY,
                                ModelSpec.of("claim_count ~ " + terms)
                                        .family("poisson")
                                        .exposure("exposure"),
                        Role.SEVERITY,
                                ModelSpec.of("claim_amount ~ 1").family("gamma").exposure("claim_count")))
                .claims(CLAIMS)
                .droppingDuplicates();
    }

    /** With {@code cut}, each record is given as two that meet at some day. */
    private static Table policies(long seed, boolean cut) {
        Random random = new Random(seed);
        List<String> lines = new ArrayList<>(List.of("id,from,to,car,kg"));
        for (int id = 0; id < 80; id++) {
            int days = random.nextInt(900);
            LocalDate start = FIRST_DAY.plusDays(random.nextInt(DAYS));
            String end = random.nextInt(10) == 0 ? "" : start.plusDays(days).toString();
            LocalDate middle = start.plusDays(random.nextInt(days + 1));
            String rest = "," + random.nextInt(3) + "," + (random.nextInt(15) == 0 ? "" : 800 + random.nextInt(900));
            List<String> rows = cut
                    ? List.of(id + "," + start + "," + middle + rest, id + "," + middle + "," + end + rest)
                    : List.of(id + "," + start + "," + end + rest);
            lines.addAll(rows);
            if (random.nextInt(20) == 0) {
                lines.addAll(rows);
            }
        }
        return Csv.of("p.csv", lines.toArray(String[]::new));
    }

    private static Table claims(long seed) {
        Random random = new Random(~seed);
        List<String> lines = new ArrayList<>(List.of("id,on,paid,status"));
        for (int claim = 0; claim < 500; claim++) {
            lines.add(random.nextInt(85) + "," + FIRST_DAY.plusDays(random.nextInt(DAYS)) + ","
                    + (random.nextInt(120_000) - 10_000) / 100.0 + "," + (random.nextInt(9) == 0 ? "void" : "paid"));
        }
        return Csv.of("k.csv", lines.toArray(String[]::new));
    }

    @Property(tries = 40, seed = "16")
    void splittingARecordChangesNoTotal(@ForAll long seed) {
        Table whole = study("1")
                .period(PERIOD)
                .prepare(policies(seed, false), claims(seed))
                .policies();
        for (Table split : List.of(
                study("1")
                        .period(PERIOD.splitByYear())
                        .prepare(policies(seed, false), claims(seed))
                        .policies(),
                study("1")
                        .period(PERIOD)
                        .prepare(policies(seed, true), claims(seed))
                        .policies())) {
            for (String name : List.of("exposure", "claim_count", "claim_amount")) {
                assertClose(
                        Vectors.sum(split.column(name).numbers()),
                        Vectors.sum(whole.column(name).numbers()),
                        1e-12);
            }
        }
    }

    @Property(tries = 25, seed = "16")
    void theReconciliationBalancesAndItsRowsAddUpToItsLines(@ForAll long seed, @ForAll boolean cut) {
        Analysis analysis = study("kg")
                .period(PERIOD.splitByYear())
                .where("car != 2")
                .holdout(Holdout.share(0.3))
                .price(RATESMITH, policies(seed, cut), claims(seed));
        Reconciliation reconciliation = analysis.records().reconciliation();
        List<Reconciliation.Line> above =
                reconciliation.lines().subList(0, reconciliation.lines().size() - 1);
        Map<String, Function<Reconciliation.Line, BigDecimal>> figures = Map.of(
                "policies",
                line -> BigDecimal.valueOf(line.policies()),
                "exposure",
                Reconciliation.Line::exposure,
                "claims",
                Reconciliation.Line::claims,
                "cost",
                Reconciliation.Line::cost);
        Table leftOut = analysis.records().leftOut();
        figures.forEach((name, figure) -> {
            assertThat(above.stream().map(figure).reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isEqualByComparingTo(figure.apply(reconciliation.modelled()));
            for (Reconciliation.Line line : above) {
                double ofRows = IntStream.range(0, leftOut.rowCount())
                        .filter(row -> leftOut.column("code").text(row).equals(line.code()))
                        .mapToDouble(leftOut.column(name)::number)
                        .sum();
                if (!Set.of("read", "split").contains(line.code())) {
                    assertThat(-ofRows)
                            .as(line.code())
                            .isCloseTo(figure.apply(line).doubleValue(), within(1e-3));
                }
            }
        });
        assertClose(
                reconciliation.read().cost().doubleValue(),
                Vectors.sum(claims(seed).column("paid").numbers()),
                1e-12);
        FitStatistics fitted = Objects.requireNonNull(analysis.tariff().models().get(Role.FREQUENCY))
                .statistics();
        assertThat(reconciliation.modelled().policies()).isEqualTo(fitted.rows());
        // Seven digits of the hundred years or so that were read.
        assertThat(reconciliation.modelled().exposure().doubleValue()).isCloseTo(fitted.volume(), within(5.1e-5));
    }

    @Property(tries = 10, seed = "16")
    void aQuoteFromRawColumnsIsThePolicysOwnPremium(@ForAll long seed) {
        Analysis analysis = study("log(per_tonne) + strong")
                .period(PERIOD)
                .lookup(Lookup.of(CARS, "car"))
                .derive("per_tonne", "1000 * power / kg")
                .derive("strong", "power > 60")
                .where("!is.na(kg)")
                .price(RATESMITH, policies(seed, false), claims(seed));
        Tariff tariff = Tariff.load(RATESMITH, analysis.tariff().save());
        Table rows = analysis.policies();
        double[] premiums = analysis.premiums().column("premium");
        for (int row = 0; row < premiums.length; row++) {
            assertClose(
                    tariff.quote(Map.of(
                                    "car",
                                    rows.column("car").text(row),
                                    "kg",
                                    rows.column("kg").number(row)))
                            .premium(),
                    premiums[row],
                    1e-12);
        }
    }
}
