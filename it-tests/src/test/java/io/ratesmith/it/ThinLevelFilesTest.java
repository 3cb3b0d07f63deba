package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.Exports;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A level without claims is named again by whoever scores, quotes or exports a saved model. */
class ThinLevelFilesTest {
    private static final Table POLICIES = Table.of(
            Column.ofTexts("zone", List.of("isle", "isle", "north", "north", "north", "west", "west")),
            Column.ofNumbers("claims", 0, 0, 1, 2, 0, 1, 1),
            Column.ofNumbers("paid", 0, 0, 100, 500, 0, 200, 400));
    private static final Study STUDY = Study.of(Map.of(
            Role.FREQUENCY, ModelSpec.of("claims ~ zone").family("poisson"),
            Role.SEVERITY, ModelSpec.of("paid ~ zone").family("gamma").exposure("claims")));

    @Test
    void aSavedTariffTellsWhoeverScoresThatLevel(@TempDir Path folder) {
        ModelFiles.save(STUDY.price(RATESMITH, POLICIES).tariff(), folder.resolve("tariff.json"));
        Tariff tariff = ModelFiles.loadTariff(RATESMITH, folder.resolve("tariff.json"));
        assertThat(tariff.predict(POLICIES).warnings())
                .singleElement()
                .asString()
                .contains("\"isle\"", "that of \"north\"", "2 rows");
        assertThat(tariff.quote(Map.of("zone", "isle")).warnings())
                .singleElement()
                .asString()
                .contains("\"isle\"");
        assertThat(tariff.quote(Map.of("zone", "west")).warnings()).isEmpty();
        assertThat(Exports.of(tariff).warnings()).anyMatch(warning -> warning.contains("\"isle\""));
    }

    @Test
    void aBaseLevelWithoutClaimsIsToldWhoseRateItTakes() {
        Study study = Study.of(Map.of(
                Role.FREQUENCY,
                        ModelSpec.of("claims ~ factor(zone, base=\"isle\")").family("poisson"),
                Role.SEVERITY, ModelSpec.of("paid ~ 1").family("gamma").exposure("claims")));
        Tariff tariff = study.price(RATESMITH, POLICIES).tariff();
        assertThat(tariff.quote(Map.of("zone", "isle")).warnings())
                .singleElement()
                .asString()
                .contains("that of \"north\"");
        Fixtures.assertClose(
                tariff.quote(Map.of("zone", "isle")).premium(),
                tariff.quote(Map.of("zone", "north")).premium(),
                1e-9);
    }

    @Test
    void aModelOnItsOwnKeepsTheRateOfAboutZeroAndSaysSoAtEveryUse() {
        MeanModel model = Fixtures.fit(ModelSpec.of("claims ~ zone").family("poisson"), POLICIES);
        Predictions predictions = model.predict(POLICIES);
        assertThat(predictions.values()[0]).isLessThan(1e-6);
        Tariff tariff = Tariff.of(RATESMITH, model);
        for (List<String> warnings : List.of(
                predictions.warnings(),
                tariff.quote(Map.of("zone", "isle")).warnings(),
                Exports.of(tariff).warnings())) {
            assertThat(warnings).singleElement().asString().contains("\"isle\"", "must not be used to price");
        }
    }

    @Test
    void soDoesAFileOfFormatOne(@TempDir Path folder) throws IOException {
        MeanModel model = Fixtures.fit(ModelSpec.of("claims ~ zone").family("poisson"), POLICIES);
        ModelFiles.save(model, folder.resolve("model.json"));
        String released = Files.readString(folder.resolve("model.json"))
                .replace("\"format_version\": 2", "\"format_version\": 1")
                .replace("thin_levels", "unread");
        FittedModel loaded = ModelFiles.loadModel(RATESMITH, Fixtures.write(folder, "released.json", released));
        assertThat(loaded.predict(POLICIES).warnings())
                .singleElement()
                .asString()
                .contains("\"isle\"");
    }
}
