package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.credibility.CoefficientCredibility.Collective;
import io.ratesmith.credibility.CoefficientCredibility.Group;
import io.ratesmith.credibility.CoefficientCredibility.Line;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Against nlme::lme and optim in R (see brokers.R), and closed forms. */
class CoefficientCredibilityTest {
    private static final Table BROKERS = Fixtures.table("brokers.csv");

    // R's optimisers stop at about this distance.
    private static final double AS_IN_R = 2e-5;

    static Stream<Named<Node>> brokers() {
        return Fixtures.cases("brokers.json");
    }

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    private static Table where(String condition) {
        return Condition.parse(condition).filter(BROKERS, Notices.of(false));
    }

    private static Table with(String name, String expression) {
        return BROKERS.with(Expression.parse(expression).evaluate(BROKERS).named(name));
    }

    private static <T> void assertAsInR(List<T> lines, ToDoubleFunction<T> figure, Node expected) {
        assertThat(lines.stream().mapToDouble(figure).toArray()).containsExactly(expected.asNumbers(), within(AS_IN_R));
    }

    private static <T, U> List<U> flat(List<T> lines, Function<T, List<U>> parts) {
        return lines.stream().flatMap(line -> parts.apply(line).stream()).toList();
    }

    @ParameterizedTest
    @MethodSource("brokers")
    void agreesWithR(Node expected) {
        MeanModel model = Fixtures.reloaded(fit(ModelSpec.load(expected.get("spec")), BROKERS))
                .as(MeanModel.class);
        CoefficientCredibility result = CoefficientCredibility.of(
                model, BROKERS, "broker", expected.get("vary").asTexts(), Scoring.DEFAULT);
        List<Collective> collective = result.collective();
        List<Line> first = result.groups().get(0).coefficients();
        assertClose(result.dispersion(), expected.get("dispersion").asNumber(), AS_IN_R);
        assertAsInR(collective, Collective::estimate, expected.get("collective"));
        assertAsInR(collective, Collective::stdError, expected.get("collective_errors"));
        assertAsInR(flat(collective, Collective::betweenCovariance), Double::doubleValue, expected.get("between"));
        assertAsInR(flat(result.groups(), Group::coefficients), Line::estimate, expected.get("estimates"));
        assertAsInR(first, Line::own, expected.get("first_own"));
        assertAsInR(first, Line::stdError, expected.get("first_errors"));
        assertAsInR(flat(first, Line::credibility), Double::doubleValue, expected.get("first_matrix"));
    }

    // In a balanced panel REML is the analysis of variance: σ² = 2, τ² = 16 - σ²/2 = 15, and z = 15/16.
    @Test
    void aBalancedInterceptIsBuhlmannsModel() {
        Table table = Table.of(Column.ofNumbers("g", 1, 1, 2, 2, 3, 3), Column.ofNumbers("y", 1, 3, 5, 7, 9, 11));
        CoefficientCredibility result =
                CoefficientCredibility.of(fit(ModelSpec.of("y ~ 1").family("gaussian"), table), table, "g");
        assertClose(result.dispersion(), 2, 1e-6);
        assertClose(result.collective().get(0).betweenCovariance().get(0), 15, 1e-6);
        assertClose(result.groups().get(0).credibility(), 15.0 / 16, 1e-6);
        assertClose(result.groups().get(0).premium(), 6 - 4 * 15.0 / 16, 1e-6);
        assertThat(result.diagnostics()).isEmpty();
    }

    @Test
    void aGroupThatLacksALevelStillGetsACoefficientForIt() {
        Table table = where("broker != \"b01\" | use == \"private\"");
        CoefficientCredibility result = CoefficientCredibility.of(fit(counts("use + power"), table), table, "broker");
        List<Line> lines = result.groups().get(0).coefficients();
        assertThat(lines).extracting(line -> Double.isNaN(line.own())).containsExactly(false, true, false);
        assertThat(lines)
                .allSatisfy(line -> assertThat(line.credibility().get(1)).isCloseTo(0, within(1e-9)));
        assertThat(lines.get(1).estimate()).isBetween(0.0, 1.0);
    }

    @Test
    void aGroupWithoutClaimsGetsAPremiumAboveZeroAndBelowAllOthers() {
        Table table = with("few", "ifelse(broker == \"b01\", 0, claims)");
        ModelSpec spec = ModelSpec.of("few ~ use + power").family("poisson").exposure("years");
        List<Group> groups =
                CoefficientCredibility.of(fit(spec, table), table, "broker").groups();
        assertThat(groups.get(0).mean()).isZero();
        assertThat(groups.get(0).premium()).isPositive();
        assertThat(groups.subList(1, groups.size()))
                .allMatch(other -> other.premium() > groups.get(0).premium());
    }

