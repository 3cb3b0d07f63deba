package example;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Predictor;
import io.ratesmith.fitting.Fitting;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.PartitionedModel;
import java.util.Arrays;
import java.util.Set;

/**
 * {@code --model bailey}: Bailey's method of minimum bias. Each relativity in turn is scaled until the expected total of
 * its level equals the actual one. The method has no standard errors, and need not invent any.
 *
 * <p>It asks the engine only for sums, so it runs on Spark as it stands.
 */
public final class Bailey implements PartitionedModel {
    private static final int MOST_ROUNDS = 1000;
    private static final double BALANCED = 1e-10;
    // A level without claims would be scaled to 0, which has no logarithm. A tariff gives it the base relativity.
    private static final double LEAST_SHARE = 1e-12;

    @Override
    public String name() {
        return "bailey";
    }

    @Override
    public String description() {
        return "Bailey's multiplicative minimum bias";
    }

    @Override
    public Set<String> options() {
        // Cross-validation refits from the saved specification, which has the family and link that fit() fills in.
        return Set.of("family", "link", "exposure", "weights");
    }

    @Override
    public FittedModel fit(PartitionedRequest request) {
        if (!request.spec().option("link").orElse("log").equals("log")) {
            throw new InputException(Reason.UNSUPPORTED, "Bailey's method is multiplicative", "Use the log link");
        }
        // The family plays no part in the estimates. It serves the deviance, and any risk load.
        String family = request.spec().option("family").orElse("quasi-poisson");
        Fitting fitting = Fitting.of(request.with(request.spec().family(family).link("log")));
        Predictor predictor = fitting.predictor();
        requireFactors(predictor);
        double[] actual =
                fitting.sums((design, means, weights, offsets) -> design.transposeTimes(product(means, weights)));
        double floor = LEAST_SHARE * actual[predictor.start(0)];
        double[] logRelativities = fitting.start();
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            request.workers().progress("balancing", round, 0);
            double largestMove = 0;
            for (int term = 1; term < predictor.terms().size(); term++) {
                double[] expected = expected(fitting, logRelativities.clone());
                largestMove = Math.max(largestMove, balance(predictor, term, actual, expected, floor, logRelativities));
            }
            if (largestMove < BALANCED) {
                return fitting.withoutInference(logRelativities, round);
            }
        }
        throw new ConvergenceException(
                "the levels did not come into balance", "Drop a factor that others nearly repeat");
    }

    private static void requireFactors(Predictor predictor) {
        boolean plainFactors = predictor.terms().stream()
                .skip(1)
                .allMatch(term -> term.isCategorical() && term.factors().size() == 1);
        if (!predictor.hasIntercept() || !plainFactors) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "Bailey's method takes an intercept and factors alone",
                    "Use band() for a number");
        }
    }

    // The base level has no coefficient: its totals are what the others leave, and its move goes to the intercept.
    private static double balance(
            Predictor predictor, int term, double[] actual, double[] expected, double floor, double[] logRelativities) {
        int intercept = predictor.start(0);
        int from = predictor.start(term);
        int to = from + predictor.width(term);
        double baseMove = move(
                actual[intercept] - Arrays.stream(actual, from, to).sum(),
                expected[intercept] - Arrays.stream(expected, from, to).sum(),
                floor);
        logRelativities[intercept] += baseMove;
        double largest = Math.abs(baseMove);
        for (int level = from; level < to; level++) {
            double move = move(actual[level], expected[level], floor);
            logRelativities[level] += move - baseMove;
            largest = Math.max(largest, Math.abs(move));
        }
        return largest;
    }

    private static double move(double actual, double expected, double floor) {
        return Math.log(Math.max(actual, floor) / Math.max(expected, floor));
    }

    private static double[] expected(Fitting fitting, double[] logRelativities) {
        return fitting.sums((design, means, weights, offsets) -> {
            double[] rates = design.times(logRelativities);
            Arrays.setAll(rates, cell -> Math.exp(rates[cell] + offsets[cell]));
            return design.transposeTimes(product(rates, weights));
        });
    }

    private static double[] product(double[] first, double[] second) {
        double[] product = new double[first.length];
        Arrays.setAll(product, cell -> first[cell] * second[cell]);
        return product;
    }

    @Override
    public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
        return Fitting.load(state, provenance, parts, workers);
    }
}
