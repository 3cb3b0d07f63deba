package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Tuning;
import io.ratesmith.pricing.ModelChoice.Tests;
import io.ratesmith.pricing.results.SubsetsResult;
import io.ratesmith.pricing.results.SubsetsResult.Subset;
import io.ratesmith.pricing.results.TermTest;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** All subsets against R's glm, and tests beside smooths against mgcv's anova.gam (see choice.R). */
class ModelChoiceTest {
    private static final Node R = Fixtures.json("choice.json");

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    private static SubsetsResult subsets(ModelSpec spec, Table table) {
        return ModelChoice.of(RATESMITH, spec, table).subsets(Criterion.AIC);
    }

    private static List<TermTest> dropped(ModelSpec spec) {
        return ModelChoice.of(RATESMITH, spec, BOOK).tests(Tests.DROP);
    }

    @Test
    void allSubsetsAreThoseOfGlm() {
        Node expected = R.get("subsets");
        SubsetsResult result = subsets(counts("zone * fuel + age"), BOOK);
        assertThat(result.formula()).isEqualTo("claims ~ zone + fuel + age");
        assertThat(result.subsets())
                .extracting(Subset::terms)
                .isEqualTo(expected.get("terms").asTexts());
        Map<String, ToDoubleFunction<Subset>> figures = Map.of(
                "residual_df", Subset::residualDf,
                "deviance", Subset::deviance,
                "aic", Subset::aic,
                "bic", Subset::bic,
                "weight", Subset::weight);
        figures.forEach((key, figure) -> assertClose(
                result.subsets().stream().mapToDouble(figure).toArray(),
                expected.get(key).asNumbers(),
                1e-6));
        assertThat(ModelChoice.of(RATESMITH, counts("zone * fuel + age"), BOOK)
                        .subsets(Criterion.BIC)
                        .formula())
                .isEqualTo("claims ~ zone + age");
    }

    @Test
    void subsetsShareTheirRowsAndTheirOffsets() {
        Table holes = BOOK.with(Expression.parse("ifelse(age < 30, 0 / 0, value)")
                .evaluate(BOOK)
                .named("partial"));
        ModelSpec spec =
                ModelSpec.of("claims ~ zone + partial + offset(log(years))").family("poisson");
        SubsetsResult result = subsets(spec, holes);
        assertThat(result.subsets())
                .hasSize(4)
                .allMatch(subset -> subset.terms().contains("offset"))
                .isEqualTo(subsets(spec.where("age >= 30"), holes).subsets());
        assertThat(result.diagnostics()).anyMatch(warning -> warning.reason() == Reason.MISSING_VALUE);
    }

    @Test
    void aSubsetThatCannotBeFittedComesLastWithItsReason() {
        List<Subset> lines = subsets(
                        ModelSpec.of("size ~ zone - 1").family("gamma").link("identity"), BOOK)
                .subsets();
        assertThat(lines.get(0).weight()).isEqualTo(1);
        assertThat(lines.get(1).notFitted()).isNotEmpty();
    }

    @Test
    void tooManyTermsAndAFamilyWithoutALikelihoodAreRefused() {
        String eleven = IntStream.range(0, 11)
                .mapToObj(i -> "pmin(age, " + (25 + 3 * i) + ")")
                .collect(Collectors.joining(" + "));
        assertThatThrownBy(() -> subsets(counts(eleven), BOOK))
                .hasMessageContaining("more than 1,024 models")
                .hasMessageContaining("at most 10 terms");
        assertThatThrownBy(() -> subsets(counts("zone").family("quasi-poisson"), BOOK))
                .hasMessageContaining("no likelihood");
    }

    // The models of three factors that respect marginality are the 19 simplicial complexes on at most three points.
    @Property(tries = 5, seed = "1")
    void noSearchBeatsAllSubsets(@ForAll long seed) {
        Table table = Simulated.portfolio(seed, 500, 3);
        ModelChoice choice = ModelChoice.of(RATESMITH, counts("factor(zone) * age * value"), table);
        List<Subset> lines = choice.subsets(Criterion.AIC).subsets();
        assertThat(lines).hasSize(19);
        assertClose(lines.stream().mapToDouble(Subset::weight).sum(), 1, 1e-12);
        for (ModelChoice.Direction direction : ModelChoice.Direction.values()) {
            Formula found = choice.select(direction, Criterion.AIC).formula();
            assertThat(fit(counts("1").with(found), table).statistics().aic())
                    .isGreaterThanOrEqualTo(lines.get(0).aic());
        }
    }

