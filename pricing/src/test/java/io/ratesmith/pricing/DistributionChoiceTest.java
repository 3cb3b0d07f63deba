package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Bin;
import io.ratesmith.pricing.results.DistributionResult.Box;
import io.ratesmith.pricing.results.DistributionResult.Candidate;
import io.ratesmith.pricing.results.DistributionResult.Cap;
import io.ratesmith.pricing.results.DistributionResult.Moments;
import io.ratesmith.pricing.results.DistributionResult.Tail;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Expected values come from R, through distribution.R, or from the closed form that a test names. */
class DistributionChoiceTest {
    private static Stream<Named<Node>> cases(String kind) {
        return Fixtures.json("distribution.json").get(kind).asList().stream()
                .map(one -> Named.of(one.get("name").asText(), one));
    }

    static Stream<Named<Node>> amounts() {
        return cases("amounts");
    }

    static Stream<Named<Node>> tails() {
        return cases("tails");
    }

    static Stream<Named<Node>> counts() {
        return cases("counts");
    }

    static DistributionChoice of(double... values) {
        return DistributionChoice.of(Table.of(Column.ofNumbers("x", values)), "x");
    }

    static DistributionResult ofCounts(double[] counts, double[] years) {
        return DistributionChoice.of(Table.of(Column.ofNumbers("n", counts), Column.ofNumbers("years", years)), "n")
                .counts("years");
    }

