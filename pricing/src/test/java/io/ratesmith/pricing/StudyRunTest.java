package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.FullCredibility;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

/** A study's typed result, its reasons, its progress and its cancelling. The expected values are closed forms. */
class StudyRunTest {
    // Zone a has 20 claims of 100 in 100 years, and zone b has 30 of 200 in 50 years.
    private static final Table POLICIES = Table.of(
            Column.ofTexts("zone", List.of("a", "a", "b", "b")),
            Column.ofNumbers("years", 60, 40, 25, 25),
            Column.ofNumbers("claims", 10, 10, 20, 10),
            Column.ofNumbers("paid", 900, 1100, 3500, 2500),
            Column.ofNumbers("current", 25, 25, 100, 100));
    private static final Study STUDY = Study.of(Map.of(
            Role.FREQUENCY, ModelSpec.of("claims ~ zone").family("poisson").exposure("years"),
            Role.SEVERITY, ModelSpec.of("paid ~ zone").family("gamma").exposure("claims")));

    @Test
    void theImpactIsAStepOfTheStudy() {
        Analysis analysis =
                STUDY.impact(Baseline.ofColumn("current").by("zone").cap(0.1)).price(RATESMITH, POLICIES);
        ImpactResult impact = analysis.impact().orElseThrow();
        assertClose(impact.total().oldPremium(), 7500, 1e-12);
        assertClose(impact.total().newPremium(), 8000, 1e-8);
        assertClose(
                impact.by().get(0).levels().stream()
                        .mapToDouble(ImpactResult.Change::change)
                        .toArray(),
                new double[] {-0.2, 0.2},
                1e-7);
        assertClose(impact.cap().orElseThrow().cost(), 50 * (120 - 110), 1e-6);
        assertThat(analysis.summary().get("impact")).isEqualTo(impact.summary());

        ImpactResult againstItself = STUDY.impact(Baseline.ofTariff(analysis.tariff()))
                .price(RATESMITH, POLICIES)
                .impact()
                .orElseThrow();
        assertThat(againstItself.total().change()).isZero();
    }

    // The log of a Poisson rate from n claims has the variance 1/n, and that of a gamma mean φ/n.
    @Test
    void theClassTableHasEachClassesCredibility() {
        Analysis analysis = STUDY.fullCredibility(0.5, 0.95).price(RATESMITH, POLICIES);
        double dispersion = Objects.requireNonNull(analysis.tariff().models().get(Role.SEVERITY))
                .statistics()
                .dispersion();
        assertClose(
                analysis.classes().figures().column("variance"),
                new double[] {(1 + dispersion) / 20, (1 + dispersion) / 30},
                1e-6);
        FullCredibility credibility = analysis.classes().credibility();
        assertThat(credibility)
                .isEqualTo(new FullCredibility(0.5, 0.95, 1, 50.0 / 150, credibility.varianceThreshold()));
        // R: uniroot(function(s) pnorm(log(1.5)/s) - pnorm(log(0.5)/s) - 0.95, c(0.01, 1), tol = 1e-12)$root^2
        assertThat(credibility.varianceThreshold()).isCloseTo(0.05919625, within(1e-7));
        assertThatThrownBy(() -> STUDY.fullCredibility(5, 0.9)).hasMessageContaining("5% is 0.05");
    }

    @Test
    void typedResultsComeBackFromTheirSummaries() {
        Table book = Simulated.portfolio(1, 600, 20);
        MeanModel model = Fixtures.fit(Simulated.Family.BINOMIAL.spec(Simulated.FORMULA), book);
        MeanModel plainer = Fixtures.fit(Simulated.Family.BINOMIAL.spec("age"), book);
        List<Record> results = List.of(
                Validation.of(model, book)
                        .value("value")
                        .by("zone")
                        .blocks("years")
                        .result(),
                Validation.of(model, book).result(RATESMITH, 3, 1),
                Comparison.of(new TreeMap<>(Map.of("a", model, "b", plainer)), book, Scoring.DEFAULT)
                        .result(List.of("age")),
                Exploration.of(book, "years", "claims", Optional.of("loss"), Notices.of(false))
                        .result(List.of("zone")),
                STUDY.impact(Baseline.ofColumn("current").by("zone"))
                        .price(RATESMITH, POLICIES)
                        .impact()
                        .orElseThrow());
        for (Record result : results) {
            assertThat(Results.load(result.getClass(), Results.save(result))).isEqualTo(result);
        }
    }

    @Test
    void aModelOfTheStudyIsValidatedOnItsOwnRows() {
        Analysis analysis = STUDY.price(RATESMITH, POLICIES);
        assertClose(analysis.validation().result().total().expected(), 8000, 1e-8);
        assertClose(analysis.validation(Role.FREQUENCY).result().total().expected(), 50, 1e-8);
        assertThatThrownBy(() -> analysis.validation(Role.INCIDENCE)).hasMessageContaining("frequency, severity");
    }

    @Test
    void warningsHaveAReasonAndAPlace() {
        Table policies = Table.of(Column.ofNumbers("id", 1, 2, 3), Column.ofNumbers("years", 1, 1, 1));
        Table claims = Table.of(Column.ofNumbers("id", 1, 2, 9), Column.ofNumbers("paid", 50, 500, 70));
        Analysis analysis = Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of("claim_amount ~ 1")
                                .family("tweedie(power=1.5)")
                                .exposure("years")))
                .claims(Claims.of(List.of("id"), "paid").cappedAt(100))
                .price(RATESMITH, policies, claims);
        assertThat(analysis.diagnostics())
                .extracting(Diagnostic::reason)
                .containsExactly(Reason.UNMATCHED_CLAIM, Reason.CAPPED_CLAIMS);
        Place unmatched = analysis.diagnostics().get(0).place();
        assertThat(unmatched.column()).contains("id");
        assertThat(unmatched.rows()).containsExactly(3);
    }

    @Test
    void aListenerHearsTheStepsAndCanCancel() {
        List<String> stages = new ArrayList<>();
        STUDY.price(RATESMITH.withProgress((stage, done, total) -> stages.add(stage)), POLICIES);
        assertThat(stages)
                .containsSubsequence("preparing the records", "fitting frequency", "fitting severity", "pricing");

        Ratesmith impatient = RATESMITH.withProgress((stage, done, total) -> {
            if (stage.equals("fitting severity")) {
                throw new CancellationException();
            }
        });
        assertThatThrownBy(() -> STUDY.price(impatient, POLICIES)).isInstanceOf(CancellationException.class);
    }
}
