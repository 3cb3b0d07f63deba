package io.ratesmith.testkit;

import io.ratesmith.Ratesmith;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a kind of model. */
public interface ModelContract {
    /** A model of the columns of {@link Portfolios}, whose optimum is unique. */
    ModelSpec specification();

    /** A platform that has the model. */
    default Ratesmith platform() {
        return Ratesmith.create();
    }

    /** Neither the order of the rows nor the number of threads changes a prediction. */
    @Property(tries = 10, seed = "1")
    default void predictionsAreInvariant(@ForAll long seed) {
        Table policies = Portfolios.of(seed, 600);
        double[] first = platform()
                .withThreads(1)
                .fit(specification(), policies)
                .predict(policies)
                .values();
        double[] threaded = platform()
                .withThreads(3)
                .fit(specification(), policies)
                .predict(policies)
                .values();
        new Law("every number of threads gives the same bits")
                .require(Arrays.equals(first, threaded), "One and three threads differ");
        Table reversed = policies.select(IntStream.range(0, first.length)
                .map(row -> first.length - 1 - row)
                .toArray());
        double[] second =
                platform().fit(specification(), reversed).predict(policies).values();
        for (int row = 0; row < first.length; row++) {
            new Law("the order of the rows changes no prediction")
                    .requireClose(second[row], first[row], "row " + (row + 1));
        }
    }

    /** A model that was saved and loaded predicts the same bits, on new policies, and can be fitted again. */
    @Property(tries = 10, seed = "1")
    default void savingLosesNothing(@ForAll long seed) {
        FittedModel model = platform().fit(specification(), Portfolios.of(seed, 600));
        Table fresh = Portfolios.of(seed + 1, 50);
        new Law("a loaded model predicts the same bits")
                .require(
                        Arrays.equals(
                                platform().load(model.save()).predict(fresh).values(),
                                model.predict(fresh).values()),
                        "Its predictions differ");
        Set<String> unlisted = new TreeSet<>(model.provenance().spec().options().keySet());
        unlisted.removeAll(ModelSpec.COMMON_OPTIONS);
        unlisted.removeAll(platform().modelFor(specification()).options());
        new Law("a model takes every option that it saves, so that cross-validation can refit it")
                .require(unlisted.isEmpty(), "options() lacks " + unlisted);
    }
}
