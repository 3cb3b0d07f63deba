package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratesmith.Node;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One simulated book, written in many ways. Two commands must lead from each to premiums that meet its cost. */
class InitTest {
    private static final LocalDate FIRST_DAY = LocalDate.of(2023, 1, 1);
    private static final List<Policy> BOOK = simulate();

    @TempDir
    Path folder;

    private record Policy(int id, LocalDate start, int days, LocalDate born, String zone, int claims, int size) {
        LocalDate end() {
            return start.plusDays(days);
        }

        double years() {
            return days / 365.0;
        }

        int cost() {
            return claims * size;
        }
    }

    // Each policy has a record in 2023 and one in 2024.
    private static List<Policy> simulate() {
        Random random = new Random(7);
        List<Policy> book = new ArrayList<>();
        for (int id = 1; id <= 1000; id++) {
            LocalDate born = LocalDate.of(1950, 1, 1).plusDays(random.nextInt(18_000));
            for (int year = 0; year < 2; year++) {
                int late = random.nextBoolean() ? 0 : random.nextInt(300);
                int days = 365 + year - late;
                double mean = (id % 2 == 0 ? 0.3 : 0.15) * days / 365;
                int claims = (random.nextDouble() < mean / 2 ? 1 : 0) + (random.nextDouble() < mean / 2 ? 1 : 0);
                LocalDate start = FIRST_DAY.plusYears(year).plusDays(late);
                book.add(new Policy(
                        id, start, days, born, id % 2 == 0 ? "city" : "rural", claims, 200 + random.nextInt(3000)));
            }
        }
        return book;
    }

    private static String line(List<?> cells) {
        return cells.stream().map(String::valueOf).collect(Collectors.joining(",", "", "\n"));
    }

    private Path policies(String header, Function<Policy, List<?>> cells) {
        return Fixtures.write(
                folder,
                "policies.csv",
                header + "\n" + BOOK.stream().map(cells).map(InitTest::line).collect(Collectors.joining()));
    }

    // The claims' running number comes first, and matches the policies' numbers by chance.
    private Path claims(String header, Function<Policy, List<?>> cells) {
        List<Policy> claimed = BOOK.stream()
                .flatMap(policy -> Stream.generate(() -> policy).limit(policy.claims))
                .toList();
        return Fixtures.write(
                folder,
                "claims.csv",
                header + "\n"
                        + IntStream.range(0, claimed.size())
                                .mapToObj(i -> (i + 1) + "," + line(cells.apply(claimed.get(i))))
                                .collect(Collectors.joining()));
    }

    private Path study() {
        return folder.resolve("study.yaml");
    }

    private String init(Object... arguments) {
        Object[] all = Stream.concat(Stream.of("init", "--out", study()), Stream.of(arguments))
                .toArray();
        return Cli.succeed(all).out().replaceAll("\\s+", " ");
    }

    private String terms() {
        return StudyFile.keys(study())
                .get("models")
                .get("frequency")
                .get("formula")
                .asText();
    }