    @Test
    void termsBesideASmoothAreTestedAsInMgcv() {
        String terms = "zone + fuel + s(age, bs=\"cr\", lambda=20000)";
        List<TermTest> ofSizes = dropped(ModelSpec.of("size ~ " + terms).family("gamma"));
        Map.of("counts", dropped(counts(terms)), "sizes", ofSizes).forEach((name, tests) -> {
            List<TermTest> factors = tests.subList(0, 2);
            assertThat(factors.stream().mapToDouble(TermTest::df).toArray())
                    .isEqualTo(R.get(name).get("df").asNumbers());
            assertClose(
                    factors.stream().mapToDouble(TermTest::pValue).toArray(),
                    R.get(name).get("p_value").asNumbers(),
                    1e-5);
        });
        // mgcv tests a curve at a fractional rank, and Ratesmith at the nearest whole one.
        assertClose(
                ofSizes.get(2).pValue(), R.get("sizes").get("smooth_p_value").asNumber(), 0.02);
    }

    @Test
    void aSmoothHasOnePValueAndAFactorWholeDegreesOfFreedom() {
        ModelSpec spec = ModelSpec.of("size ~ zone + s(age) + s(value) + s(trials, bs=\"re\")")
                .family("gamma");
        List<TermTest> tests = dropped(spec);
        assertThat(tests.get(0).df()).isEqualTo(3);
        assertThat(tests.get(0).edfChange().orElseThrow()).isNotEqualTo(3);
        assertClose(
                tests.stream().skip(1).mapToDouble(TermTest::pValue).toArray(),
                fit(spec, BOOK).tuning().smooths().stream()
                        .mapToDouble(smooth -> smooth.test().pValue())
                        .toArray(),
                1e-9);
    }

    @Test
    void theCurvesOfOneTermAreTestedTogether() {
        ModelSpec spec = counts("fuel + s(age, by=fuel)");
        List<Tuning.Smooth> curves = fit(spec, BOOK).tuning().smooths();
        TermTest test = dropped(spec).get(1);
        assertThat(test.df())
                .isEqualTo(curves.get(0).test().df() + curves.get(1).test().df());
        assertClose(
                test.statistic(),
                curves.get(0).test().statistic() + curves.get(1).test().statistic(),
                1e-9);
    }

    // Wald's statistic would be near 0 here.
    @Test
    void aLevelWithoutClaimsKeepsTheTestByDeviance() {
        Table table = BOOK.with(Expression.parse("ifelse(claims == 0 & age > 50, \"none\", \"some\")")
                .evaluate(BOOK)
                .named("group"));
        TermTest test = ModelChoice.of(RATESMITH, counts("group + s(age)"), table)
                .tests(Tests.DROP)
                .get(0);
        assertThat(test.method()).isEqualTo("refit, approximate");
        assertThat(test.pValue()).isLessThan(1e-6);
    }

    @Test
    void aTestUnderAPenaltySaysThatItIsARefit() {
        for (String penalty : List.of("lasso(lambda=0.001)", "ridge(lambda=0.01)")) {
            assertThat(dropped(counts("zone + age").with("penalty", penalty))).allSatisfy(test -> {
                assertThat(test.method()).isEqualTo("refit, approximate");
                assertThat(test.edfChange()).hasValue(test.df());
            });
        }
    }

    @Test
    void subsetsThatCannotBeFittedGetAWarning() {
        SubsetsResult result = subsets(counts("s(age) + cred(zone)").with("lambdas", "10,1000"), BOOK);
        assertThat(result.diagnostics())
                .anyMatch(warning -> warning.message().startsWith("2 of the 4 models could not be fitted"));
        assertThat(subsets(counts("age + zone"), BOOK).diagnostics()).isEmpty();
    }
}
