package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

class PremiumProperties {
    private static final double TILT = 5e-5;
    private static final double LEVEL = 0.95;
    private static final Map<String, Premium> RULES = Map.of(
            "expected-value", Premium.of("expected-value").loading(0.2),
            "standard-deviation", Premium.of("standard-deviation").loading(0.5),
            "variance", Premium.of("variance").loading(1e-3),
            "exponential", Premium.of("exponential").loading(TILT),
            "esscher", Premium.of("esscher").loading(TILT),
            "var", Premium.of("var").level(LEVEL),
            "cvar", Premium.of("cvar").level(LEVEL));

    /** The forms of a tariff, each with its own way to draw a year. */
    enum Form {
        POISSON_GAMMA,
        NEGATIVE_BINOMIAL_INVERSE_GAUSSIAN,
        INCIDENCE_GAMMA,
        TWEEDIE;

        Study study(String loss) {
            ModelSpec severity = ModelSpec.of(loss + " ~ zone").family("gamma");
            ModelSpec counts = ModelSpec.of("claims ~ zone").exposure("years");
            return Study.of(
                    switch (this) {
                        case POISSON_GAMMA ->
                            Map.of(
                                    Role.FREQUENCY,
                                    counts.family("poisson"),
                                    Role.SEVERITY,
                                    severity.exposure("claims"));
                        case NEGATIVE_BINOMIAL_INVERSE_GAUSSIAN ->
                            Map.of(
                                    Role.FREQUENCY,
                                    counts.family("negative-binomial"),
                                    Role.SEVERITY,
                                    severity.family("inverse-gaussian").exposure("claims"));
                        case INCIDENCE_GAMMA ->
                            Map.of(
                                    Role.INCIDENCE,
                                    ModelSpec.of("any ~ zone").family("binomial"),
                                    Role.SEVERITY,
                                    severity);
                        case TWEEDIE ->
                            Map.of(
                                    Role.PURE_PREMIUM,
                                    severity.family("tweedie(power=1.4)").exposure("years"));
                    });
        }

        double[] years(Tariff tariff, int row, UniformRandomProvider random) {
            List<MeanModel> models = List.copyOf(tariff.models().values());
            double[] means = models.stream()
                    .mapToDouble(model -> model.predict(BOOK, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                            .values()[row])
                    .toArray();
            double dispersion = models.get(models.size() - 1).statistics().dispersion();
            double theta = models.get(0).distribution().parameters().getOrDefault("theta", 1.0);
            double tweedieClaims = Math.pow(means[0], 0.6) / (0.6 * dispersion);
            return DoubleStream.generate(() -> switch (this) {
                        case POISSON_GAMMA ->
                            gamma(
                                    random,
                                    PoissonSampler.of(random, means[0]).sample() / dispersion,
                                    means[1] * dispersion);
                        case NEGATIVE_BINOMIAL_INVERSE_GAUSSIAN ->
                            DoubleStream.generate(() -> inverseGaussian(random, means[1], dispersion))
                                    .limit(PoissonSampler.of(random, gamma(random, theta, means[0] / theta))
                                            .sample())
                                    .sum();
                        case INCIDENCE_GAMMA ->
                            random.nextDouble() < means[0] ? gamma(random, 1 / dispersion, means[1] * dispersion) : 0;
                        case TWEEDIE ->
                            gamma(
                                    random,
                                    1.5
                                            * PoissonSampler.of(random, tweedieClaims)
                                                    .sample(),
                                    means[0] / (1.5 * tweedieClaims));
                    })
                    .limit(400_000)
                    .sorted()
                    .toArray();
        }
    }

    private static double gamma(UniformRandomProvider random, double shape, double scale) {
        return shape == 0
                ? 0
                : AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, scale)
                        .sample();
    }

    // Michael, Schucany and Haas (1976).
    private static double inverseGaussian(UniformRandomProvider random, double mean, double dispersion) {
        double v = mean
                * dispersion
                * Math.pow(ZigguratSampler.NormalizedGaussian.of(random).sample(), 2);
        double x = mean * (1 + v / 2 - Math.sqrt(v + v * v / 4));
        return random.nextDouble() < mean / (mean + x) ? x : mean * mean / x;
    }

    private static double[] premiums(Study study, Premium premium) {
        return study.premium(premium).price(RATESMITH, BOOK).premiums().column("premium");
    }

