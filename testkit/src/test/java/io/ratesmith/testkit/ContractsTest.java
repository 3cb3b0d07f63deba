package io.ratesmith.testkit;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.Link;
import io.ratesmith.spi.Model;
import io.ratesmith.spi.Part;
import io.ratesmith.spi.Penalty;
import io.ratesmith.spi.QuantileSolver;
import io.ratesmith.spi.Solver;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The built-in parts meet the test kit's contracts, and parts with one fault do not. */
class ContractsTest {
    private static final Map<String, String> ARGUMENTS = Map.of(
            "tweedie",
            "(power=1.4)",
            "negative-binomial",
            "(theta=3)",
            "elastic-net",
            "(alpha=0.5)",
            "power",
            "(p=0.3)");

    private static <T extends Part> T part(Class<T> spi, String name) {
        return RATESMITH.parts().get(spi, name + ARGUMENTS.getOrDefault(name, ""));
    }

    private static <T extends Part> Stream<String> names(Class<T> spi) {
        return RATESMITH.parts().all(spi).stream().map(Part::name);
    }

    static Stream<String> families() {
        return names(Distribution.class);
    }

    static Stream<String> links() {
        return names(Link.class);
    }

    static Stream<String> penalties() {
        return names(Penalty.class);
    }

    static Stream<String> solvers() {
        return names(Solver.class);
    }

    private static void check(DistributionContract contract) {
        LongStream.range(0, 50).map(i -> 7919 * i * i * i).forEach(seed -> {
            contract.varianceHasItsSlope(seed);
            contract.devianceFollowsFromVariance(seed);
            contract.devianceMatchesLikelihood(seed);
        });
    }

    // The part, with the result of one method changed.
    private static <T> T broken(Class<T> spi, T part, String method, UnaryOperator<Object> fault) {
        return spi.cast(Proxy.newProxyInstance(
                spi.getClassLoader(), new Class<?>[] {spi}, (proxy, called, arguments) -> switch (called.getName()) {
                    case "configure" -> proxy;
                    case "name" -> "broken";
                    default ->
                        called.getName().equals(method)
                                ? fault.apply(called.invoke(part, arguments))
                                : called.invoke(part, arguments);
                }));
    }

    @ParameterizedTest
    @MethodSource("families")
    void familiesPass(String name) {
        check(() -> part(Distribution.class, name));
    }

    @ParameterizedTest
    @MethodSource("links")
    void linksPass(String name) {
        LinkContract contract = () -> part(Link.class, name);
        new Random(1).longs(50).forEach(contract::meanHasItsInverseAndDerivatives);
    }