    private void assertPricesTheBook() {
        Cli.succeed("price", study(), "--out", folder.resolve("out"));
        Table premiums = Tables.read(folder.resolve("out/premiums.csv"));
        assertThat(premiums.rowCount()).isEqualTo(BOOK.size());
        double premium = IntStream.range(0, BOOK.size())
                .mapToDouble(row -> premiums.column("pure_premium").number(row)
                        * BOOK.get(row).years())
                .sum();
        assertThat(premium).isCloseTo(BOOK.stream().mapToDouble(Policy::cost).sum(), withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    policy_id,from,to,born,zone,premium | claim_id,POLICY,occurred,reported,paid
                    VSNR,Beginn,Ablauf,Geburtsdatum,Zone,Jahresbeitrag | Schadennummer,Vertrag,Schadentag,Meldetag,Aufwand
                    num_contrat,date_effet,date_fin,naissance,zone,cotisation | num_sinistre,contrat,survenance,declaration,charge
                    PoliçeNo,Başlangıç,Bitiş,DoğumTarihi,Bölge,Prim | HasarNo,Poliçe,HasarTarihi,İhbar,Tutar
                    Avtal,Från,Till,Födelsedatum,Zon,Premie | Skadenr,Avtalsnr,Skadedatum,Anmäld,Belopp
                    """)
    void datedRecordsJoinTheirClaims(String ofPolicies, String ofClaims) {
        init(
                policies(
                        ofPolicies,
                        p -> List.of(p.id, p.start, p.end().minusDays(1), p.born, p.zone, 100 + p.size % 97)),
                claims(
                        ofClaims,
                        p -> List.of(
                                p.id,
                                p.end().minusDays(1 + p.size % p.days),
                                p.end().plusDays(9),
                                p.size)));

        Node keys = StudyFile.keys(study());
        assertThat(keys.get("data").asText()).isEqualTo("policies.csv");
        assertThat(keys.get("period").get("last_day").asText()).isEqualTo("covered");
        assertThat(terms())
                .isEqualTo("claim_count ~ s(age, k=5) + " + ofPolicies.split(",", -1)[4]);
        assertPricesTheBook();
    }

    @Test
    void aClaimsYearComesFromItsDateAndItsCostIncludesTheReserve() {
        init(
                policies("pol,year,exposure,zone", p -> List.of("A" + p.id, p.start.getYear(), p.years(), p.zone)),
                claims("n,ref,day,paid,reserve", p -> List.of("A" + p.id, p.start, p.size - 150, 150)));

        assertPricesTheBook();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    days_on_risk,claim_count,claim_amount
                    Tage,Schadenanzahl,Schadenaufwand
                    dias,num_siniestros,coste
                    giorni,numero_sinistri,importo
                    duration,antskad,skadkost
                    exposure,a,b
                    """)
    void policiesCarryTheirClaimsAndDays(String header) {
        init(policies(header + ",zone", p -> List.of(p.days, p.claims, p.claims == 0 ? "" : p.cost(), p.zone)));

        assertThat(terms()).isEqualTo("claim_count ~ zone");
        assertPricesTheBook();
    }

    @Test
    void oneMissingEndDoesNotCutTheOtherRecordsShort() {
        Policy last = BOOK.get(BOOK.size() - 1);
        init(policies(
                "from,to,zone,claim_count,claim_amount",
                p -> List.of(p.start, p.equals(last) ? "" : p.end(), p.zone, p.claims, p.cost())));

        assertThat(StudyFile.keys(study()).get("period").get("until").asText()).isEqualTo("2025-01-01");
        assertPricesTheBook();
    }

    @Test
    void whatGivesTheClaimsAwayStaysOutWhateverItsName() {
        String said = init(policies(
                "exposure,claims,cost,zone,lapsed,prior_claims,previous_losses,x1,x2",
                p -> List.of(
                        p.years(),
                        p.claims,
                        p.cost(),
                        p.zone,
                        p.size % 2,
                        p.id % 3,
                        p.id % 3 + p.claims,
                        p.claims > 0 && p.id % 4 == 0 ? "garage" : "none",
                        p.claims == 0 ? 0 : p.size % 50)));

        assertThat(terms()).isEqualTo("claim_count ~ zone + factor(prior_claims)");
        assertThat(said)
                .contains(
                        "\"lapsed\": known only after", "\"previous_losses\", \"x1\", \"x2\": so close to the claims");
    }

    @Test
    void perilsAreAddedUpButNotTheirTotal() {
        Function<Policy, List<?>> perils = p -> p.size % 3 == 0
                ? List.of(p.years(), p.claims, p.cost(), 0, 0, p.cost() / 2)
                : List.of(p.years(), 0, 0, p.claims, p.cost(), p.cost() / 2);

        String said =
                init(policies("expo,ClaimNbFire,ClaimAmountFire,ClaimNbTheft,ClaimAmountTheft,ClaimPaid", perils));

        assertThat(said).contains("\"ClaimAmountTheft\" plus \"ClaimAmountFire\" is");
        assertPricesTheBook();
    }

    @Test
    void namesStayText() {
        init(policies(
                "exposure: years #1,claims {n},cost 'net',true,2024,a`b,!x\\y,a + b",
                p -> List.of(p.years(), p.claims, p.cost(), p.zone, p.id % 3, p.id % 5, p.id % 7, p.size % 2)));

        assertThat(terms()).contains("`2024`", "`a + b`");
        assertPricesTheBook();
    }

    @Test
    void coverCountsOnlyWhileThereAreClaims() {
        Path policies = policies(
                "id,start,end,zone",
                p -> List.of(
                        p.id,
                        p.start.getYear() == 2023 ? p.start.minusYears(2) : p.start,
                        p.start.getYear() == 2023 ? p.end() : "",
                        p.zone));

        String said = init(
                policies,
                claims("claim,id,date,amount", p -> List.of(p.id, p.end().minusDays(1 + p.size % p.days), p.size)));

        assertThat(said).contains("Cover counts until 2024-12-", "only the years from 2023 count");
        Cli.succeed("price", study(), "--out", folder.resolve("out"));
    }

    @Test
    void aFileOfClaimantsAloneIsPointedOut() {
        assertThat(init(policies("claims,cost,zone", p -> List.of(1, p.size, p.zone))))
                .contains("Nearly every row has a claim", "each row counts as one whole year");
    }

    @Test
    void theFlagsThatReadTheFilesGoIntoTheStudy() {
        Function<LocalDate, String> digits = day -> day.toString().replace("-", "");
        Path policies = policies(
                "start,end,claims,cost",
                p -> List.of(digits.apply(p.start), digits.apply(p.end()), p.claims, p.cost()));

        Cli.run("init", policies, "--out", study()).assertRefused("--serial-dates start,end");
        init(policies, "--serial-dates", "start,end");

        assertPricesTheBook();
    }

    @Test
    void itNeverReplacesAFileAndNeedsClaims() {
        Path policies = policies("id,zone", p -> List.of(p.id, p.zone));
        Cli.run("init", policies, "--out", study()).assertRefused("no column looks like");
        assertThat(study()).doesNotExist();

        Fixtures.write(folder, "study.yaml", "mine");
        Cli.run("init", policies, "--out", study()).assertRefused("this file exists", "--out");
        assertThat(study()).hasContent("mine");
    }
}