    @Property(tries = 8, seed = "1")
    void eachPrincipleAgreesWithASimulationOfTheFittedModel(@ForAll Form form, @ForAll @IntRange(max = 599) int row) {
        Study study = form.study("loss");
        double[] years = form.years(
                study.price(RATESMITH, BOOK).tariff(), row, RandomSource.XO_RO_SHI_RO_128_PP.create((long) row));
        ToDoubleFunction<DoubleUnaryOperator> expected =
                value -> Arrays.stream(years).map(value).average().orElseThrow();
        double mean = expected.applyAsDouble(loss -> loss);
        double variance = expected.applyAsDouble(loss -> (loss - mean) * (loss - mean));
        double tilt = expected.applyAsDouble(loss -> Math.exp(TILT * loss));
        int at = (int) (LEVEL * years.length);
        Map.of(
                        "expected-value",
                        1.2 * mean,
                        "standard-deviation",
                        mean + 0.5 * Math.sqrt(variance),
                        "variance",
                        mean + 1e-3 * variance,
                        "exponential",
                        Math.log(tilt) / TILT,
                        "esscher",
                        expected.applyAsDouble(loss -> loss * Math.exp(TILT * loss)) / tilt,
                        "var",
                        years[at],
                        "cvar",
                        Arrays.stream(years, at, years.length).average().orElseThrow())
                .forEach((name, simulated) -> assertThat(premiums(study, RULES.get(name))[row])
                        .as(name)
                        .isCloseTo(simulated, withinPercentage(2)));
    }

    @Property(tries = 8, seed = "2")
    void principlesScaleAndRankAsTheorySays(
            @ForAll Form form, @ForAll @DoubleRange(min = 1.1, max = 1.6) double factor) {
        Study study = form.study("loss");
        Study inflated = form.study("I(loss * " + factor + ")");
        Map<String, double[]> charged = RULES.keySet().stream()
                .collect(Collectors.toMap(name -> name, name -> premiums(study, RULES.get(name))));
        for (String homogeneous : List.of("expected-value", "standard-deviation", "var", "cvar")) {
            assertClose(
                    premiums(inflated, RULES.get(homogeneous)), Vectors.times(charged.get(homogeneous), factor), 1e-7);
        }
        for (String convex : List.of("variance", "exponential", "esscher")) {
            assertAbove(premiums(inflated, RULES.get(convex)), Vectors.times(charged.get(convex), factor));
        }
        double[] net = premiums(study, Premium.NET);
        charged.values().forEach(loaded -> assertAbove(loaded, net));
        assertAbove(charged.get("esscher"), charged.get("exponential"));
        assertAbove(charged.get("cvar"), charged.get("var"));
        assertAbove(charged.get("cvar"), premiums(study, Premium.of("cvar").level(0.9)));
    }

    // Twice the frequency is the sum of two independent years.
    @Property(tries = 7, seed = "3")
    void independentRisksAddUpAsTheorySays(@ForAll("rules") String name) {
        Study twice = Study.of(Map.of(
                Role.FREQUENCY, ModelSpec.of("claims ~ zone").family("poisson").exposure("half"),
                Role.SEVERITY, ModelSpec.of("loss ~ zone").family("gamma").exposure("claims")));
        Table halved = BOOK.with(Expression.parse("years / 2").evaluate(BOOK).named("half"));
        double[] together = twice.premium(RULES.get(name))
                .price(RATESMITH, halved)
                .premiums()
                .column("premium");
        double[] apart = Vectors.times(premiums(Form.POISSON_GAMMA.study("loss"), RULES.get(name)), 2);
        if (name.equals("standard-deviation") || name.equals("cvar")) {
            assertAbove(apart, together);
        } else {
            assertClose(together, apart, 1e-9);
        }
    }

    @Provide
    Arbitrary<String> rules() {
        return Arbitraries.of(RULES.keySet().stream()
                .filter(name -> !name.equals("var"))
                .sorted()
                .toList());
    }

    @Property(tries = 24, seed = "4")
    void aSolvedLoadingReachesItsTargetAndIsSaved(
            @ForAll Form form, @ForAll("rules") String name, @ForAll @DoubleRange(min = 1.01, max = 1.1) double ratio) {
        Study study = form.study("loss");
        double target = ratio * study.price(RATESMITH, BOOK).totals().premium();
        Analysis analysis = study.premium(RULES.get(name).target(target)).price(RATESMITH, BOOK);
        assertClose(analysis.totals().premium(), target, 1e-10);
        Predictions classes = analysis.classes().figures();
        assertClose(Vectors.dot(classes.column("exposure"), classes.column("flat_premium")), target, 1e-10);
        assertThat(Tariff.load(RATESMITH, analysis.tariff().save())
                        .predict(BOOK)
                        .column("premium"))
                .isEqualTo(analysis.premiums().column("premium"));
    }

    private static void assertAbove(double[] higher, double[] lower) {
        assertThat(Arrays.stream(Vectors.plus(higher, -1, lower)).min().orElseThrow())
                .isPositive();
    }
}