    @ParameterizedTest
    @MethodSource("penalties")
    void penaltiesPass(String name) {
        PenaltyContract contract = () -> part(Penalty.class, name);
        new Random(1).longs(8).forEach(contract::shrinkFindsTheMinimum);
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void solversPass(String name) {
        LikelihoodSolverContract likelihood = () -> name;
        QuantileSolverContract quantile = () -> name;
        new Random(1)
                .longs(4)
                .forEach(
                        part(Solver.class, name) instanceof LikelihoodSolver
                                ? likelihood::scoresAreZero
                                : quantile::theFitSplitsEachZone);
    }

    @ParameterizedTest
    @CsvSource({
        "claims ~ zone * age,family,poisson",
        "size ~ s(age) + zone,family,gamma",
        "claims ~ age + cred(zone),family,poisson",
        "size ~ zone + age,tau,0.7123",
        "claims ~ zone + age,family,generalised-poisson",
        "size ~ zone + s(age),family,lognormal",
        "I(claims * (size > 0.3)) ~ zone,zero,~ 1",
        "size ~ zone,dispersion,~ age",
        "floor(log(1 + 3 * size)) ~ zone + age,model,ordinal"
    })
    void modelsPass(String formula, String option, String value) {
        ModelContract contract = () -> ModelSpec.of(formula).with(option, value);
        new Random(1).longs(3).forEach(seed -> {
            contract.predictionsAreInvariant(seed);
            contract.savingLosesNothing(seed);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "varianceSlope,varianceSlope is the derivative",
        "unitDeviance,unitDeviance has the slope",
        "logLikelihood,logLikelihood falls by"
    })
    void aBrokenFamilyNamesItsLaw(String method, String law) {
        Distribution family =
                broken(Distribution.class, part(Distribution.class, "gamma"), method, value -> 1.01 * (Double) value);
        assertThatThrownBy(() -> check(() -> family)).hasMessageContaining("Broken law: " + law);
    }

    @Test
    void otherBrokenPartsNameTheirLaws() {
        LinkContract link = () -> broken(Link.class, part(Link.class, "log"), "curvature", value -> 0.0);
        assertThatThrownBy(() -> link.meanHasItsInverseAndDerivatives(1))
                .hasMessageContaining("curvature is the derivative");
        PenaltyContract penalty =
                () -> broken(Penalty.class, part(Penalty.class, "lasso"), "remainder", value -> 3 * (Double) value);
        assertThatThrownBy(() -> penalty.shrinkFindsTheMinimum(1)).hasMessageContaining("shrink minimises");
        Solver hasty = broken(
                LikelihoodSolver.class,
                (LikelihoodSolver) part(Solver.class, "irls"),
                "solve",
                value -> new LikelihoodSolver.Solution(
                        Vectors.times(((LikelihoodSolver.Solution) value).coefficients(), 0.999), 1));
        LikelihoodSolverContract solver = new LikelihoodSolverContract() {
            @Override
            public String solver() {
                return "broken";
            }

            @Override
            public Ratesmith platform() {
                return platformWith(Solver.class, hasty);
            }
        };
        assertThatThrownBy(() -> solver.scoresAreZero(1)).hasMessageContaining("the score is 0");
    }

    private static <T extends Part> Ratesmith platformWith(Class<T> spi, T part) {
        return Ratesmith.create(
                binder -> Multibinder.newSetBinder(binder, spi).addBinding().toInstance(part));
    }

    @Test
    void aBrokenQuantileSolverNamesItsLaw() {
        Solver high = broken(
                QuantileSolver.class,
                (QuantileSolver) part(Solver.class, "frisch-newton"),
                "solve",
                value -> ((List<?>) value)
                        .stream()
                                .map(level -> Vectors.times((double[]) level, 1.1))
                                .toList());
        QuantileSolverContract contract = new QuantileSolverContract() {
            @Override
            public String solver() {
                return "broken";
            }

            @Override
            public Ratesmith platform() {
                return platformWith(Solver.class, high);
            }
        };
        assertThatThrownBy(() -> contract.theFitSplitsEachZone(1)).hasMessageContaining("Broken law: the fit splits");
    }

    private static ModelContract contractOf(Model model) {
        return new ModelContract() {
            @Override
            public ModelSpec specification() {
                return ModelSpec.of("size ~ zone + age").with("model", "broken");
            }

            @Override
            public Ratesmith platform() {
                return platformWith(Model.class, model);
            }
        };
    }

    @Test
    void brokenModelsNameTheirLaws() {
        Model glm = part(Model.class, "glm");
        FittedModel other = RATESMITH.fit(ModelSpec.of("size ~ zone"), Portfolios.of(2, 100));
        assertThatThrownBy(() -> contractOf(broken(Model.class, glm, "load", loaded -> other))
                        .savingLosesNothing(1))
                .hasMessageContaining("Broken law: a loaded model predicts the same bits");
        Model forgetful = broken(
                Model.class,
                glm,
                "fit",
                fitted -> RATESMITH.fit(ModelSpec.of("size ~ zone").link("log"), Portfolios.of(2, 100)));
        assertThatThrownBy(() -> contractOf(broken(Model.class, forgetful, "options", options -> Set.of()))
                        .savingLosesNothing(1))
                .hasMessageContainingAll("Broken law: a model takes every option that it saves", "[link]");
        Model firstRows = (Model) Proxy.newProxyInstance(
                Model.class.getClassLoader(),
                new Class<?>[] {Model.class},
                (proxy, called, arguments) -> switch (called.getName()) {
                    case "configure" -> proxy;
                    case "name" -> "broken";
                    case "fit" ->
                        RATESMITH.fit(
                                ModelSpec.of("size ~ zone"),
                                ((FitRequest) arguments[0])
                                        .data()
                                        .select(IntStream.range(0, 300).toArray()));
                    default -> called.invoke(glm, arguments);
                });
        assertThatThrownBy(() -> contractOf(firstRows).predictionsAreInvariant(1))
                .hasMessageContaining("Broken law: the order of the rows");
    }

    @Test
    void theGeneratorsTruthIsRecovered() {
        Table policies = Portfolios.of(1, 200_000);
        MeanModel model = Fixtures.fit(
                ModelSpec.of("claims ~ zone + age").family("poisson").exposure("years"), policies);
        Fixtures.assertClose(
                model.predict(policies, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                        .values(),
                policies.column("rate").numbers(),
                0.03);
    }
}
