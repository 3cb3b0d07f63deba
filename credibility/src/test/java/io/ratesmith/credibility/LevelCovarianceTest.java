package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.fitting.Fit;
import io.ratesmith.fitting.Fitting;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The errors of a model with {@code cred()}, against the dense joint covariance in R and mgcv (see levels.R). */
class LevelCovarianceTest {
    static final Table LEVELS = Fixtures.table("levels.csv");
    private static final Scoring ERRORS =
            Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT).with(Scoring.Setting.STANDARD_ERRORS);
    private static final double TOLERANCE = 1e-5;

    static Stream<Named<Node>> models() {
        return Fixtures.cases("levels.json");
    }

    static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    private static double[] errors(MeanModel model, Table table) {
        return model.predict(table, ERRORS).column(Predictions.STD_ERROR);
    }

    private static double[] garageErrors(List<Effect> effects) {
        return effects.get(2).lines().stream()
                .mapToDouble(line -> line.estimate().stdError())
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyErrorComesFromTheJointCovarianceAndSurvivesSaving(Node expected) {
        MeanModel fitted = fit(ModelSpec.load(expected.get("spec")), LEVELS);
        Map<String, String> rebased = Map.of("cred(garage)", "g02");
        for (MeanModel model : List.of(fitted, RATESMITH.load(fitted.save()).as(MeanModel.class))) {
            assertClose(
                    Arrays.copyOf(errors(model, LEVELS), 20),
                    expected.get("rate_errors").asNumbers(),
                    TOLERANCE);
            assertClose(
                    model.coefficients().stream()
                            .mapToDouble(Coefficient::stdError)
                            .toArray(),
                    expected.get("coefficient_errors").asNumbers(),
                    TOLERANCE);
            assertClose(
                    garageErrors(model.effects()), expected.get("level_errors").asNumbers(), TOLERANCE);
            assertClose(
                    garageErrors(model.effects(rebased)),
                    expected.get("errors_against_g02").asNumbers(),
                    TOLERANCE);
            assertClose(
                    model.base(rebased).stdError(),
                    expected.get("base_error_at_g02").asNumber(),
                    TOLERANCE);
            assertClose(
                    model.varianceOfSum(LEVELS, LEVELS.column("years").numbers(), ERRORS),
                    expected.get("variance_of_total").asNumber(),
                    TOLERANCE);
        }
    }

    // Relativities are linear in the experience here and lognormal in mgcv, so rates and errors may differ by τ², which
    // is 5%.
    @Test
    void remlAgreesWithMgcv() {
        Node expected = Fixtures.json("levels-mgcv.json");
        MeanModel model = fit(
                counts("zone + log(value) + cred(garage, estimator=\"reml\") + cred(model, estimator=\"reml\")"),
                LEVELS);
        double[] between = model.summary().get("credibility").asList().stream()
                .mapToDouble(term -> term.get("between_variance").asNumber())
                .toArray();
        assertClose(between, expected.get("between").asNumbers(), 0.1);
        assertClose(
                Arrays.copyOf(model.predict(LEVELS, ERRORS).values(), 50),
                expected.get("rates").asNumbers(),
                0.05);
        assertClose(
                Arrays.copyOf(errors(model, LEVELS), 50),
                expected.get("rate_errors").asNumbers(),
                0.05);
        assertThat(model.warnings()).isEmpty();
        assertThat(RATESMITH.load(model.save()).summary()).isEqualTo(model.summary());
    }

    @Test
    void theEstimatorIsNamedInJavaAndChecked() {
        assertThat(Formula.of("claims", new CredSpec("garage").reml()))
                .hasToString("claims ~ cred(garage, estimator=\"reml\")");
        assertThatThrownBy(() -> fit(counts("cred(garage, estimator=\"rmel\")"), LEVELS))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("no estimator \"rmel\"", "reml");
    }

    @Test
    void remlNeedsNoMoreThanATotalOfClaimsPerLevel() {
        Codes garages = LEVELS.column("garage").codes();
        Table totals = Table.of(
                LEVELS.select(garages.firstRows()).column("garage"),
                Column.ofNumbers("claims", garages.sums(LEVELS.column("claims").numbers())),
                Column.ofNumbers("years", garages.sums(LEVELS.column("years").numbers())));
        String term = "cred(garage, estimator=\"reml\")";
        assertThatThrownBy(() -> fit(counts("cred(garage)"), totals)).hasMessageContaining(term);
        assertClose(errors(fit(counts(term), totals), totals), errors(fit(counts(term), LEVELS), totals), TOLERANCE);
    }

    // The log rate of an unseen level is the intercept plus an effect of variance τ², which its rows share.
    @Test
    void anUnseenLevelAddsTheVarianceBetweenLevels() {
        MeanModel model = fit(counts("cred(garage)"), LEVELS);
        double between = model.summary()
                .get("credibility")
                .asList()
                .get(0)
                .get("between_variance")
                .asNumber();
        double rate = Math.exp(model.base().value());
        double ofBase = Math.pow(model.base().stdError(), 2);
        Table strangers = Table.of(Column.ofTexts("garage", List.of("new", "new", "newer")));
        assertClose(errors(model, strangers)[0], rate * Math.sqrt(ofBase + between), 1e-10);
        assertClose(
                model.varianceOfSum(strangers, Vectors.filled(3, 1), ERRORS),
                rate * rate * (9 * ofBase + 5 * between),
                1e-10);
    }

    // With an intercept, the fitted total of a Poisson model is the observed one, whose variance is its mean.
    @ParameterizedTest
    @ValueSource(
            strings = {
                "zone + cred(garage)",
                "s(value) + cred(garage) + cred(model)",
                "s(value, bs=\"ss\") + cred(garage)",
                "s(value, k=4) + s(model, bs=\"re\") + cred(garage, estimator=\"reml\")",
                "zone + value + I(2 * value) + cred(garage)"
            })
    void theVarianceOfTheFittedTotalIsTheNumberOfClaims(String terms) {
        MeanModel model = fit(counts(terms), LEVELS);
        assertClose(
                model.varianceOfSum(LEVELS, Vectors.filled(LEVELS.rowCount(), 1), Scoring.DEFAULT),
                Vectors.sum(LEVELS.column("claims").numbers()),
                TOLERANCE);
        assertRowsAgreeWithSums(model, LEVELS);
    }

    private static void assertRowsAgreeWithSums(MeanModel model, Table table) {
        Table first = table.select(0, 1, 2, 3, 4, 5);
        assertClose(
                Math.pow(errors(model, first)[0], 2),
                model.varianceOfSum(first, new double[] {1, 0, 0, 0, 0, 0}, ERRORS),
                1e-8);
        double[] halves =
                model.variancesOfSums(first, Vectors.filled(6, 1), new Codes(new int[] {0, 1, 0, 1, 0, 1}, 2), ERRORS);
        assertClose(halves[1], model.varianceOfSum(first, new double[] {0, 1, 0, 1, 0, 1}, ERRORS), 1e-8);
    }

    // Two terms of over 1,000 levels are not crossed with each other, and nor is a long factor with one. In a balanced
    // layout with 100 rows a level, the variance of a row is near the sum of 1/(ΣW + 1/τ²) over its two levels.
    @ParameterizedTest
    @ValueSource(strings = {"cred(first)", "s(first, bs=\"re\")"})
    void longTermsAreCrossedWithoutADenseMatrix(String first) {
        int levels = 1100;
        int rows = 110_000;
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(5L);
        double[] effects = random.doubles(2 * levels, 0.7, 1.3).toArray();
        double[][] columns = new double[4][rows];
        for (int row = 0; row < rows; row++) {
            columns[0][row] = row % levels;
            columns[1][row] = random.nextInt(levels);
            columns[2][row] = random.nextDouble();
            columns[3][row] = PoissonSampler.of(
                            random, 0.3 * effects[row % levels] * effects[levels + (int) columns[1][row]])
                    .sample();
        }
        Table table = Table.of(
                Column.ofNumbers("first", columns[0]),
                Column.ofNumbers("second", columns[1]),
                Column.ofNumbers("noise", columns[2]),
                Column.ofNumbers("claims", columns[3]));
        MeanModel model = fit(
                ModelSpec.of("claims ~ noise + " + first + " + cred(second)").family("poisson"), table);
        double[] means = model.predict(table).values();
        double expected = 0;
        for (String term : List.of("first", "second")) {
            Codes codes = table.column(term).codes();
            expected += 1 / (codes.sums(means)[codes.ofRow()[0]] + 12 / (0.6 * 0.6));
        }
        assertClose(Math.pow(errors(model, table.select(0))[0] / means[0], 2), expected, 0.05);
        assertClose(
                model.varianceOfSum(table, Vectors.filled(rows, 1), Scoring.DEFAULT),
                Vectors.sum(columns[3]),
                TOLERANCE);
        assertRowsAgreeWithSums(model, table);
    }

    // Release 1 kept no cross sums. Its variance of a level was (1 - z)τ²/U.
    @Test
    void aFileWithoutTheCrossSumsKeepsItsErrorsAndSaysSo() {
        Node saved =
                without("level_information", fit(counts("cred(garage)"), LEVELS).save());
        MeanModel model = RATESMITH.load(saved).as(MeanModel.class);
        double between = model.summary()
                .get("credibility")
                .asList()
                .get(0)
                .get("between_variance")
                .asNumber();
        Effect garages = model.effects().get(0);
        double relativity = Math.exp(garages.lines().get(0).estimate().value());
        double z = garages.term().details(0).get("credibility");
        assertClose(garages.lines().get(0).estimate().stdError(), Math.sqrt((1 - z) * between / relativity), 1e-12);
        assertThat(model.predict(LEVELS, ERRORS).warnings())
                .singleElement()
                .asString()
                .contains("cred(garage)", "Fit it again");
        assertThat(model.save()).isEqualTo(saved);
    }

    private static Node without(String key, Node node) {
        if (node.shape() != Node.Shape.FIELDS) {
            return node;
        }
        Node.Builder kept = Node.builder();
        node.asFields().forEach((name, value) -> {
            if (!name.equals(key)) {
                kept.put(name, without(key, value));
            }
        });
        return kept.build();
    }

    @Test
    void aWarmRefitKeepsTheRelativitiesAndAScoreTestHoldsThem() {
        Fit smaller = Fitting.of(Fixtures.RATESMITH.request(counts("zone + cred(garage)"), List.of(LEVELS)))
                .fit();
        MeanModel cold = Fixtures.fit(counts("zone + cred(garage) + log(value)"), LEVELS);
        Fixtures.assertClose(
                smaller.plus("log(value)").model().predict(LEVELS).values(),
                cold.predict(LEVELS).values(),
                1e-5);
        Table given = LEVELS.with(Column.ofNumbers(
                "fitted",
                smaller.model()
                        .predict(LEVELS, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                        .values()));
        Fit onOffset = Fitting.of(Fixtures.RATESMITH.request(counts("zone + offset(log(fitted))"), List.of(given)))
                .fit();
        Fixtures.assertClose(
                smaller.scoreTest("log(value)").statistic(),
                onOffset.scoreTest("log(value)").statistic(),
                1e-5);
    }
}
