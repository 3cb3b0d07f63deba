package io.ratesmith.io.internal;

import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * A made-up motor portfolio over three years, whose true effects are known. Customers who lapse are replaced by new
 * business. The same seed gives the same tables.
 */
public final class SimulatedPortfolio {
    private static final int FIRST_YEAR = 2023;
    private static final int YEARS = 3;
    private static final int CAR_MODELS = 240;
    private static final List<String> ZONES = List.of("capital", "city", "suburb", "town", "rural");
    private static final double[] ZONE_SHARES = {0.12, 0.22, 0.18, 0.30, 0.18};
    private static final double[] ZONE_FREQUENCY = {1.6, 1.3, 1.1, 1, 0.75};
    private static final double[] ZONE_SEVERITY = {1.15, 1.05, 1, 1, 1.1};
    private static final double[] ZONE_THEFT = {2.5, 1.8, 1.2, 1, 0.6};
    private static final int LAST_YEAR = FIRST_YEAR + YEARS - 1;
    // Cars of this age or more have no cover for theft.
    private static final int THEFT_AGE_LIMIT = 10;
    // Costs are stated for this day, and rise by this factor in a year.
    private static final LocalDate COSTS_DAY = LocalDate.of(2024, 7, 1);
    private static final double INFLATION = 1.04;
    // The final cost of the last year's claims, over what has been paid.
    private static final double DEVELOPMENT = 1.1;
    private static final List<String> POLICY_COLUMNS = List.of(
            "policy_id",
            "year",
            "exposure",
            "driver_age",
            "vehicle_age",
            "power_kw",
            "fuel",
            "zone",
            "car_model",
            "tenure",
            "current_premium",
            "price_change",
            "lapsed");

    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final ContinuousSampler unitGamma;
    // Dates and thefts have a stream of their own, so that they do not move the policies or their liability claims.
    private final UniformRandomProvider events;
    private final ContinuousSampler theftSizes;
    private final double[] modelEffects = new double[CAR_MODELS];
    private final List<List<String>> policyRows = new ArrayList<>();
    private final List<List<String>> claimRows = new ArrayList<>();
    private final List<List<String>> periodRows = new ArrayList<>();
    private final Table policies;
    private int customers;

