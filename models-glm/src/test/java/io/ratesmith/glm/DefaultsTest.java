package io.ratesmith.glm;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.design.Term;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.ModelWithoutInference;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model that states only its terms and their effects gets the tables and residuals of a GLM with those effects. */
class DefaultsTest {
    @ParameterizedTest
    @CsvSource({"claims, poisson, exposure", "claims, negative-binomial(theta=2), exposure", "size, gamma, weights"})
    void tablesAndResidualsFollowFromTheEffects(String response, String family, String volume) {
        MeanModel glm = Fixtures.fit(
                ModelSpec.of(response + " ~ factor(zone) + band(age, 30)")
                        .family(family)
                        .with(volume, "years"),
                BOOK);
        MeanModel bare = new Bare(glm);
        Map<String, String> bases = Map.of("zone", "west");
        assertClose(bare.base(bases).value(), glm.base(bases).value(), 1e-12);
        Estimate south = bare.effects(bases).get(0).lines().get(2).estimate();
        assertClose(
                south.value(),
                glm.effects(bases).get(0).lines().get(2).estimate().value(),
                1e-12);
        for (MeanModel.Residual kind : MeanModel.Residual.values()) {
            assertClose(
                    bare.residuals(BOOK, kind, false, Scoring.DEFAULT),
                    glm.residuals(BOOK, kind, false, Scoring.DEFAULT),
                    1e-9);
        }
        assertThat(List.of(
                        south.stdError(),
                        bare.varianceOfSum(BOOK, new double[600], Scoring.DEFAULT),
                        bare.statistics().aic(),
                        bare.residuals(BOOK, MeanModel.Residual.PEARSON, true, Scoring.DEFAULT)[0]))
                .allMatch(figure -> figure.isNaN());
        assertThat(bare.coefficients()).isEmpty();
    }

    private record Bare(MeanModel glm) implements ModelWithoutInference {
        @Override
        public List<Term> terms() {
            return glm.terms();
        }

        @Override
        public double effectAt(int term, double... inputs) {
            return glm.effectAt(term, inputs);
        }

        @Override
        public Predictions predict(Table table, Scoring scoring) {
            return glm.predict(table, scoring);
        }

        @Override
        public Distribution distribution() {
            return glm.distribution();
        }

        @Override
        public Link link() {
            return glm.link();
        }

        @Override
        public FitStatistics statistics() {
            return FitStatistics.withoutInference(600, 1, 5, 1, 1);
        }

        @Override
        public Provenance provenance() {
            return glm.provenance();
        }

        @Override
        public List<String> warnings() {
            return List.of();
        }

        @Override
        public Node summary() {
            return glm.summary();
        }

        @Override
        public Node state() {
            return glm.state();
        }
    }
}
