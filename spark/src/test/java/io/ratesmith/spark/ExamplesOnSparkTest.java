package io.ratesmith.spark;

import static io.ratesmith.spark.Cluster.CLAIMS;
import static io.ratesmith.spark.Cluster.POLICIES;

import io.ratesmith.Node;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The model and the penalised term under {@code examples} give the results of one machine, from jars of their own. */
class ExamplesOnSparkTest {
    private final ClassLoader usual = Thread.currentThread().getContextClassLoader();
    private URLClassLoader withExamples;
    private SparkRatesmith ratesmith;

    // What spark-submit does for the driver with --jars. The executors get them from the session.
    @BeforeEach
    void loadTheJars() throws IOException {
        List<URL> jars = new ArrayList<>();
        for (Path jar : Cluster.EXAMPLES) {
            jars.add(jar.toUri().toURL());
        }
        withExamples = new URLClassLoader(jars.toArray(URL[]::new), usual);
        Thread.currentThread().setContextClassLoader(withExamples);
        ratesmith = SparkRatesmith.create();
    }

    @AfterEach
    void unloadTheJars() throws IOException {
        Thread.currentThread().setContextClassLoader(usual);
        withExamples.close();
    }

    static Stream<ModelSpec> models() {
        return Stream.of(
                ModelSpec.of("lapsed ~ zone + band(driver_age, 30, 50)").with("model", "bailey"),
                ModelSpec.of("tenure ~ zone + whittaker(driver_age, 10)").family("poisson"));
    }

    // Each partition has one zone, and some have no rows.
    @ParameterizedTest
    @MethodSource("models")
    void aFitAgrees(ModelSpec spec) {
        Node onSpark = ratesmith
                .fit(
                        spec,
                        Cluster.dataset(
                                POLICIES,
                                5,
                                row -> POLICIES.column("zone").text(row).length() - 4))
                .summary();
        Cluster.assertAgree(onSpark, ratesmith.onDriver().fit(spec, POLICIES).summary(), "");
    }

    @Test
    void aStudyOfBothAgrees() {
        Study study = Study.of(Map.of(
                        Role.FREQUENCY,
                        ModelSpec.of("claim_count ~ whittaker(driver_age, 8) + zone")
                                .family("poisson")
                                .exposure("exposure"),
                        Role.SEVERITY,
                        ModelSpec.of("claim_amount ~ fuel + zone")
                                .with("model", "bailey")
                                .exposure("claim_count")))
                .claims(Claims.of(List.of("policy_id", "year"), "paid"));
        Analysis expected = study.price(ratesmith.onDriver(), POLICIES, CLAIMS);
        SparkAnalysis actual = ratesmith.price(study, Cluster.dataset(POLICIES, 3), Cluster.dataset(CLAIMS, 2));
        // One machine also judges the risk classes, and warns there that Bailey's method has no standard errors.
        for (String key : List.of("base_rate", "totals", "rates", "models")) {
            Cluster.assertAgree(actual.summary().get(key), expected.summary().get(key), key);
        }
        Cluster.assertAgree(
                Cluster.column(actual.premiums().orderBy("year", "policy_id"), "premium"),
                Node.of(expected.premiums().column("premium")),
                "premiums");
    }
}
