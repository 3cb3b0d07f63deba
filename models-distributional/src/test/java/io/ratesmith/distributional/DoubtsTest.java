package io.ratesmith.distributional;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the data cannot identify, and what makes no sense, is said. */
class DoubtsTest {
    private static final Table ROWS = Fixtures.table("families.csv");

    private static Table changed(String column, IntToDoubleFunction value) {
        return ROWS.replacing(
                column,
                () -> Column.ofNumbers(
                        "", IntStream.range(0, 900).mapToDouble(value).toArray()));
    }

    private static double at(String column, int row) {
        return ROWS.column(column).number(row);
    }

    private static boolean isIn(String zone, int row) {
        return ROWS.column("zone").text(row).equals(zone);
    }

    @ParameterizedTest
    @CsvSource({"poisson,~ 1,x", "poisson,~ zone + z,x", "negative-binomial,~ z,x", "poisson,~ s(z),s(x)"})
    void inflationWithoutExcessZerosIsNamedAndLeavesThePoissonMeans(String family, String zero, String term) {
        ModelSpec plain =
                ModelSpec.of("even ~ zone + " + term).family("poisson").exposure("years");
        MeanModel model = Fixtures.fit(plain.family(family).zero(zero), ROWS);
        assertThat(model.warnings()).anyMatch(warning -> warning.contains("no excess zeros"));
        assertClose(
                Vectors.sum(model.predict(ROWS).values()),
                Vectors.sum(Fixtures.fit(plain, ROWS).predict(ROWS).values()),
                2e-3);
    }

    @Test
    void aLevelWithoutExcessZerosIsNamed() {
        Table rows = changed("claims", row -> isIn("b", row) ? Math.max(1, at("claims", row)) : at("claims", row));
        assertThat(Fixtures.fit(ModelSpec.of("claims ~ x").zero("~ zone"), rows).warnings())
                .singleElement()
                .asString()
                .contains("no excess zeros among");
    }

    @ParameterizedTest
    @CsvSource({"a,zone,~ z", "c,zone,~ z", "a,x,~ zone", "c,zone,~ zone", "a,zone,~ zone"})
    void aLevelWithoutClaimsIsNotGivenAway(String empty, String terms, String zero) {
        Table rows = changed("claims", row -> isIn(empty, row) ? 0 : at("claims", row));
        ModelSpec spec = ModelSpec.of("claims ~ " + terms).zero(zero);
        MeanModel model = Fixtures.fit(spec, rows);
        Table policy = Table.of(Column.ofNumbers("x", 0.5), Column.ofNumbers("z", 0.5));
        Predictions ofEmpty = model.predict(policy.with(Column.ofTexts("zone", List.of(empty))));
        Table ofBase = policy.with(Column.ofTexts("zone", List.of(empty.equals("a") ? "b" : "a")));
        assertClose(ofEmpty.values(), model.predict(ofBase).values(), 1e-9);
        assertClose(
                ofEmpty.values(),
                Fixtures.fit(spec.where("zone != \"" + empty + "\""), rows)
                        .predict(ofBase)
                        .values(),
                1e-6);
        assertThat(model.warnings()).anyMatch(warning -> warning.contains("has no claims"));
        assertThat(ofEmpty.warnings()).anyMatch(warning -> warning.contains("has no claims"));
    }

    @Test
    void aNumberThatSinglesOutRowsWithoutClaimsIsNamedAtEveryScoring() {
        Table rows = ROWS.with(Column.ofNumbers(
                "flag",
                IntStream.range(0, 900)
                        .mapToDouble(row -> row < 90 && at("claims", row) == 0 ? 1.5 : 0)
                        .toArray()));
        for (ModelSpec spec : List.of(
                ModelSpec.of("claims ~ flag").zero("~ 1"),
                ModelSpec.of("claims ~ x").zero("~ flag"))) {
            assertThat(Fixtures.fit(spec, rows).predict(rows).warnings())
                    .anyMatch(warning -> warning.contains("must not be used to price"));
        }
    }

    @Test
    void aGradeThatNobodyHasIsNamed() {
        Table rows = changed("grade", row -> at("grade", row) == 3 ? 4 : at("grade", row));
        OrdinalModel model = RATESMITH
                .fit(ModelSpec.of("grade ~ x").with("model", "ordinal"), rows)
                .as(OrdinalModel.class);
        assertThat(model.grades()).containsExactly(1.0, 2.0, 4.0);
        assertThat(model.warnings()).singleElement().asString().contains("No row has the grade 3");
    }

    @Test
    void aLevelWithOnlyTheHighestGradeIsNamed() {
        Table rows = changed("grade", row -> isIn("c", row) ? 4 : at("grade", row));
        assertThat(RATESMITH
                        .fit(ModelSpec.of("grade ~ zone").with("model", "ordinal"), rows)
                        .warnings())
                .anyMatch(warning -> warning.contains("separation"));
    }

