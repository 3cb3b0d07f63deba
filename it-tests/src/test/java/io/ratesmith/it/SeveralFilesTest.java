package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Place;
import io.ratesmith.io.Dialect;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeveralFilesTest {
    private static final String PLAIN = "id,years,from\n1,0.5,2024-01-31\n2,1,2024-02-01\n";

    @TempDir
    Path folder;

    private Table read(String first, String second) {
        return Tables.read(
                List.of(Fixtures.write(folder, "a.csv", first), Fixtures.write(folder, "b.csv", second)),
                Dialect.DETECT);
    }

    @Test
    void eachFileHasItsOwnOrderAndDialect() {
        Table table = read(PLAIN, "Policies;;\nFROM;id;years\n31.01.2024;3;0,25\n");

        assertThat(table.columnNames()).containsExactly("id", "years", "from");
        assertThat(table.column("years").numbers()).containsExactly(0.5, 1, 0.25);
        assertThat(table.column("from").number(2))
                .isEqualTo(table.column("from").number(0));
    }

    @Test
    void aPlaceNamesEachRowsFile() {
        Place place = read(PLAIN, "id,years,from\n3,1,\n").select(2, 1).at(new int[] {0, 1}, "id");

        assertThat(place.toString().replace(folder + "/", "")).isEqualTo("b.csv, line 2, a.csv, line 3, column \"id\"");
        assertThat(place.file()).contains(folder.resolve("b.csv").toString());
        assertThat(place.rows()).containsExactly(2);
    }

    @Test
    void theHashCoversEveryFile() {
        assertThat(read(PLAIN, "id,years,from\n3,1,\n").source().sha256())
                .hasSize(64)
                .isNotEqualTo(read(PLAIN, "id,years,from\n4,1,\n").source().sha256());
    }

    @Test
    void filesThatDoNotFitTogetherAreRefused() {
        assertThatThrownBy(() -> read(PLAIN, "id,years\n3,1\n"))
                .hasMessageContaining("b.csv: this file lacks the column \"from\"");
        assertThatThrownBy(() -> read("id,years\n3,1\n", PLAIN))
                .hasMessageContaining("a.csv: this file lacks the column \"from\"");
        assertThatThrownBy(() -> read(PLAIN, PLAIN)).hasMessageContaining("would count twice");
    }

    @Test
    void aDoubtfulColumnIsRefusedWhenUsedAndInItsOwnFile() {
        Table table = read(PLAIN, "id,years,from\n3,1,01/02/2024\n");

        assertThat(table.column("id").numbers()).containsExactly(1, 2, 3);
        assertThatThrownBy(() -> table.column("from").numbers()).hasMessageContaining("b.csv, line 2");
    }

    @Test
    void aStudyTakesListsForPoliciesClaimsAndLookups() {
        Fixtures.write(folder, "p1.csv", "id,years,car\n1,1,x\n");
        Fixtures.write(folder, "p2.csv", "car,id,years\ny,2,0.5\n");
        Fixtures.write(folder, "c1.csv", "id,paid\n1,10\n");
        Fixtures.write(folder, "c2.csv", "paid;id\n20,5;2\n7;9\n");
        Fixtures.write(folder, "v1.csv", "car,size\nx,small\n");
        Fixtures.write(folder, "v2.csv", "car,size\ny,large\n");
        Path study = Fixtures.write(folder, "study.yaml", """
                data: [p1.csv, p2.csv]
                lookups: [{data: [v1.csv, v2.csv], key: car}]
                claims: {data: [c1.csv, c2.csv], key: id, amount: paid}
                models: {pure_premium: {formula: claim_amount ~ size, family: tweedie, exposure: years}}
                """);

        Table leftOut = StudyFile.read(study).prepare().leftOut();

        assertThat(leftOut.column("file").text(0)).endsWith("c2.csv").doesNotContain("c1.csv");
        assertThat(leftOut.column("line").number(0)).isEqualTo(3);
        assertThat(Cli.succeed("explore", study, "--by", "size", "--json")
                        .json(folder)
                        .get("total")
                        .get("amount")
                        .asNumber())
                .isEqualTo(30.5);
    }
}