    private SimulatedPortfolio(long seed, int inForce) {
        random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        unitGamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, 1.2, 1 / 1.2);
        events = RandomSource.XO_RO_SHI_RO_128_PP.create(seed + 1);
        theftSizes = AhrensDieterMarsagliaTsangGammaSampler.of(events, 3, 1 / 3.0);
        Arrays.setAll(modelEffects, model -> Math.exp(0.25 * normal.sample()));
        List<Customer> book = new ArrayList<>();
        for (int year = FIRST_YEAR; year <= LAST_YEAR; year++) {
            while (book.size() < inForce) {
                book.add(newCustomer(year == FIRST_YEAR));
            }
            List<Customer> renewed = new ArrayList<>();
            for (Customer customer : book) {
                if (insure(customer, year)) {
                    renewed.add(customer.aYearOlder());
                }
            }
            book = renewed;
        }
        policies = table(POLICY_COLUMNS, policyRows);
    }

    /** Simulates this many policies in each of three years. */
    public static SimulatedPortfolio of(long seed, int policiesPerYear) {
        return new SimulatedPortfolio(seed, policiesPerYear);
    }

    /** A row for each policy and year, keyed by {@code policy_id} and {@code year}. */
    public Table policies() {
        return policies;
    }

    /** The same rows with {@code start} and {@code end}, the first day without cover, in place of the exposure. */
    public Table records() {
        Table periods = table(List.of("start", "end"), periodRows);
        return Table.of(policies.columns().stream()
                .flatMap(column -> column.name().equals("exposure") ? periods.columns().stream() : Stream.of(column))
                .toList());
    }

    /** A row for each claim, with the key of its policy, the amount {@code paid}, the day it {@code occurred} and its {@code cover}. */
    public Table claims() {
        return table(List.of("policy_id", "year", "paid", "occurred", "cover"), claimRows);
    }

    private Customer newCustomer(boolean established) {
        int age = (int) Math.min(88, 18 + 62 * (random.nextDouble() + Math.pow(random.nextDouble(), 2)) / 1.85);
        int zone = 0;
        for (double rest = random.nextDouble() - ZONE_SHARES[0]; rest > 0 && zone < ZONES.size() - 1; ) {
            rest -= ZONE_SHARES[++zone];
        }
        // A few car models are common, and most are rare.
        int model = (int) (CAR_MODELS * Math.pow(random.nextDouble(), 2.5));
        return new Customer(
                ++customers,
                age,
                (int) Math.min(25, 7 * unitGamma.sample()),
                (int) Math.max(35, Math.min(260, 85 * Math.exp(0.33 * normal.sample()))),
                random.nextDouble() < 0.35,
                zone,
                model,
                established ? (int) Math.min(age - 18, 4 * unitGamma.sample()) : 0);
    }

    // Writes one policy year with its claims, and says whether the customer renews.
    private boolean insure(Customer customer, int year) {
        double exposure = customer.tenure == 0 ? (1 + random.nextInt(100)) / 100.0 : 1;
        double frequency = customer.frequency() * modelEffects[customer.model];
        String id = String.format(Locale.ROOT, "P%06d", customer.id);
        LocalDate end = LocalDate.of(year + 1, 1, 1);
        int days = (int) Math.round(exposure * Year.of(year).length());
        periodRows.add(List.of(end.minusDays(days).toString(), end.toString()));
        for (int claims = PoissonSampler.of(random, frequency * exposure).sample(); claims > 0; claims--) {
            // One claim in 200 is large, with a Pareto tail.
            double large = random.nextDouble() < 0.005 ? 8 * Math.pow(1 - random.nextDouble(), -0.5) : 1;
            addClaim(id, "liability", customer.severity() * unitGamma.sample() * large, dayBefore(end, days));
        }
        if (customer.vehicleAge < THEFT_AGE_LIMIT) {
            double expected = customer.theftFrequency(year) * exposure;
            for (int thefts = PoissonSampler.of(events, expected).sample(); thefts > 0; thefts--) {
                addClaim(id, "theft", customer.theftSeverity() * theftSizes.sample(), dayBefore(end, days));
            }
        }
        // The tariff in force knows the right factors, but prices them too flatly.
        double premium = 240 * Math.pow(customer.frequency() * customer.severity() / 110.5, 0.6);
        double priceChange = 0.03 + 0.05 * normal.sample();
        double lapseOdds =
                0.13 * Math.exp(6 * priceChange + 0.9 * Math.exp(-customer.tenure / 2.0) - 0.012 * (customer.age - 45));
        boolean lapsed = random.nextDouble() < lapseOdds / (1 + lapseOdds);
        policyRows.add(List.of(
                id,
                Integer.toString(year),
                decimals(exposure, 2),
                Integer.toString(customer.age),
                Integer.toString(customer.vehicleAge),
                Integer.toString(customer.power),
                customer.diesel ? "diesel" : "petrol",
                ZONES.get(customer.zone),
                "M" + (101 + customer.model),
                Integer.toString(customer.tenure),
                decimals(premium, 2),
                decimals(priceChange, 3),
                lapsed ? "1" : "0"));
        return !lapsed;
    }

    private LocalDate dayBefore(LocalDate end, int days) {
        return end.minusDays(1L + events.nextInt(days));
    }

    private void addClaim(String id, String cover, double cost, LocalDate day) {
        double years = (day.toEpochDay() - COSTS_DAY.toEpochDay()) / 365.25;
        double paid = cost * Math.pow(INFLATION, years) / (day.getYear() == LAST_YEAR ? DEVELOPMENT : 1);
        claimRows.add(
                List.of(id, Integer.toString(day.getYear()), decimals(Math.max(1, paid), 2), day.toString(), cover));
    }

    private static String decimals(double value, int places) {
        return BigDecimal.valueOf(Math.round(value * Math.pow(10, places)), places)
                .toPlainString();
    }

    private static Table table(List<String> names, List<List<String>> rows) {
        return Table.of(IntStream.range(0, names.size())
                .mapToObj(column -> bare(Column.ofTexts(
                        names.get(column),
                        rows.stream().map(row -> row.get(column)).toList())))
                .toList());
    }

    // A number that is held as text, such as 1.00, would be written in quotes.
    private static Column bare(Column cells) {
        List<String> texts = IntStream.range(0, cells.entryCount())
                .mapToObj(cells::entryText)
                .toList();
        return Column.ofCodes(cells.name(), cells.codes().ofRow(), texts, Storage.BARE, null);
    }

    private record Customer(
            int id, int age, int vehicleAge, int power, boolean diesel, int zone, int model, int tenure) {
        Customer aYearOlder() {
            return new Customer(id, age + 1, vehicleAge + 1, power, diesel, zone, model, tenure + 1);
        }

        double frequency() {
            double byAge = 1 + 2.2 * Math.exp(-(age - 18) / 5.0) + 0.0009 * Math.pow(Math.max(0, age - 62), 2);
            double byVehicleAge = 0.8 + 0.35 * Math.exp(-Math.pow((vehicleAge - 4) / 7.0, 2));
            return 0.07
                    * byAge
                    * byVehicleAge
                    * ZONE_FREQUENCY[zone]
                    * Math.pow(power / 85.0, 0.3)
                    * (diesel ? 1.1 : 1);
        }

        double severity() {
            return 1300 * Math.pow(power / 85.0, 0.45) * Math.exp(-0.02 * vehicleAge) * ZONE_SEVERITY[zone];
        }

        double theftFrequency(int year) {
            return 0.008 * ZONE_THEFT[zone] * Math.pow(0.9, year - LAST_YEAR);
        }

        double theftSeverity() {
            return 3000 * Math.exp(-0.1 * vehicleAge);
        }
    }
}