    @Test
    void aDispersionOfOneRowThatItsMeanFitsIsRefused() {
        Table rows = ROWS.with(Column.ofNumbers(
                "lone",
                IntStream.range(0, 900).mapToDouble(row -> row == 0 ? 1 : 0).toArray()));
        assertThatThrownBy(() -> Fixtures.fit(
                        ModelSpec.of("size ~ factor(lone)").family("gamma").dispersion("~ factor(lone)"), rows))
                .isInstanceOf(ConvergenceException.class)
                .hasMessageContaining("\"1\" (1 row). Merge the levels");
    }

    @Test
    void aDispersionOfAFewRowsIsNamed() {
        Table rows = ROWS.with(Column.ofTexts(
                "kind",
                IntStream.range(0, 900)
                        .mapToObj(row -> row < 4 ? "rare" : row < 9 ? "small" : "usual")
                        .toList()));
        assertThat(Fixtures.fit(ModelSpec.of("size ~ x").family("gamma").dispersion("~ kind"), rows)
                        .warnings())
                .singleElement()
                .asString()
                .contains("dispersion: kind: too few rows", "at \"rare\" (4 rows). Merge");
    }

    @Test
    void aLognormalWithoutSpreadIsRefused() {
        assertThatThrownBy(() -> Fixtures.fit(ModelSpec.of("exp(x) ~ x").family("lognormal"), ROWS))
                .isInstanceOf(ConvergenceException.class)
                .hasMessageContaining("fit every amount exactly");
    }

    // Amounts of 1 and, in a tenth of the rows, 1,000. Their logarithms have the mean L/10 and the variance 0.09L².
    @Test
    void aLognormalMeanThatMissesTheTotalIsNamed() {
        double log = Math.log(1000);
        double share = Math.exp(log / 10 + 0.045 * log * log) / 100.9;
        Table rows = changed("size", row -> row % 10 == 0 ? 1000 : 1);
        assertThat(Fixtures.fit(ModelSpec.of("size ~ 1").family("lognormal"), rows)
                        .warnings())
                .singleElement()
                .asString()
                .contains(String.format(Locale.ROOT, "is %.1f%% of the actual", 100 * share));
    }

    @Test
    void hugeAmountsAreNoSeparation() {
        MeanModel plain = Fixtures.fit(ModelSpec.of("size ~ zone").dispersion("~ z"), ROWS);
        MeanModel huge = Fixtures.fit(ModelSpec.of("I(size * 1e14) ~ zone").dispersion("~ z"), ROWS);
        assertThat(huge.warnings()).isEmpty();
        assertClose(
                Vectors.times(huge.predict(ROWS).values(), 1e-14),
                plain.predict(ROWS).values(),
                1e-7);
    }

    @Test
    void anOrdinalModelSaysThatItHasNoMean() {
        assertThatThrownBy(() -> Fixtures.fit(ModelSpec.of("grade ~ x").with("model", "ordinal"), ROWS))
                .hasMessageContaining("an ordinal model is no model of a mean");
    }

    @Test
    void aRowThatOnlyTheZerosLackLeavesTheFit() {
        Table rows = changed("z", row -> row < 3 ? Double.NaN : at("z", row));
        ModelSpec spec = ModelSpec.of("claims ~ x").zero("~ z");
        MeanModel model = Fixtures.fit(spec, rows);
        assertThat(model.statistics().rows()).isEqualTo(897);
        assertThat(RATESMITH.usableRows(spec, rows).rowCount()).isEqualTo(897);
        assertThat(model.predict(rows).values()[0]).isNaN();
        assertThat(model.predict(rows).warnings()).anyMatch(warning -> warning.contains("missing in 3 rows"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "claims ~ x | zero=z | does not start with ~",
                "claims ~ x | zero=~ nothing | zero",
                "claims ~ x | model=zero-inflated | needs `zero`",
                "size ~ x | zero=~ 1;family=gamma | which the gamma family is not",
                "size ~ x | zero=~ 1 | no whole count",
                "claims ~ x | zero=~ 1;link=sqrt | only the log link",
                "claims ~ x | zero=~ 1;smoothing=gcv | reml",
                "claims ~ x | zero=~ fixed(zone, a=2) | Use offset()",
                "I(0 * claims) ~ x | zero=~ 1 | is constant at 0",
                "claims ~ x | dispersion=~ z;family=poisson | cannot be modelled",
                "size ~ x | dispersion=~ z;family=lognormal | cannot be modelled",
                "loss ~ x | family=lognormal | outside the range",
                "size ~ x | family=lognormal;model=glm | needs the lognormal model",
                "claims ~ x | family=generalised-poisson(alpha=-0.2) | outside the range",
                "size ~ x | model=ordinal | more than 30 grades",
                "I(0 * grade) ~ x | model=ordinal | only the grade 0",
                "zone ~ x | model=ordinal | number the grades in their order",
                "grade ~ x | model=ordinal;exposure=years | an ordinal model takes no option",
                "grade ~ x - 1 | model=ordinal | intercept"
            })
    void whatMakesNoSenseIsRefused(String formula, String options, String message) {
        ModelSpec spec = ModelSpec.of(formula);
        for (String option : options.split(";")) {
            spec = spec.with(option.split("=", 2)[0], option.split("=", 2)[1]);
        }
        ModelSpec whole = spec;
        assertThatThrownBy(() -> RATESMITH.fit(whole, ROWS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
