package io.ratesmith.credibility;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.credibility.ClassCredibility.RiskClass;
import io.ratesmith.credibility.PartialCredibility.Line;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import io.ratesmith.testsupport.Simulated.Family;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class ClassThresholdProperties {
    private static final LimitedFluctuation STANDARD = new LimitedFluctuation(0.05, 0.9);
    private static final String FACTORS = "factor(zone) + band(age, 30, 60)";

    @Property(tries = 30, seed = "1")
    void theThresholdDividesTheClassesAndZKeepsTheRestWithinIt(
            @ForAll long seed, @ForAll Family family, @ForAll @DoubleRange(min = 0.05, max = 0.3) double tolerance) {
        Table table = Simulated.portfolio(seed, 1500, 3);
        ClassCredibility classes =
                new LimitedFluctuation(tolerance, 0.9).classes(fit(family.spec(FACTORS), table), table);
        for (Line line : classes.partial("collective").classes()) {
            RiskClass found = line.riskClass();
            assertThat(found.variance() <= found.varianceThreshold()).isEqualTo(found.full());
            assertThat(found.extraExposure() == 0).isEqualTo(found.full());
            assertClose(
                    found.credibility() * found.credibility() * found.variance(),
                    Math.min(found.variance(), found.varianceThreshold()),
                    1e-9);
            assertThat(line.weightedRate())
                    .isBetween(Math.min(found.rate(), line.complement()), Math.max(found.rate(), line.complement()));
        }
    }

    // The class gains new policies like its own. Their outcomes move the estimates a little, and so the variance.
    @Property(tries = 6, seed = "2")
    void theExtraExposureBringsAClassToTheThreshold(@ForAll long seed, @ForAll boolean offset) {
        Table pool = Simulated.portfolio(seed, 120_000, 1);
        int[] first = IntStream.range(0, 6000).toArray();
        Family counts = offset ? Family.NEGATIVE_BINOMIAL : Family.POISSON;
        RiskClass before = firstClass(pool.select(first), counts);
        assertThat(before.volumeMultiple()).isGreaterThan(1.3);
        int[] alike = IntStream.range(first.length, pool.rowCount())
                .filter(row -> pool.column("zone").number(row) == 0
                        && pool.column("age").number(row) < 30)
                .toArray();
        int taken = 0;
        for (double added = 0; added < before.extraExposure(); taken++) {
            added += pool.column("years").number(alike[taken]);
        }
        Table grown = pool.select(IntStream.concat(Arrays.stream(first), Arrays.stream(alike, 0, taken))
                .toArray());
        assertClose(firstClass(grown, counts).volumeMultiple(), 1, 0.06);
    }

    // Young drivers in zone 0, under frequency times severity.
    private static RiskClass firstClass(Table table, Family counts) {
        ModelSpec sizes = ModelSpec.of("loss ~ " + FACTORS).family("gamma").exposure("claims");
        List<MeanModel> models = List.of(fit(counts.spec(FACTORS), table), fit(sizes, table));
        return STANDARD.classes(models, table, Scoring.DEFAULT).classes().stream()
                .filter(found -> found.levels().values().containsAll(List.of("0", "under 30")))
                .findFirst()
                .orElseThrow();
    }
}
