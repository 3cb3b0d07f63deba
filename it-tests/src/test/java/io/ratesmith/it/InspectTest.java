package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.io.Tables;
import io.ratesmith.pricing.Inspection;
import io.ratesmith.pricing.results.InspectionResult;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectTest {
    private static final int POLICIES = 300;

    @TempDir
    Path folder;

    private Path book(String more) {
        StringBuilder text = new StringBuilder("policy_id,from,to,exposure,age,fuel,cover\n");
        for (int id = 0; id < POLICIES; id++) {
            int year = 2023 + id % 2;
            String fuel = id % 3 == 0 ? "diesel" : "petrol";
            String cover = List.of("TPL", "TPL+", "Zone A", "Zone B", "Zone C").get(id % 5);
            text.append("P%s,%s-01-01,%s-01-01,1,%s,%s,%s\n".formatted(id, year, year + 1, 18 + id % 82, fuel, cover));
        }
        return Fixtures.write(folder, "book.csv", text + more);
    }

    @Test
    void aCleanBookIsDescribedWithoutAlarms() {
        InspectionResult result = Inspection.of(Tables.read(book("P1,2023-01-01,2024-01-01,1,,petrol,TPL\n")));

        assertThat(result.diagnostics()).isEmpty();
        InspectionResult.ColumnSummary age = result.columns().get(4);
        assertThat(List.of(age.kind(), age.missing(), age.distinct(), age.lowest(), age.highest()))
                .isEqualTo(List.of("number", 1L, 82L, "18", "99"));
        assertThat(result.columns().get(5).commonest().get(0))
                .isEqualTo(new InspectionResult.ValueCount("petrol", 201));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    P0,2023-01-01,2024-01-01,1,18,diesel,TPL | every cell repeats
                    P0,2023-01-01,2024-01-01,1,19,diesel,TPL | key comes again
                    Q,2023-01-01,2024-01-01,-1,30,diesel,TPL | exposure is negative
                    Q,2023-01-01,2024-01-01,1,999,diesel,TPL | 999 stands in 1 row
                    Q,2023-01-01,2024-01-01,1,150,diesel,TPL | above 120
                    Q,2023-01-01,2024-01-01,1,old,diesel,TPL | most cells are numbers
                    Q,2023-01-01,2024-01-01,1,30,Diesel,TPL  | "Diesel" beside "diesel"
                    Q,2023-01-01,2024-01-01,1,30,deisel,TPL  | "deisel" beside "diesel"
                    Q,2023-01-01,2024-01-01,1,30,NA,TPL      | a word for a missing value
                    Q,2023-01-01,2024-01-01,1,30,#REF!,TPL   | a spreadsheet's error
                    Q,2023-01-01,2022-01-01,1,30,diesel,TPL  | the end lies before the start
                    Q,2023-01-01,soon,1,30,diesel,TPL        | most cells are dates
                    """)
    void aFaultIsFoundOnItsLine(String row, String words) {
        List<Diagnostic> findings = Inspection.of(Tables.read(book(row + "\n"))).diagnostics();

        assertThat(findings).singleElement().satisfies(finding -> {
            assertThat(finding.message()).contains(words);
            assertThat(finding.place().rows()).containsExactly(POLICIES + 2);
        });
    }

    @Test
    void aLevelOfOneYearIsFoundUnlessItIsRare() {
        String row = "N%s,2024-01-01,2025-01-01,1,30,hybrid,TPL\n";
        StringBuilder many = new StringBuilder();
        for (int id = 0; id < 40; id++) {
            many.append(row.formatted(id));
        }

        assertThat(Cli.succeed("inspect", book(row.formatted(0))).out()).contains("Nothing looks wrong");
        assertThat(Cli.succeed("inspect", book(many.toString())).out().replaceAll("\\s+", " "))
                .contains("\"hybrid\" only in 2024");
    }

    @Test
    void aColumnThatCannotBeSettledIsReportedWithItsFlag() {
        Path file = Fixtures.write(folder, "doubt.csv", "day,n,n,void\n01/02/2024,1,2,\n03/04/2024,2,3,\n");

        Node result = Cli.succeed("inspect", file, "--json").json(folder);

        assertThat(result.get("columns").asList())
                .extracting(column -> column.get("kind").asText())
                .containsExactly("unsettled", "number", "number", "empty");
        assertThat(String.join("\n", result.get("warnings").asTexts()))
                .contains("--dates", "several columns have this name");
    }
}
