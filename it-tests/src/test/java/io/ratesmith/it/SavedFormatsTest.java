package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.Json;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scorer;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of every released format open whole, and give what they gave when they were written. */
class SavedFormatsTest {
    private static final Path FOLDER = Fixtures.ROOT.resolve("it-tests/src/test/resources/format-1");

    private static void assertPredictsAsReleased(Scorer scorer, String name, double tolerance) throws IOException {
        Predictions predictions = scorer.predict(Tables.read(FOLDER.resolve("policies.csv")));
        List<String[]> expected = Files.readAllLines(FOLDER.resolve(name + ".expected.csv")).stream()
                .map(line -> line.split(",", -1))
                .toList();
        for (int at = 0; at < expected.get(0).length; at++) {
            int column = at;
            Fixtures.assertClose(
                    predictions.column(expected.get(0)[at]),
                    expected.stream()
                            .skip(1)
                            .mapToDouble(row -> Double.parseDouble(row[column]))
                            .toArray(),
                    tolerance);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"glm", "lasso", "gam", "spline", "quantile", "frequency-severity", "two-stage", "pure-premium"})
    void aModelOrTariffOpensWhole(String name, @TempDir Path scratch) throws IOException {
        Path file = FOLDER.resolve(name + ".json");
        Scorer scorer = ModelFiles.load(Fixtures.RATESMITH, file);
        assertPredictsAsReleased(scorer, name, 1e-13);
        // Saved again, it differs in its format version alone.
        String migrated = Files.readString(file).replace("\"format_version\": 1", "\"format_version\": 2");
        assertThat(scorer.save()).isEqualTo(Json.read(Files.writeString(scratch.resolve("saved.json"), migrated)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"frequency-severity", "two-stage", "pure-premium"})
    void aStudyGivesItsTariff(String name) throws IOException {
        assertPredictsAsReleased(
                StudyFile.read(FOLDER.resolve(name + ".yaml"))
                        .price(Fixtures.RATESMITH)
                        .tariff(),
                name,
                1e-5);
    }
}
