package io.ratesmith.report;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Baseline;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Comparison;
import io.ratesmith.pricing.Exploration;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Validation;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Each kind of report holds the sections and figures of its result. */
class SectionsTest {
    private static final Table BOOK = Simulated.portfolio(3, 1500, 20);
    private static final MeanModel COUNTS = Fixtures.fit(Simulated.Family.POISSON.spec("factor(zone) + s(age)"), BOOK);
    private static final Study STUDY = Study.of(
                    Map.of(Role.PURE_PREMIUM, Simulated.Family.TWEEDIE.spec("factor(zone)")))
            .premium(Premium.of("standard-deviation").loading(0.1));

    // The scripts follow the content, and hold words of their own.
    private static String page(Report report) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        report.writeTo(bytes);
        String html = bytes.toString(StandardCharsets.UTF_8);
        return html.substring(html.indexOf("<body"), html.indexOf("<script>"));
    }

    @Test
    void aTariff() throws IOException {
        Analysis analysis =
                STUDY.impact(Baseline.ofColumn("value").by("zone").cap(0.1)).price(RATESMITH, BOOK);
        assertThat(page(Report.of(analysis, "<b>draft</b>")))
                .contains(
                        "Rate table",
                        "Winners and losers by zone",
                        "Risk load by class",
                        "Credibility by class",
                        "&lt;b&gt;draft",
                        Grids.number(analysis.tariff().baseRate()))
                .doesNotContain("NaN", "Rate indication", "in sample");
    }

    // The severity rises by a tenth, and the frequency stays.
    @Test
    void aReviewSetsTheFittedTrendBesideTheChosenOne() throws IOException {
        Table policies = Table.of(Column.ofNumbers("year", 2023, 2024), Column.ofNumbers("years", 10, 10));
        Table claims = Table.of(
                Column.ofNumbers("year", 2023, 2024),
                Column.ofTexts("on", List.of("2023-07-01", "2024-07-01")),
                Column.ofNumbers("paid", 1000, 1100));
        Analysis analysis = Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of("claim_amount ~ 1").family("gamma").exposure("years")))
                .claims(Claims.of(List.of("year"), "paid").dated("on").trended(0.04, LocalDate.of(2025, 7, 1)))
                .commercial(Commercial.NONE.fixedExpense(25))
                .price(RATESMITH, policies, claims);
        assertThat(page(Report.of(analysis, "")).replaceAll("(<[^>]*>|\\s)+", " "))
                .containsSubsequence(
                        "claims paid 2,100",
                        "fixed expense 500",
                        "+10.0% +4.0% up to 2025-07-01",
                        "fixed expense, per unit of exposure 25",
                        "as read")
                .doesNotContain("NaN");
    }

    @Test
    void aSmoothModelAndItsValidation() throws IOException {
        assertThat(page(Report.of(COUNTS, COUNTS.summary(), BOOK, Map.of())))
                .contains(
                        "Model: smoothness",
                        "s(age)",
                        Grids.number(COUNTS.statistics().aic()));
        ValidationResult result = Validation.of(COUNTS, BOOK)
                .value("value")
                .by("zone")
                .blocks("years")
                .result();
        assertThat(page(Report.ofValidation(result.summary(), COUNTS, BOOK.source())))
                .contains(
                        "Lorenz curve: Gini " + Grids.number(result.gini()),
                        "count error by block",
                        "value error by block",
                        "zone: observed and fitted",
                        "Forecast, with 95%");
    }

    @Test
    void quantiles() throws IOException {
        FittedModel model = RATESMITH.fit(ModelSpec.of("size ~ age").tau(0.25, 0.5, 0.75), BOOK);
        assertThat(page(Report.of(model, model.summary(), BOOK, Map.of())))
                .contains("Coefficients across quantile levels", "pseudo r2", "pinball loss");
    }

    @Test
    void aComparisonAndAnExploration() throws IOException {
        Map<String, MeanModel> models =
                new TreeMap<>(Map.of("curve", COUNTS, "flat", Fixtures.fit(Simulated.Family.POISSON.spec("1"), BOOK)));
        Node compared = Comparison.of(models, BOOK, Scoring.DEFAULT).summary(List.of("age"));
        assertThat(page(Report.ofComparison(compared, models, BOOK.source())))
                .contains("Double lift", "Rates along age", "Difference from curve");
        Node explored = Exploration.of(BOOK, "years", "claims", Optional.of("loss"), Notices.of(false))
                .summary(List.of("zone"));
        assertThat(page(Report.ofExploration(explored, BOOK.source())))
                .contains("Claim sizes", "Overdispersion", "pure premium");
    }
}
