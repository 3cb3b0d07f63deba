package io.ratesmith.benchmarks;

import io.ratesmith.Ratesmith;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Tables;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One quote from a tariff of the demo's liability claims, beside a look-up of the same rate tables that is coded by hand;
 * and one from the demo's own tariff, with its two perils and commercial terms.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class QuoteBenchmark {
    private static final int POLICIES = 4096;

    /** The folder that {@code ratesmith demo} wrote. */
    @Param("ratesmith-demo")
    public String folder;

    private final List<Map<String, Object>> policies = new ArrayList<>();
    private final Map<String, Map<String, Double>> tables = new HashMap<>();
    private Tariff tariff;
    private Tariff review;
    private double baseRate;
    private double powerExponent;
    private double[] byDriverAge;
    private double[] byVehicleAge;
    private Map<String, Double> byZone;
    private Map<String, Double> byFuel;
    private Map<String, Double> byCarModel;
    private int next;

    @Setup
    public void load() {
        Ratesmith ratesmith = Ratesmith.create();
        review = ModelFiles.loadTariff(ratesmith, Path.of(folder, "tariff.json"));
        Table rows = Tables.read(Path.of(folder, "policies.csv"));
        tariff = liability()
                .price(ratesmith, rows, Tables.read(Path.of(folder, "claims.csv")))
                .tariff();
        tariff.rates().stream()
                .filter(rate -> rate.model() == Role.PURE_PREMIUM)
                .forEach(rate -> tables.computeIfAbsent(rate.term(), term -> new HashMap<>())
                        .put(rate.level(), rate.relativity()));
        baseRate = tariff.baseRate();
        powerExponent = Math.log(tables.get("log(power_kw / 85)").get("per unit"));
        byDriverAge = byYear("s(driver_age)");
        byVehicleAge = byYear("s(vehicle_age)");
        byZone = tables.get("zone");
        byFuel = tables.get("fuel");
        byCarModel = tables.get("cred(car_model)");
        for (int row = 0; row < POLICIES; row++) {
            Map<String, Object> policy = new HashMap<>();
            for (String name : List.of("driver_age", "vehicle_age", "power_kw")) {
                policy.put(name, (int) rows.column(name).number(row));
            }
            for (String name : List.of("zone", "fuel", "car_model")) {
                policy.put(name, rows.column(name).text(row));
            }
            policy.put("current_premium", rows.column("current_premium").number(row));
            if (Math.abs(lookUp(policy) / tariff.quote(policy).purePremium() - 1) > 1e-9) {
                throw new IllegalStateException("the look-up differs from the quote of " + policy);
            }
            policies.add(policy);
        }
    }

    private static Study liability() {
        String frequency =
                "claim_count ~ s(driver_age) + s(vehicle_age) + zone + fuel + log(power_kw / 85) + cred(car_model)";
        String severity = "claim_amount ~ s(vehicle_age) + zone + log(power_kw / 85)";
        return Study.of(Map.of(
                        Role.FREQUENCY,
                                ModelSpec.of(frequency).family("poisson").exposure("exposure"),
                        Role.SEVERITY, ModelSpec.of(severity).family("gamma").exposure("claim_count")))
                .claims(Claims.of(List.of("policy_id", "year"), "paid")
                        .where("cover == 'liability'")
                        .cappedAt(20_000)
                        .spreadingExcess())
                .premium(Premium.of("standard-deviation").loading(0.01));
    }

    private double[] byYear(String term) {
        return IntStream.range(0, 100)
                .mapToDouble(year -> tables.get(term).getOrDefault(Integer.toString(year), Double.NaN))
                .toArray();
    }

    private double lookUp(Map<String, Object> policy) {
        return baseRate
                * byDriverAge[(Integer) policy.get("driver_age")]
                * byVehicleAge[(Integer) policy.get("vehicle_age")]
                * byZone.get(policy.get("zone"))
                * byFuel.get(policy.get("fuel"))
                * byCarModel.get(policy.get("car_model"))
                * Math.pow((Integer) policy.get("power_kw") / 85.0, powerExponent);
    }

    @Benchmark
    public Quote quote() {
        return tariff.quote(policies.get(next++ & (POLICIES - 1)));
    }

    @Benchmark
    public Quote quoteOfReview() {
        return review.quote(policies.get(next++ & (POLICIES - 1)));
    }

    @Benchmark
    public double handCoded() {
        return lookUp(policies.get(next++ & (POLICIES - 1)));
    }
}
