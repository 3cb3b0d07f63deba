package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Comparison;
import io.ratesmith.pricing.ModelChoice;
import io.ratesmith.pricing.Validation;
import io.ratesmith.pricing.results.ComparisonResult.Evidence;
import io.ratesmith.pricing.results.GradeScores;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.SubsetsResult;
import io.ratesmith.pricing.results.TermTest;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Judging and choosing among models with several predictors, against pscl, MASS and optim (see beyond.R). */
class JudgingJointModelsTest {
    private static final Node R = Fixtures.json("beyond.json");
    private static final Table BOOK = with(Fixtures.BOOK, "grade", "pmin(claims, 3)");
    private static final Table TRAIN = BOOK.select(IntStream.range(0, 300).toArray());
    private static final Table TEST = BOOK.select(IntStream.range(300, 600).toArray());
    private static final ModelSpec COUNTS =
            ModelSpec.of("claims ~ zone + age").family("poisson").exposure("years");
    private static final ModelSpec INFLATED = COUNTS.with("zero", "~ fuel");
    private static final ModelSpec SIZES = ModelSpec.of("size ~ zone").family("gamma");
    private static final ModelSpec GRADES = ModelSpec.of("grade ~ zone + years").with("model", "ordinal");

    private static Table with(Table table, String name, String expression) {
        return table.with(Expression.parse(expression).evaluate(table).named(name));
    }

    private static Comparison compare(Table fitted, Table judged, ModelSpec... specs) {
        Map<String, Scorer> models = new LinkedHashMap<>();
        for (ModelSpec spec : specs) {
            models.put("model " + models.size(), Fixtures.reloaded(RATESMITH.fit(spec, fitted)));
        }
        return Comparison.of(models, judged, Scoring.DEFAULT);
    }

    @Test
    void aZeroInflatedCountIsJudgedByEachRowsOwnDistribution() {
        List<Evidence> evidence =
                compare(TRAIN, TEST, COUNTS, INFLATED).result(List.of()).likelihoods();
        assertClose(evidence.get(1).logLikelihood(), R.get("inflated").asNumber(), 1e-6);
        ValidationResult result = Validation.of(RATESMITH.fit(INFLATED, TRAIN), TEST)
                .by("age > 0")
                .result();
        assertClose(result.by().get(0).levels().get(0).z(), R.get("inflated_z").asNumber(), 1e-3);
    }

    @Test
    void amountsCompareAcrossFamiliesAndDispersions() {
        List<Evidence> evidence = compare(
                        TRAIN, TEST, SIZES, SIZES.family("lognormal"), SIZES.with("dispersion", "~ fuel"))
                .result(List.of())
                .likelihoods();
        assertClose(
                evidence.stream().mapToDouble(Evidence::logLikelihood).toArray(),
                new double[] {
                    Fixtures.json("judging.json").get("gamma").asNumber(),
                    R.get("lognormal").asNumber(),
                    R.get("dispersed").asNumber()
                },
                1e-7);
    }

    @Property(tries = 3, seed = "1")
    void onTheFittedRowsTheLikelihoodIsThatOfTheFit(@ForAll long seed) {
        Table table = with(Simulated.portfolio(seed, 600, 3), "grade", "pmin(claims, 2)");
        ModelSpec counts = Simulated.Family.POISSON.spec("age");
        ModelSpec sizes = ModelSpec.of("size ~ age").weights("years");
        for (ModelSpec spec : List.of(
                counts.with("zero", "~ 1"),
                counts.family("generalised-poisson"),
                sizes.family("lognormal"),
                sizes.family("gamma").with("dispersion", "~ value"),
                ModelSpec.of("grade ~ age").with("model", "ordinal").weights("1 + zone"))) {
            FittedModel model = RATESMITH.fit(spec, table);
            assertClose(
                    Validation.of(model, table).result().total().logLikelihood(),
                    model.summary().get("log_likelihood").asNumber(),
                    1e-8);
        }
    }

    @Test
    void gradesAreScoredAsByPolr() {
        Node expected = R.get("ordinal");
        ValidationResult result =
                Validation.of(RATESMITH.fit(GRADES, TRAIN), TEST).result();
        GradeScores scores = result.ordinal().orElseThrow();
        assertClose(
                result.total().logLikelihood(), expected.get("log_likelihood").asNumber(), 1e-6);
        assertClose(scores.rankedProbabilityScore(), expected.get("score").asNumber(), 1e-6);
        assertClose(
                scores.flatRankedProbabilityScore(), expected.get("flat_score").asNumber(), 1e-8);
        assertClose(
                scores.grades().stream()
                        .mapToDouble(GradeScores.Grade::expected)
                        .toArray(),
                expected.get("expected").asNumbers(),
                1e-5);
        assertThat(Results.save(scores).get("confusion").asList().stream().map(line -> line.get("likeliest")))
                .containsExactlyElementsOf(expected.get("confusion").asList());
    }

