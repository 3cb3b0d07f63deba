package io.ratesmith.spark;

import static io.ratesmith.spark.Cluster.ALONE;
import static io.ratesmith.spark.Cluster.CLAIMS;
import static io.ratesmith.spark.Cluster.ON_SPARK;
import static io.ratesmith.spark.Cluster.POLICIES;
import static io.ratesmith.spark.Cluster.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A study and a scoring on Spark give the premiums of one machine. */
class PricingTest {
    private static Study study(String terms, String exposure) {
        return Study.of(Map.of(
                Role.FREQUENCY,
                        ModelSpec.of("claim_count ~ " + terms).family("poisson").exposure(exposure),
                Role.SEVERITY,
                        ModelSpec.of("claim_amount ~ " + terms).family("gamma").exposure("claim_count")));
    }

    @Test
    void aStudyGivesTheSameTariffAndPremiums() {
        Study study = study("s(driver_age, k=5) + zone", "exposure")
                .claims(Claims.of(List.of("policy_id", "year"), "paid")
                        .cappedAt(8000)
                        .spreadingExcess())
                .where("vehicle_age < 20")
                .premium(Premium.of("standard-deviation").target(2e6))
                .rebase("zone", "rural");
        Analysis expected = study.price(ALONE, POLICIES, CLAIMS);
        SparkAnalysis actual = ON_SPARK.price(study, Cluster.dataset(POLICIES, 4), Cluster.dataset(CLAIMS, 3));
        Cluster.assertAgree(actual.summary(), expected.summary(), "");
        assertThat(actual.warnings())
                .hasSameSizeAs(expected.warnings())
                .contains(expected.warnings().get(0));
        assertThat(actual.premiums().columns())
                .containsExactlyElementsOf(
                        Stream.concat(expected.policies().columnNames().stream(), expected.premiums().names().stream())
                                .toList());
        Cluster.assertAgree(
                column(actual.premiums().orderBy("year", "policy_id"), "premium"),
                Node.of(expected.premiums().column("premium")),
                "premiums");
    }

    @Test
    void claimsJoinByTheRulesOfOneMachine() {
        Table policies = Cluster.table("id,years", "1e+05,1", "2,1", "3,2", ",1");
        Study study =
                study("1", "years").claims(Claims.of(List.of("id"), "paid")).balance(900);
        Table claims = Cluster.table("ID,paid", "100000,10", "2.0,30", "2,0", "9,500", ",7");
        SparkAnalysis actual = ON_SPARK.price(study, Cluster.dataset(policies, 2), Cluster.dataset(claims, 2));
        Cluster.assertAgree(
                actual.summary(), study.price(ALONE, policies, claims).summary(), "");
        assertThat(actual.warnings()).anyMatch(warning -> warning.contains("no policy matches 2 claims, worth 507"));

        Map.of(
                        Cluster.table("id,paid", "2,", "3,5"),
                        "a claim has no amount",
                        Cluster.table("id,paid", "02,1", "03,5"),
                        "no claim matches",
                        Cluster.table("id,paid", "2,1", "3,a lot"),
                        "\"a lot\" is not a number")
                .forEach((bad, message) -> assertThatThrownBy(
                                () -> ON_SPARK.price(study, Cluster.dataset(policies, 2), Cluster.dataset(bad, 2)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(message));
        assertThatThrownBy(() -> ON_SPARK.price(
                        study, Cluster.dataset(policies.select(0, 1, 2, 1), 2), Cluster.dataset(claims, 1)))
                .hasMessageContaining("share the key \"2\"");
    }

    @Test
    void aBatchIsScoredAsItIsAmongAllRows() {
        Table policies = Cluster.table(
                "dept,since,loss",
                "01,,2",
                "1,,4",
                "75,,9",
                "75,2020-01-01,7",
                "2A,2021-01-01,8",
                "1,2020-01-01,1",
                "75,2021-01-01,0",
                "9,2021-01-01,99");
        Study study = Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of("loss ~ I(dept == 1) + I(is.na(since) | since > date(\"2020-06-01\"))")
                                .family("poisson")))
                .where("loss < 50");
        Cluster.assertAgree(
                column(ON_SPARK.price(study, Cluster.dataset(policies, 3)).premiums(), "premium"),
                Node.of(study.price(ALONE, policies).premiums().values()),
                "");
    }

    @Test
    void anyModelScores() {
        Table fresh = Cluster.table("zone,tenure,Prediction", "city,1,a", "moon,2,b", "rural,,c", "town,5,d");
        Scoring lenient = Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE);
        for (ModelSpec spec : List.of(
                ModelSpec.of("lapsed ~ cred(zone) + tenure").family("poisson"),
                ModelSpec.of("power_kw ~ zone + tenure").tau(0.9))) {
            FittedModel model = ALONE.fit(spec, POLICIES);
            SparkPredictions scored = ON_SPARK.predict(model, Cluster.dataset(fresh, 3), lenient);
            assertThat(scored.rows().columns()).containsExactly("zone", "tenure", "Prediction_input", "prediction");
            assertThat(column(scored.rows(), "prediction"))
                    .isEqualTo(Node.of(model.predict(fresh, lenient).values()));
            assertThat(String.join(" ", scored.warnings()))
                    .contains("has not seen the level \"moon\"", "the number is missing");
        }
        assertThatThrownBy(() ->
                        ON_SPARK.predict(ALONE.fit(ModelSpec.of("lapsed ~ zone"), POLICIES), Cluster.dataset(fresh, 3)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("\"moon\"");
    }
}