    static Candidate named(DistributionResult result, String name) {
        return result.candidates().stream()
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    static double[] parameters(Candidate candidate) {
        return candidate.parameters().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private static List<String> warnings(DistributionResult result) {
        return result.summary().get("warnings").asTexts();
    }

    private static double[] repeated(int... rowsWithCount) {
        return IntStream.range(0, rowsWithCount.length)
                .flatMap(count -> IntStream.generate(() -> count).limit(rowsWithCount[count]))
                .asDoubleStream()
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("amounts")
    void amountsAgreeWithR(Node reference) {
        DistributionResult result = of(reference.get("x").asNumbers()).amounts();
        Moments moments = result.moments();
        assertClose(
                new double[] {moments.mean(), moments.standardDeviation(), moments.skewness(), moments.kurtosis()},
                reference.get("moments").asNumbers(),
                1e-10);
        Box box = result.quartiles();
        assertClose(
                new double[] {box.minimum(), box.lowerQuartile(), box.median(), box.upperQuartile(), box.maximum()},
                reference.get("quartiles").asNumbers(),
                1e-10);
        assertThat(new double[] {box.lowerWhisker(), box.upperWhisker()})
                .containsExactly(reference.get("whiskers").asNumbers());
        for (Node expected : reference.get("candidates").asList()) {
            String name = expected.get("name").asText();
            Candidate candidate = named(result, name);
            assertClose(
                    candidate.logLikelihood(), expected.get("log_likelihood").asNumber(), 1e-10);
            assertClose(parameters(candidate), expected.get("parameters").asNumbers(), 1e-5);
            assertClose(candidate.ks(), expected.get("ks").asNumber(), 1e-5);
            assertClose(
                    IntStream.of(0, result.quantiles().size() - 1)
                            .mapToDouble(point ->
                                    result.quantiles().get(point).expected().get(name))
                            .toArray(),
                    expected.get("extreme_quantiles").asNumbers(),
                    1e-5);
        }
        assertThat(result.candidates()).extracting(Candidate::aic).hasSize(5).isSorted();
        assertThat(result.histogram().stream().mapToLong(Bin::observed).sum()).isEqualTo(result.rows());
    }

    @ParameterizedTest
    @MethodSource("tails")
    void tailsAgreeWithR(Node reference) {
        DistributionResult result = of(reference.get("x").asNumbers())
                .threshold(reference.get("threshold").asNumber())
                .caps(reference.get("cap").asNumber())
                .amounts();
        Tail tail = result.tail().orElseThrow();
        assertThat(tail.count()).isEqualTo(reference.get("count").asInt());
        assertThat(tail.shape()).isCloseTo(reference.get("shape").asNumber(), within(1e-6));
        assertClose(tail.scale(), reference.get("scale").asNumber(), 1e-6);
        assertClose(tail.logLikelihood(), reference.get("log_likelihood").asNumber(), 1e-10);
        assertClose(tail.ks(), reference.get("ks").asNumber(), 1e-5);
        assertClose(
                new double[] {tail.shapeStdError(), tail.scaleStdError()},
                reference.get("std_errors").asNumbers(),
                1e-4);
        Cap cap = result.caps().get(0);
        assertClose(cap.observed(), reference.get("observed").asNumber(), 1e-10);
        if (reference.find("from_tail").isPresent()) {
            assertClose(cap.fromTail(), reference.get("from_tail").asNumber(), 1e-5);
            assertClose(cap.stdError(), reference.get("std_error").asNumber(), 1e-4);
        } else {
            assertThat(cap.fromTail()).isInfinite();
            assertThat(warnings(result)).anyMatch(warning -> warning.contains("From 1 up the mean is infinite"));
        }
    }

    @ParameterizedTest
    @MethodSource("counts")
    void countsAgreeWithR(Node reference) {
        DistributionResult result =
                ofCounts(reference.get("n").asNumbers(), reference.get("years").asNumbers());
        for (Node expected : reference.get("candidates").asList()) {
            String name = expected.get("name").asText();
            Candidate candidate = named(result, name);
            assertClose(
                    candidate.logLikelihood(), expected.get("log_likelihood").asNumber(), 1e-10);
            assertClose(parameters(candidate), expected.get("parameters").asNumbers(), 1e-5);
            assertClose(
                    result.table().stream()
                            .filter(line -> Double.isFinite(line.to()))
                            .mapToDouble(line -> line.expected().get(name))
                            .toArray(),
                    expected.get("expected").asNumbers(),
                    1e-5);
            assertClose(
                    candidate.chiSquared().orElseThrow(),
                    expected.get("chi_squared").asNumber(),
                    1e-5);
            assertThat(candidate.df()).hasValue(expected.get("df").asNumber());
            assertClose(candidate.pValue(), expected.get("p_value").asNumber(), 1e-3);
        }
    }

    // The exponential's log-likelihood is −n (1 + log mean).
    @Test
    void aParetoOfLightAmountsIsTheExponential() {
        DistributionResult result = of(8, 9, 10, 11, 12).amounts();
        Candidate pareto = named(result, "pareto");
        assertClose(pareto.logLikelihood(), -5 * (1 + Math.log(10)), 1e-12);
        assertThat(parameters(pareto)).containsOnly(Double.POSITIVE_INFINITY);
        assertThat(warnings(result))
                .anyMatch(warning -> warning.contains("its limit, the exponential"))
                .anyMatch(warning -> warning.contains("5 amounts can hardly tell"));
    }

    // As the variation vanishes, the gamma, the lognormal and the inverse Gaussian all become the normal.
    @Test
    void nearlyEqualAmountsKeepTheirDigits() {
        DistributionResult result =
                of(99_996, 99_998, 100_000, 100_002, 100_004).amounts();
        for (String name : List.of("gamma", "lognormal", "inverse-gaussian")) {
            assertClose(named(result, name).logLikelihood(), -2.5 * (1 + Math.log(2 * Math.PI * 8)), 1e-6);
        }
    }

    // Amounts that pile up at a limit give the uniform distribution up to it.
    @Test
    void aTailUnderALimitHasNoStandardErrors() {
        double[] amounts =
                IntStream.rangeClosed(1, 60).mapToDouble(i -> Math.min(i, 50)).toArray();
        DistributionResult result = of(amounts).threshold(10).caps(5, 30, 70).amounts();
        Tail tail = result.tail().orElseThrow();
        assertThat(List.of(tail.shape(), tail.scale(), tail.shapeStdError())).containsExactly(-1.0, 40.0, Double.NaN);
        assertClose(tail.logLikelihood(), -50 * Math.log(40), 1e-12);
        // Between 5 and 10 the cost is the observed 1 + 2 + 3 + 4 + 5 + 50 × 5.
        assertThat(result.caps()).extracting(Cap::fromTail).containsExactly(265 + 50 * 20.0, 25 * 10.0, 0.0);
        assertThat(warnings(result))
                .anyMatch(warning -> warning.contains("allows no amount above 50"))
                .anyMatch(warning -> warning.contains("18.3% of the amounts are exactly 50"));
    }

    // The whole numbers above u, up to 40, exceed it by (41 − u) / 2 on average.
    @Test
    void theMeanExcessRunsFromTheMedianToTheTenLargest() {
        DistributionResult result =
                of(IntStream.rangeClosed(1, 40).asDoubleStream().toArray()).amounts();
        assertThat(result.meanExcess())
                .hasSize(11)
                .allMatch(point -> point.meanExcess() == (41 - point.threshold()) / 2);
        assertThat(result.caps()).extracting(Cap::cap).containsExactly(50.0);
    }

    @Test
    void rowsWithoutAPositiveAmountLeaveWithTheirLines() {
        Table claims =
                Csv.of("k.csv", "zone,paid", "a,0", "a,10", "a,30", "b,-5", "b,", "b,100", "b,200", "b,900", "c,0");
        DistributionResult result =
                DistributionChoice.of(claims, "paid").by("zone").amounts();
        assertThat(result.boxes().get(0).levels())
                .extracting(box -> box.level() + " " + box.rows() + " " + box.median())
                .containsExactly("a 2 20.0", "b 3 200.0");
        assertThat(warnings(result))
                .anyMatch(warning -> warning.contains("line 2, line 10") && warning.contains("is 0 in 2 rows"))
                .anyMatch(warning -> warning.contains("line 5") && warning.contains("negative"))
                .anyMatch(warning -> warning.contains("line 6") && warning.contains("missing"));
        assertThat(Results.load(DistributionResult.class, result.summary()).summary())
                .isEqualTo(result.summary());
        assertThatThrownBy(() ->
                        DistributionChoice.of(claims, "paid", Notices.of(true)).amounts())
                .isInstanceOf(InputException.class);
    }

    @Test
    void underdispersedCountsPutThreeFitsAtTheirBounds() {
        DistributionResult result = of(repeated(20, 160, 20)).counts();
        double poisson = -200 - 20 * Math.log(2);
        assertClose(named(result, "negative-binomial").logLikelihood(), poisson, 1e-12);
        assertClose(named(result, "zero-inflated-poisson").logLikelihood(), poisson, 1e-12);
        assertThat(parameters(named(result, "negative-binomial"))).containsExactly(1, Double.POSITIVE_INFINITY);
        assertThat(parameters(named(result, "zero-inflated-poisson"))).containsExactly(1, 0);
        assertClose(parameters(named(result, "generalised-poisson")), new double[] {1, -0.25}, 1e-5);
        assertThat(warnings(result))
                .anyMatch(warning -> warning.contains("infinite theta"))
                .anyMatch(warning -> warning.contains("no more zeros"))
                .anyMatch(warning -> warning.contains("held at its lower bound"));
    }

    @Test
    void largeCountsShareLines() {
        double[] counts =
                IntStream.range(0, 300).map(i -> i * i).asDoubleStream().toArray();
        DistributionResult result = of(counts).counts();
        assertThat(result.table()).hasSizeBetween(30, 32);
        assertThat(result.table().get(0).to()).isZero();
        assertThat(warnings(result)).anyMatch(warning -> warning.contains("share the lines"));
        for (Bin line : result.table()) {
            assertThat(line.observed())
                    .isEqualTo(Arrays.stream(counts)
                            .filter(count -> count >= line.from() && count <= line.to())
                            .count());
        }
    }

    // Under the Poisson, the rows without a claim are Σ exp(−rate × exposure).
    @Test
    void mergingManyExposuresLeavesTheTableAsItIs() {
        double[] years =
                IntStream.range(0, 6000).mapToDouble(i -> 0.5 + i / 12_000.0).toArray();
        DistributionResult result = ofCounts(repeated(4000, 1500, 500), years);
        double rate = 2500 / Arrays.stream(years).sum();
        assertClose(
                result.table().get(0).expected().get("poisson"),
                Arrays.stream(years).map(exposure -> Math.exp(-rate * exposure)).sum(),
                1e-7);
    }

    @Test
    void countsNeedExposure() {
        DistributionResult result =
                ofCounts(new double[] {0, 2, 1, 0, Double.NaN, 1}, new double[] {1, 3, 0, 0, 1, Double.NaN});
        assertThat(result.rows()).isEqualTo(2);
        assertThat(named(result, "poisson").mean()).isEqualTo(0.5);
        assertThat(warnings(result))
                .anyMatch(warning -> warning.contains("claims but no exposure in 1 row"))
                .anyMatch(warning -> warning.contains("too few cells"));
    }

    @Test
    void whatCannotBeFittedIsRefusedWithARemedy() {
        double[] twenty = IntStream.rangeClosed(1, 20).asDoubleStream().toArray();
        assertThatThrownBy(() -> of(0, 1, 2, 3, 4).amounts()).hasMessageContaining("4 amounts above 0");
        assertThatThrownBy(() -> of(7, 7, 7, 7, 7).amounts()).hasMessageContaining("do not vary");
        assertThatThrownBy(() -> of(1, 2, 3, 4, 1e300).amounts()).hasMessageContaining("cannot be money");
        assertThatThrownBy(() -> of(twenty).threshold(11).amounts()).hasMessageContaining("`threshold` below 11");
        assertThat(of(twenty).threshold(10.9).amounts().tail()).isPresent();
        assertThatThrownBy(() -> of(twenty).threshold(-1)).hasMessageContaining("0 or more");
        assertThatThrownBy(() -> of(twenty).caps(0)).hasMessageContaining("above 0");
        assertThatThrownBy(() -> of(twenty).threshold(5).counts()).hasMessageContaining("describe amounts");
        assertThatThrownBy(() -> of(0, 1.5).counts()).hasMessageContaining("1.5 is no number of claims");
        assertThatThrownBy(() -> of(0, -1).counts()).hasMessageContaining("-1 is no number of claims");
        assertThatThrownBy(() -> of(0, 0, 0).counts()).hasMessageContaining("3 rows with 0 claims");
        assertThatThrownBy(() -> of(0, 1e9).counts()).hasMessageContaining("too large to tabulate");
    }

    @Test
    void levelsThatAreNearlyTwinsGetAWarning() {
        Table claims = Table.of(
                Column.ofNumbers("paid", 10, 20, 30, 50, 80),
                Column.ofTexts("zone", List.of("North", "north", "North", "south", "south")));
        assertThat(warnings(DistributionChoice.of(claims, "paid").by("zone").amounts()))
                .anyMatch(warning -> warning.contains("\"North\" and \"north\" differ only in case"));
    }
}
