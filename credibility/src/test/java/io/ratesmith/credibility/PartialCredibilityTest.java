package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.credibility.ClassCredibility.RiskClass;
import io.ratesmith.credibility.PartialCredibility.Line;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Against R's glm and uniroot (see brokers.R), and closed forms. */
class PartialCredibilityTest {
    private static final LimitedFluctuation STANDARD = new LimitedFluctuation(0.05, 0.9);
    private static final ModelSpec BY_ZONE =
            ModelSpec.of("claims ~ zone").family("poisson").exposure("years");
    private static final Table ZONES = Table.of(
            Column.ofTexts("zone", List.of("a", "b", "b", "b", "c")),
            Column.ofNumbers("years", 20_000, 1000, 3000, 0, 10),
            Column.ofNumbers("claims", 2000, 70, 200, 0, 0),
            Column.ofNumbers("manual", 0.1, 0.12, 0.08, Double.NaN, 0.11),
            Column.ofNumbers("gap", 0.1, Double.NaN, 0.1, 0.1, 0.1));

    static Stream<Named<Node>> links() {
        return Fixtures.cases("casco-partial.json");
    }

    private static ClassCredibility zones() {
        return STANDARD.classes(fit(BY_ZONE, ZONES), ZONES);
    }

    @ParameterizedTest
    @MethodSource("links")
    void agreesWithR(Node expected) {
        Table casco = Fixtures.table("casco_classes.csv");
        String link = expected.get("name").asText();
        ModelSpec spec = ModelSpec.of("claims ~ engine + sex")
                .family("poisson")
                .link(link)
                .exposure("policies");
        ClassCredibility classes = new LimitedFluctuation(0.02, 0.9).classes(fit(spec, casco), casco);
        PartialCredibility partial = classes.partial("collective");
        assertThat(classes.varianceThreshold().isPresent()).isEqualTo(link.equals("log"));
        assertThat(partial.classes()).hasSize(6);
        for (Line line : partial.classes()) {
            RiskClass found = line.riskClass();
            int index = expected.get("classes")
                    .asTexts()
                    .indexOf(String.join(" ", found.levels().values()));
            assertClose(
                    found.varianceThreshold(),
                    expected.get("variance_threshold").asNumbers()[index],
                    1e-6);
            assertClose(found.credibility(), expected.get("credibility").asNumbers()[index], 1e-6);
            assertClose(found.extraExposure(), expected.get("extra_exposure").asNumbers()[index], 1e-5);
            assertClose(line.weightedRate(), expected.get("weighted_rate").asNumbers()[index], 1e-6);
        }
        assertClose(partial.offBalance(), expected.get("off_balance").asNumber(), 1e-6);
    }

    // With one Poisson factor s² = 1/claims, so the textbook standard of (1.644854 / 0.05)² = 1,082.2 claims returns.
    @Test
    void oneFactorGivesTheSquareRootRule() {
        assertClose(1 / zones().varianceThreshold().orElseThrow(), 1082.2, 1e-3);
        List<Line> lines = zones().partial("manual").classes();
        double z = Math.sqrt(270 / 1082.2);
        assertThat(lines.get(0).weightedRate())
                .isEqualTo(lines.get(0).riskClass().rate());
        assertClose(lines.get(1).riskClass().credibility(), z, 1e-3);
        assertClose(lines.get(1).riskClass().extraExposure(), 4000 * (1082.2 / 270 - 1), 1e-3);
        assertClose(lines.get(1).complement(), 0.09, 1e-12);
        assertClose(lines.get(1).weightedRate(), z * 0.0675 + (1 - z) * 0.09, 1e-3);
    }

    @Test
    void aClassWithoutClaimsGetsItsComplement() {
        assertClose(zones().partial("manual").classes().get(2).weightedRate(), 0.11, 1e-3);
    }

    @ParameterizedTest
    @CsvSource({"0.1, false", "manual * 100, true", "0.01, true"})
    void aComplementInOtherUnitsGetsAWarning(String complement, boolean warns) {
        assertThat(zones().partial(complement).diagnostics().stream()
                        .map(Diagnostic::reason)
                        .anyMatch(Reason.DOUBTFUL_PREMIUM::equals))
                .isEqualTo(warns);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -0.1         | cannot have as a rate
            manual - 0.1 | the complement is -0.02
            gap          | row 2
            zone         | zone
            colective    | colective
            """)
    void aBadComplementIsRefused(String complement, String message) {
        assertThatThrownBy(() -> zones().partial(complement))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aModelWithoutErrorsIsRefused() {
        ClassCredibility classes = STANDARD.classes(fit(BY_ZONE.penalty("lasso(lambda=0.0001)"), ZONES), ZONES);
        assertThatThrownBy(() -> classes.partial("collective")).hasMessageContaining("this model has none");
    }
}
