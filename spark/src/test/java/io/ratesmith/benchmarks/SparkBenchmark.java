package io.ratesmith.benchmarks;

import io.ratesmith.Node;
import io.ratesmith.io.Json;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spark.SparkRatesmith;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Times the French GLM beside MLlib's on one Spark: {@code SparkBenchmark DATA FORMULA PARTITIONS REPEATS}. Both start
 * from cached rows, and MLlib's features are built beforehand.
 */
public final class SparkBenchmark {
    private SparkBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        SparkSession spark = SparkSession.builder().master("local[*]").getOrCreate();
        Dataset<Row> policies = spark.read()
                .option("header", true)
                .schema(
                        "IDpol long, ClaimNb int, Exposure double, Area string, VehPower int, VehAge int, DrivAge int, BonusMalus int, VehBrand string, VehGas string, Density int, Region string")
                .csv(arguments[0])
                .coalesce(Integer.parseInt(arguments[2]))
                .cache();
        Dataset<Row> banded = policies.selectExpr(
                "ClaimNb",
                "ln(Exposure) offset",
                "Area",
                "string(VehPower) power",
                "string(int(VehAge >= 1) + int(VehAge >= 11)) vehicle",
                IntStream.of(21, 26, 31, 41, 51, 71)
                        .mapToObj(cut -> "int(DrivAge >= " + cut + ")")
                        .collect(Collectors.joining(" + ", "string(", ") driver")),
                "BonusMalus",
                "VehBrand",
                "VehGas",
                "ln(Density) density",
                "Region");
        Dataset<Row> features = new RFormula()
                .setFormula("ClaimNb ~ . - offset")
                .fit(banded)
                .transform(banded)
                .select("label", "features", "offset")
                .cache();
        long rows = features.count();

        SparkRatesmith ratesmith = SparkRatesmith.create();
        ModelSpec spec = ModelSpec.of(arguments[1]).family("poisson").exposure("Exposure");
        GeneralizedLinearRegression mllib =
                new GeneralizedLinearRegression().setFamily("poisson").setOffsetCol("offset");
        double[][] seconds = new double[2][Integer.parseInt(arguments[3]) + 1];
        Node.Builder result = Node.builder().put("rows", (double) rows).put("spark", spark.version());
        for (int run = 0; run < seconds[0].length; run++) {
            long started = System.nanoTime();
            int jobsBefore = spark.sparkContext().dagScheduler().numTotalJobs();
            Node ours = ratesmith.fit(spec, policies).summary();
            result.put("deviance", ours.get("deviance"))
                    .put("iterations", ours.get("iterations"))
                    .put("passes", spark.sparkContext().dagScheduler().numTotalJobs() - jobsBefore);
            long between = System.nanoTime();
            GeneralizedLinearRegressionModel theirs = mllib.fit(features);
            seconds[0][run] = (between - started) / 1e9;
            seconds[1][run] = (System.nanoTime() - between) / 1e9;
            if (run == 0) {
                result.put("mllib_deviance", theirs.summary().deviance())
                        .put("mllib_coefficients", theirs.numFeatures() + 1);
            }
        }
        Json.of(result.put("seconds", seconds[0])
                        .put("mllib_seconds", seconds[1])
                        .build())
                .writeTo(System.out);
        spark.stop();
    }
}
