package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExploreTest {
    @TempDir
    Path folder;

    private Path book() {
        return Fixtures.write(
                folder, "book.csv", "zone,days,own,other,paid\na,365,1,1,100\na,730,0,0,0\nb,365,0,1,50\n");
    }

    @Test
    void withoutMeasuresItCountsRows() {
        Path report = folder.resolve("report.html");
        Node result = Cli.succeed("explore", book(), "--by", "zone", "--json", "--report", report)
                .json(folder);

        Node first = result.get("tables").asList().get(0).get("levels").asList().get(0);
        assertThat(first.get("exposure").asNumber()).isEqualTo(2);
        assertThat(first.find("claims")).isEmpty();
        assertThat(report).content().doesNotContain("Against one Poisson rate");
    }

    @Test
    void measuresMayBeExpressions() {
        Node total = Cli.succeed("explore", book(), "--exposure", "days / 365", "--claims", "own + other", "--json")
                .json(folder)
                .get("total");

        assertThat(total.get("frequency").asNumber()).isEqualTo(0.75);
    }

    @Test
    void aStudyLendsItsRowsAndMeasures() {
        book();
        Path study = Fixtures.write(folder, "study.yml", """
                data: book.csv
                derive: {years: days / 365}
                models: {pure_premium: {formula: paid ~ zone, family: tweedie, exposure: years}}
                """);

        Node total = Cli.succeed("explore", study, "--where", "zone == 'a'", "--claims", "own", "--json")
                .json(folder)
                .get("total");

        assertThat(total.get("exposure").asNumber()).isEqualTo(3);
        assertThat(total.get("severity").asNumber()).isEqualTo(100);
    }
}