    @Test
    void equalGroupsGetTheModelsOwnCoefficients() {
        Table table = Table.of(
                Column.ofNumbers("g", 1, 1, 2, 2, 3, 3),
                Column.ofNumbers("x", 0, 1, 0, 1, 0, 1),
                Column.ofNumbers("years", 9, 9, 9, 9, 9, 9),
                Column.ofNumbers("claims", 4, 8, 4, 8, 4, 8));
        CoefficientCredibility result = CoefficientCredibility.of(fit(counts("x"), table), table, "g");
        assertThat(result.betweenRank()).isZero();
        assertClose(result.groups().get(2).coefficients().get(1).estimate(), Math.log(2), 1e-7);
        assertThat(result.diagnostics()).singleElement().asString().contains("no more than chance");
    }

    // Counts that are tripled have a dispersion of 3. One claim on an hour of cover only looks like that to Pearson.
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            3 * claims ; years                                             ; poisson       ; true
            3 * claims ; years                                             ; quasi-poisson ; false
            pmin(claims, 1) ; ifelse(power == 3 | power == 0.51, 0.0001, 1) ; poisson       ; false
            """)
    void overdispersionWithinGroupsGetsAWarning(String count, String exposure, String family, boolean warns) {
        Table table = with("count", count)
                .with(Expression.parse(exposure).evaluate(BROKERS).named("cover"));
        MeanModel model = fit(ModelSpec.of("count ~ use").family(family).exposure("cover"), table);
        assertThat(model.statistics().pearsonDispersion()).isGreaterThan(2);
        assertThat(CoefficientCredibility.of(model, table, "broker").diagnostics().stream()
                        .anyMatch(warning -> warning.reason() == Reason.DOUBTFUL_FAMILY))
                .isEqualTo(warns);
    }

    @Test
    void anAliasedCoefficientIsLeftOut() {
        Table table = with("twice", "2 * power");
        assertThat(CoefficientCredibility.of(fit(counts("power + twice"), table), table, "broker")
                        .collective())
                .extracting(Collective::name)
                .containsExactly("(Intercept)", "power");
    }

    @Test
    void rowsThatAreLeftOutOrWereNotFittedGetAWarning() {
        MeanModel model = fit(counts("power").where("years > 3"), BROKERS);
        double[] claims = BROKERS.column("claims").numbers();
        claims[4] = Double.NaN;
        Table gap = BROKERS.replacing("claims", () -> Column.ofNumbers("claims", claims));
        assertThat(CoefficientCredibility.of(model, gap, "broker").diagnostics())
                .extracting(Diagnostic::reason)
                .contains(Reason.MISSING_VALUE, Reason.DOUBTFUL_CREDIBILITY);
        assertThat(CoefficientCredibility.of(model, where("years > 3"), "broker")
                        .diagnostics())
                .noneMatch(warning -> warning.reason() == Reason.DOUBTFUL_CREDIBILITY);
        assertThatThrownBy(() -> CoefficientCredibility.of(
                        model, gap, "broker", List.of(), Scoring.DEFAULT.with(Scoring.Setting.STRICT)))
                .hasMessageContaining("missing in 1 row");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            s(power)       ; years > 0         ; 1     ; already shrunk
            cred(use)      ; years > 0         ; 1     ; already shrunk
            use + broker   ; years > 0         ; 1     ; already reads
            use            ; years > 0         ; power ; no term of the model
            0 + power      ; years > 0         ; 1     ; no coefficient is left
            use            ; broker == "b03"   ; 1     ; in 1 group
            use + power    ; use == "private"  ; 1     ; cannot estimate "use[trade]"
            power + lone   ; years > 0         ; lone  ; no two groups can be compared in "lone"
            power + spared ; years > 0         ; 1     ; without a finite estimate
            """)
    void refusals(String terms, String rows, String vary, String message) {
        Table table = with("lone", "ifelse(broker == \"b14\", offers, 0)")
                .with(Expression.parse("ifelse(claims == 0, \"yes\", \"no\")")
                        .evaluate(BROKERS)
                        .named("spared"));
        MeanModel model = fit(counts(terms), table);
        Table given = Condition.parse(rows).filter(table, Notices.of(false));
        assertThatThrownBy(() -> CoefficientCredibility.of(model, given, "broker", List.of(vary), Scoring.DEFAULT))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aDispersionNeedsMoreRowsThanTheGroupsHaveCoefficients() {
        Table table = Table.of(Column.ofNumbers("g", 1, 2, 3), Column.ofNumbers("y", 1, 3, 8));
        MeanModel model = fit(ModelSpec.of("y ~ 1").family("gamma"), table);
        assertThatThrownBy(() -> CoefficientCredibility.of(model, table, "g"))
                .hasMessageContaining("no group has more rows than coefficients");
    }
}