    @Test
    void aGradeThatOnlyOneFoldHasIsLeftOutAndNamed() {
        Table rare = with(TRAIN, "rank", "ifelse(size == 880.42, 9, grade)");
        FittedModel model = RATESMITH.fit(GRADES.with(Formula.parse("rank ~ years")), rare);
        ValidationResult result = Validation.of(model, rare).result(RATESMITH, 3, 1);
        assertThat(result.rows()).isEqualTo(299);
        assertThat(result.total().logLikelihood()).isFinite();
        assertClose(
                result.ordinal().orElseThrow().grades().stream()
                        .mapToDouble(GradeScores.Grade::expected)
                        .sum(),
                299,
                1e-12);
        assertThat(Diagnostic.messages(result.diagnostics()))
                .anyMatch(text -> text.contains("line 2") && text.contains("no grade 9"));
    }

    @Test
    void termsAreTestedByTheLikelihoodRatioAndRankedByAic() {
        Map.of(INFLATED, R.get("inflated_ratio"), GRADES, R.get("ordinal").get("ratio"))
                .forEach((spec, ratio) -> {
                    TermTest zone = ModelChoice.of(RATESMITH, spec, TRAIN)
                            .tests(ModelChoice.Tests.DROP)
                            .get(0);
                    assertClose(zone.statistic(), ratio.asNumber(), 1e-5);
                    assertClose(zone.df(), 3, 1e-9);
                });
        Map.of(INFLATED, R.get("inflated_aic"), GRADES, R.get("ordinal").get("aic"))
                .forEach((spec, aic) -> {
                    ModelChoice choice = ModelChoice.of(RATESMITH, spec, TRAIN);
                    SubsetsResult subsets = choice.subsets(Criterion.AIC);
                    assertThat(subsets.subsets())
                            .hasSize(4)
                            .allMatch(subset -> subset.notFitted().isEmpty());
                    assertClose(subsets.subsets().get(0).aic(), aic.asNumber(), 1e-7);
                    assertThat(choice.select(ModelChoice.Direction.FORWARD, Criterion.AIC)
                                    .formula())
                            .hasToString(subsets.formula());
                });
        assertThat(ModelChoice.of(RATESMITH, SIZES.family("lognormal"), TRAIN).tests(ModelChoice.Tests.DROP))
                .extracting(TermTest::test)
                .containsExactly("chi-squared");
    }

    @Test
    void aSmoothHasOnePValueInEveryKindOfModel() {
        for (ModelSpec spec : List.of(
                INFLATED.with(Formula.parse("claims ~ s(value)")),
                ModelSpec.of("size ~ s(value)").family("lognormal"),
                GRADES.with(Formula.parse("grade ~ s(value)")))) {
            Node smooth =
                    RATESMITH.fit(spec, TRAIN).summary().get("smooths").asList().get(0);
            TermTest test = ModelChoice.of(RATESMITH, spec, TRAIN)
                    .tests(ModelChoice.Tests.DROP)
                    .get(0);
            assertClose(test.pValue(), smooth.get("p_value").asNumber(), 1e-9);
        }
    }

    @Test
    void criteriaCompareAcrossKindsOfModel() {
        assertClose(
                compare(TRAIN, TEST, COUNTS, INFLATED)
                        .result(List.of())
                        .models()
                        .get(1)
                        .aic()
                        .orElseThrow(),
                R.get("inflated_aic").asNumber(),
                1e-7);
    }

    @Test
    void aColumnThatOnlyTheZerosReadCostsEveryModelItsRows() {
        Table holes = with(BOOK, "partial", "ifelse(age < 30, 0 / 0, value)");
        Table complete = holes.select(IntStream.range(0, 600)
                .filter(row -> BOOK.column("age").number(row) >= 30)
                .toArray());
        ModelSpec spec = COUNTS.with("zero", "~ partial");
        SubsetsResult subsets = ModelChoice.of(RATESMITH, spec, holes).subsets(Criterion.AIC);
        assertThat(subsets.rows()).isEqualTo(complete.rowCount());
        assertThat(subsets.diagnostics()).anyMatch(warning -> warning.message().contains("partial"));
        assertThat(Validation.of(RATESMITH.fit(spec, holes), holes)
                        .result(RATESMITH, 3, 1)
                        .rows())
                .isEqualTo(complete.rowCount());
        assertThat(compare(holes, holes, COUNTS, spec)
                        .result(List.of(), RATESMITH, 3, 1)
                        .likelihoods())
                .hasSize(2)
                .isEqualTo(compare(complete, complete, COUNTS, spec)
                        .result(List.of(), RATESMITH, 3, 1)
                        .likelihoods());
    }

    @Test
    void theCommandLinePrintsAndDrawsTheGrades(@TempDir Path folder) throws IOException {
        Path model = folder.resolve("model.json");
        Path other = folder.resolve("other.json");
        Path report = folder.resolve("report.html");
        Path data = Fixtures.BOOK_FILE;
        Cli.succeed("fit", data, "--model", "ordinal", "--formula", "pmin(claims, 3) ~ years", "--save", model);
        Cli.succeed("fit", data, "--model", "ordinal", "--formula", "pmin(claims, 3) ~ zone", "--save", other);
        assertThat(Cli.succeed("validate", model, data, "--folds", "3", "--report", report)
                        .out())
                .contains("ranked probability score", "likeliest 3");
        assertThat(Files.readString(report)).contains("Observed and expected by grade", "Confusion");
        Node compared = Cli.succeed("compare", data, model, other, "--report", report, "--json")
                .json(folder);
        assertThat(compared.get("likelihoods").asList())
                .hasSize(2)
                .allMatch(line -> line.find("ranked_probability_score").isPresent());
    }
}
