package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.formula.Formula;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.ComparisonResult;
import io.ratesmith.pricing.results.ComparisonResult.Evidence;
import io.ratesmith.pricing.results.ComparisonResult.ModelErrors;
import io.ratesmith.pricing.results.ErrorSpread;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.pricing.results.ValidationResult.Thresholds;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Likelihoods and errors on rows that were held out, against R (see judging.R) and definitions. */
class HeldOutTest {
    static final Node R = Fixtures.json("judging.json");
    static final Table TRAIN = BOOK.select(IntStream.range(0, 300).toArray());
    static final Table TEST = BOOK.select(IntStream.range(300, 600).toArray());
    static final ModelSpec COUNTS =
            ModelSpec.of("claims ~ zone").family("poisson").exposure("years");
    private static final ModelSpec EVENTS = ModelSpec.of("any ~ zone + years").family("binomial");

    static Comparison compare(ModelSpec first, ModelSpec second) {
        Map<String, Scorer> models = new LinkedHashMap<>();
        models.put("first", RATESMITH.fit(first, TRAIN));
        models.put("second", RATESMITH.fit(second, TRAIN));
        return Comparison.of(models, TEST, Scoring.DEFAULT);
    }

    @Test
    void countsAreJudgedEachByItsOwnFamily() {
        List<Evidence> evidence = compare(COUNTS, COUNTS.family("negative-binomial"))
                .result(List.of())
                .likelihoods();
        double poisson = R.get("poisson").asNumber();
        assertClose(evidence.get(0).logLikelihood(), poisson, 1e-8);
        assertClose(evidence.get(1).gain(), R.get("negative_binomial").asNumber() - poisson, 1e-4);
        assertClose(evidence.get(1).stdError(), R.get("std_error").asNumber(), 1e-4);
    }

    @Test
    void aGammaIsJudgedAtTheDispersionOfItsLikelihood() {
        MeanModel model = fit(ModelSpec.of("size ~ zone").family("gamma"), TRAIN);
        assertClose(
                Validation.of(Fixtures.reloaded(model), TEST).result().total().logLikelihood(),
                R.get("gamma").asNumber(),
                1e-7);
    }

    @Property(tries = 12, seed = "1")
    void onTheFittedRowsTheLikelihoodIsThatOfTheFit(@ForAll long seed, @ForAll Simulated.Family family) {
        Table table = Simulated.portfolio(seed, 400, 3);
        MeanModel model = fit(family.spec(Simulated.FORMULA), table);
        assertClose(
                Validation.of(model, table).result().total().logLikelihood(),
                model.statistics().logLikelihood(),
                1e-9);
    }

    @Test
    void likelihoodsThatDoNotCompareAreLeftOut() {
        ComparisonResult density =
                compare(COUNTS, ModelSpec.of("claims ~ zone")).result(List.of());
        assertThat(density.likelihoods()).isEmpty();
        assertThat(Diagnostic.messages(density.diagnostics())).anyMatch(text -> text.contains("with a density"));
        ComparisonResult quasi = compare(COUNTS, COUNTS.family("quasi-poisson")).result(List.of());
        assertThat(quasi.likelihoods()).isEmpty();
        assertThat(Diagnostic.messages(quasi.diagnostics())).anyMatch(text -> text.contains("no likelihood"));
    }

    @Test
    void theSpreadOfTheErrorsIsRs() {
        ErrorSpread spread = Validation.of(fit(EVENTS, TRAIN), TEST)
                .value("value")
                .blocks("zone")
                .result()
                .spread()
                .get(2);
        assertThat(List.of(spread.over(), spread.of(), spread.by())).containsExactly("blocks", "value", "model");
        Node saved = Results.save(spread);
        R.get("spread")
                .asFields()
                .forEach((key, value) -> assertClose(saved.get(key).asNumber(), value.asNumber(), 1e-6));
    }

    @Property(tries = 8, seed = "1")
    void randomBlocksShareOutTheRowsAndScatterAsChanceSays(@ForAll long seed) {
        MeanModel model = fit(Simulated.Family.BINOMIAL.spec(Simulated.FORMULA), Simulated.portfolio(seed, 8000, 3));
        Validation validation = Validation.of(model, Simulated.portfolio(seed + 1, 30000, 3));
        ValidationResult result = validation.blocks(100, seed).result();
        assertThat(result.blocks()).hasSize(100);
        assertThat(result.blocks().stream().mapToDouble(Errors::actual).sum())
                .isEqualTo(result.total().actual());
        // The standard deviation of 100 errors is known to 7%.
        assertClose(
                result.spread().get(0).stdDeviation(), result.spread().get(0).chance(), 0.3);
        assertThat(validation.blocks(100, seed).result().blocks())
                .isEqualTo(result.blocks())
                .isNotEqualTo(validation.blocks(100, seed + 1).result().blocks());
    }

    @Test
    void blocksWithoutAResultAreLeftOutOfTheSpread() {
        Validation validation = Validation.of(fit(EVENTS, TRAIN), TEST);
        ValidationResult result = validation.blocks(300, 1).result();
        assertThat((double) result.spread().get(0).parts())
                .isEqualTo(result.total().actual());
        assertThat(Diagnostic.messages(result.diagnostics())).anyMatch(text -> text.contains("Use fewer blocks"));
        assertThatThrownBy(() -> validation.blocks(301, 1).result()).hasMessageContaining("from 2 to 300");
    }

    @Test
    void aComparisonHasTheBlocksAndFoldsOfEachValidation() {
        ModelSpec simpler = EVENTS.with(Formula.parse("any ~ years"));
        ComparisonResult both =
                compare(simpler, EVENTS).value("value").blocks(4, 7).result(List.of(), RATESMITH, 5, 3);
        ValidationResult alone = Validation.of(fit(EVENTS, TRAIN), TEST)
                .value("value")
                .blocks(4, 7)
                .result(RATESMITH, 5, 3);
        assertThat(both.blocks().subList(4, 8)).extracting(ModelErrors::errors).isEqualTo(alone.blocks());
        assertThat(both.folds().subList(5, 10)).extracting(ModelErrors::errors).isEqualTo(alone.folds());
        assertThat(both.models().get(1).valueError()).isEqualTo(alone.total().valueError());
        assertThat(both.models().get(1).auc()).isEqualTo(alone.auc());
        assertThat(both.spread()).hasSize(12);
        assertThat(Results.load(ComparisonResult.class, both.summary()).summary())
                .isEqualTo(both.summary());
    }

    @Test
    void youdensIndexFollowsItsDefinitionAtEveryThreshold() {
        MeanModel model = fit(EVENTS, TRAIN);
        double[] chances = model.predict(TEST).values();
        double[] events = TEST.column("any").numbers();
        ValidationResult result = Validation.of(model, TEST).result();
        Thresholds rules = result.curves().orElseThrow().thresholds().orElseThrow();
        double total = result.total().actual();
        for (int point = 0; point < rules.threshold().size(); point++) {
            double index = 0;
            for (int row = 0; row < events.length; row++) {
                if (chances[row] >= rules.threshold().get(point)) {
                    index += events[row] == 1 ? 1 / total : -1 / (events.length - total);
                }
            }
            assertClose(1 + rules.index().get(point), 1 + index, 1e-12);
        }
        assertThat(Collections.max(rules.index()))
                .isEqualTo(result.youden().orElseThrow().index());
    }
}
