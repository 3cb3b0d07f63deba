package io.ratesmith.fitting;

import static io.ratesmith.fitting.Engine.EXPECTED;
import static io.ratesmith.fitting.Engine.RATESMITH;
import static io.ratesmith.fitting.Engine.counts;
import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Several linear predictors, against R's optim (see engine.R) and closed forms. */
class JointFitTest {
    private static final Scoring WITH_ERRORS = Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS);

    private static PartitionedRequest with(PartitionedRequest request, String second) {
        return request.with(request.spec().with("second", second));
    }

    @Test
    void aZeroInflatedPoissonHasTheEstimatesAndErrorsOfR() {
        Node expected = EXPECTED.get("zero_inflated");
        JointFit fit = JointFitting.of(with(Engine.partitioned(counts("zone + age")), "~ value"))
                .fit(new Likelihoods.ZeroInflated());
        JointFit loaded = JointFit.load(fit.save(), RATESMITH.parts(), RATESMITH.workers());
        List<Coefficient> all = Stream.concat(loaded.coefficients(0).stream(), loaded.coefficients(1).stream())
                .toList();
        assertClose(
                loaded.statistics().logLikelihood(),
                expected.get("log_likelihood").asNumber(),
                1e-10);
        assertThat(all.stream().mapToDouble(Coefficient::estimate).toArray())
                .containsExactly(expected.get("estimates").asNumbers(), within(1e-5));
        assertClose(
                all.stream().mapToDouble(Coefficient::stdError).toArray(),
                expected.get("errors").asNumbers(),
                1e-3);
        assertClose(loaded.statistics().edf(), 7, 1e-9);
        assertThat(loaded.statistics().rows()).isEqualTo(600);
    }

    // With a mean and a spread for each group, both are those of the group's own rows.
    @Property(tries = 10, seed = "1")
    void aMeanAndASpreadByGroupAreTheGroupsOwn(@ForAll long seed) {
        Table policies = Simulated.portfolio(seed, 300, 20);
        JointFit fit = JointFitting.of(with(
                        RATESMITH.request(ModelSpec.of("log(size) ~ factor(zone)"), List.of(policies)),
                        "~ factor(zone)"))
                .fit(new Likelihoods.Spread());
        Table zone = Condition.parse("zone == 1").filter(policies, Notices.of(true));
        double[] y = Arrays.stream(zone.column("size").numbers()).map(Math::log).toArray();
        double mean = Arrays.stream(y).average().orElseThrow();
        double deviation = Math.sqrt(Arrays.stream(y)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElseThrow());
        Predictions means = fit.predict(0, zone, WITH_ERRORS);
        assertThat(means.values()[0]).isCloseTo(mean, within(1e-6));
        assertClose(means.column(Predictions.STD_ERROR)[0], deviation / Math.sqrt(y.length), 1e-4);
        assertClose(
                Math.exp(fit.sumOfBases(0, 1).value()
                        + fit.effects(1).get(0).lines().get(1).estimate().value()),
                deviation,
                1e-6);
    }

    @Test
    void aRowThatOnePredictorLacksLeavesThemAll() {
        double[] values = BOOK.column("value").numbers();
        values[0] = Double.NaN;
        PartitionedRequest request = RATESMITH.request(
                ModelSpec.of("log(size) ~ zone"), List.of(BOOK.with(Column.ofNumbers("gappy", values))));
        JointFit fit = JointFitting.of(with(request, "~ gappy + I(2 * gappy)")).fit(new Likelihoods.Spread());
        assertThat(fit.statistics().rows()).isEqualTo(599);
        assertThat(fit.coefficients(1).get(2).estimate()).isNaN();
        assertThat(request.notices().warnings()).hasSize(2).anyMatch(warning -> warning.contains("aliased"));
        assertThat(fit.predict(1, BOOK.select(1).with(Column.ofNumbers("gappy", Double.NaN)), WITH_ERRORS)
                        .values()[0])
                .isNaN();
    }
}
