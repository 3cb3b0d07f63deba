package io.ratesmith.spark;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.JoinedClaims;
import io.ratesmith.pricing.SettledTariff;
import io.ratesmith.pricing.Study;
import io.ratesmith.spark.internal.ColumnUse;
import io.ratesmith.spark.internal.Job;
import io.ratesmith.spark.internal.RowScoring;
import io.ratesmith.spark.internal.SparkClaims;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Fits, prices and scores on a Spark {@code Dataset}, whose rows stay on the executors. The results are those of one
 * machine, and save as the same files. Immutable.
 *
 * <pre>{@code
 * FittedModel model = SparkRatesmith.create().fit(ModelSpec.of("claims ~ s(age)").family("poisson"), policies);
 * }</pre>
 */
public final class SparkRatesmith {
    private final Ratesmith ratesmith;

    private SparkRatesmith(Ratesmith ratesmith) {
        this.ratesmith = ratesmith;
    }

    /** Finds the parts on the class path. Executors find theirs in the same way, so a plugin's jar must reach them. */
    public static SparkRatesmith create() {
        return new SparkRatesmith(Ratesmith.create());
    }

    /** The platform on the driver, which loads model and tariff files. */
    public Ratesmith onDriver() {
        return ratesmith;
    }

    /**
     * Fits a GLM, a GAM, or a plugin's model that is built on the fitting engine.
     *
     * @throws InputException if the data or the specification is wrong, or needs one machine
     * @throws ConvergenceException if there is no optimum to be had
     */
    public FittedModel fit(ModelSpec given, Dataset<Row> data) {
        ModelSpec spec = given.resolvedOn(columnsOf(data));
        ratesmith.partitionedModelFor(spec);
        try (Job job = new Job(ratesmith)) {
            return ratesmith.fit(spec, job.table(data, ColumnUse.toFit(spec)), Optional.empty());
        }
    }

    /** Prices policies that carry their own claim columns. */
    public SparkAnalysis price(Study given, Dataset<Row> policies) {
        Study study = given.resolvedOn(columnsOf(policies));
        study.requirePartitionable();
        study.requireClaims(false);
        try (Job job = new Job(ratesmith)) {
            return analysis(study, policies, job.table(policies, ColumnUse.toPrice(study)), Optional.empty());
        }
    }

    /** Prices policies with a dataset of their claims. */
    public SparkAnalysis price(Study given, Dataset<Row> policies, Dataset<Row> claims) {
        Study study = given.resolvedOn(columnsOf(policies));
        study.requirePartitionable();
        study.requireClaims(true);
        try (Job job = new Job(ratesmith)) {
            SparkClaims join = new SparkClaims(job, study.claimsJoin().orElseThrow(), policies, claims);
            return analysis(study, join.policies(), join.table(ColumnUse.toPrice(study)), Optional.of(join));
        }
    }

    private static Predicate<String> columnsOf(Dataset<Row> data) {
        return name -> Stream.of(data.columns()).anyMatch(name::equalsIgnoreCase);
    }

    private SparkAnalysis analysis(
            Study study, Dataset<Row> policies, PartitionedTable table, Optional<JoinedClaims> claims) {
        SettledTariff settled = study.price(ratesmith, table, claims);
        List<String> results = settled.priced().reduce(some -> some.premiums().names(), (first, second) -> first);
        Set<String> used = ColumnUse.toScore(settled.tariff());
        study.condition().ifPresent(condition -> used.addAll(condition.columns()));
        return new SparkAnalysis(
                settled,
                new RowScoring(settled.tariff(), Scoring.DEFAULT, study.condition(), table.spellings(), results)
                        .apply(policies, used));
    }

    /** Scores every row with the default settings. */
    public SparkPredictions predict(Scorer scorer, Dataset<Row> data) {
        return predict(scorer, data, Scoring.DEFAULT);
    }

    /**
     * Scores every row with any model or tariff. It checks the rows now, in one pass, so that faults and warnings come
     * from this call and not from a later action.
     */
    public SparkPredictions predict(Scorer scorer, Dataset<Row> data, Scoring scoring) {
        try (Job job = new Job(ratesmith)) {
            Notices notices = Notices.of(false);
            Set<String> used = ColumnUse.toScore(scorer);
            PartitionedTable table =
                    job.table(data, used).requireRows("there are no rows to score", "Check the data", notices);
            List<String> results = table.parts()
                    .map(notices, (part, own) -> {
                        Predictions predictions = scorer.predict(part, scoring);
                        predictions.diagnostics().forEach(own::warn);
                        return predictions.names();
                    })
                    .reduce(names -> names, (first, second) -> first);
            return new SparkPredictions(
                    new RowScoring(scorer, scoring, Optional.empty(), table.spellings(), results).apply(data, used),
                    notices.diagnostics());
        }
    }
}
