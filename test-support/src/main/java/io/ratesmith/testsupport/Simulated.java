package io.ratesmith.testsupport;

import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

/** A seeded portfolio whose responses follow {@link #FORMULA} with the coefficients {@link #TRUTH}. */
public final class Simulated {
    public static final String FORMULA = "factor(zone, base=0) + band(age, 30, 60) + log(value)";
    public static final Map<String, Double> TRUTH = Map.of(
            "(Intercept)",
            -0.7,
            "zone[1]",
            0.3,
            "zone[2]",
            -0.2,
            "age[under 30]",
            0.5,
            "age[60 and over]",
            0.1,
            "log(value)",
            0.25);

    private Simulated() {}

    /** With {@code values} distinct car values: few merge into cells, and many do not. */
    public static Table portfolio(long seed, int rows, int values) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        String[] names = {"zone", "age", "value", "years", "claims", "size", "lapsed", "loss", "garage"};
        double[][] columns = new double[names.length][rows];
        for (int row = 0; row < rows; row++) {
            int zone = random.nextInt(3);
            int age = 18 + random.nextInt(60);
            double value = 0.5 + 2.0 * random.nextInt(values) / values;
            double years = (1 + random.nextInt(8)) / 4.0;
            double rate = Math.exp(-0.7
                    + new double[] {0, 0.3, -0.2}[zone]
                    + (age < 30 ? 0.5 : 0)
                    + (age >= 60 ? 0.1 : 0)
                    + 0.25 * Math.log(value));
            int claims = PoissonSampler.of(random, years * rate).sample();
            double size = AhrensDieterMarsagliaTsangGammaSampler.of(random, 2, rate / 2)
                    .sample();
            double loss = claims == 0
                    ? 0
                    : AhrensDieterMarsagliaTsangGammaSampler.of(random, 2.0 * claims, 0.5)
                            .sample();
            double[] cells = {
                zone,
                age,
                value,
                years,
                claims,
                size,
                random.nextDouble() < rate / (1 + rate) ? 1 : 0,
                loss,
                random.nextInt(250)
            };
            for (int column = 0; column < names.length; column++) {
                columns[column][row] = cells[column];
            }
        }
        return Table.of(IntStream.range(0, names.length)
                .mapToObj(column -> Column.ofNumbers(names[column], columns[column]))
                .toList());
    }

    public static int[] shuffled(int rows, long seed) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, rows).boxed().toList());
        Collections.shuffle(order, new Random(seed));
        return order.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The families whose true coefficients are {@link #TRUTH}. */
    public enum Family {
        POISSON("claims", "poisson", true),
        NEGATIVE_BINOMIAL("claims", "negative-binomial(theta=20)", true),
        GAMMA("size", "gamma", false),
        INVERSE_GAUSSIAN("size", "inverse-gaussian", false),
        TWEEDIE("loss", "tweedie(power=1.33)", true),
        BINOMIAL("lapsed", "binomial", false);

        public final String response;
        private final String name;
        public final boolean exposed;

        Family(String response, String name, boolean exposed) {
            this.response = response;
            this.name = name;
            this.exposed = exposed;
        }

        public ModelSpec spec(String terms) {
            ModelSpec spec = ModelSpec.of(response + " ~ " + terms).family(name);
            return exposed ? spec.exposure("years") : spec;
        }
    }
}
