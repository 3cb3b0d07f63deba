package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The measures of a validation, on rows that all have exposure and a prediction. */
final class Assessment {
    static final int MOST_NUMBERS = 25;

    private static final double NORMAL_QUANTILE = 1.959963984540054;
    private static final int RESIDUAL_GROUPS = 100;

    private final Outcomes outcomes;
    private final Optional<double[]> values;

    Assessment(Outcomes outcomes, Optional<String> value) {
        this.outcomes = outcomes;
        this.values = value.map(name -> {
            Column column = new Expression.Name(name).numbers(outcomes.rows());
            int[] missing = column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)));
            if (missing.length > 0) {
                throw new InputException(
                        outcomes.rows().place(missing, name),
                        "the value is missing",
                        "Fill it in, or leave the row out with --where");
            }
            return column.numbers();
        });
    }

    Node.Builder summary(List<String> by, Optional<String> blocks, Notices notices) {
        Node.Builder summary =
                Node.builder().put("rows", outcomes.rows().rowCount()).put("exposure", Vectors.sum(outcomes.volume()));
        errorsOf(new Segments("", List.of(""), new Codes(new int[outcomes.rows().rowCount()], 1)))
                .accept(0, summary);
        if (!outcomes.hasActuals()) {
            notices.warn(
                    "The table has no results to set the predictions against, so there is only the forecast. A tariff's claims join with --claims.");
            return summary;
        }
        Ranks rates = Ranks.of(outcomes.rate());
        Ranking lorenz = new Ranking(rates, outcomes.volume(), outcomes.actual());
        Node.Builder curves = Node.builder().put("lorenz", lorenz.curve(false));
        summary.put("gini", 1 - 2 * lorenz.area());
        if (!Double.isNaN(outcomes.trials()[0])) {
            double[] probabilities = IntStream.range(0, outcomes.trials().length)
                    .mapToDouble(row -> outcomes.expected()[row] / outcomes.trials()[row])
                    .toArray();
            Ranking roc = new Ranking(
                    Ranks.of(probabilities), Vectors.plus(outcomes.trials(), -1, outcomes.actual()), outcomes.actual());
            summary.put("auc", 1 - roc.area()).put("youden", roc.youden());
            curves.put("roc", roc.curve(true));
        }
        Node groups = byRate(rates, RESIDUAL_GROUPS);
        summary.put("calibration", calibration())
                .put("lift", byRate(rates, 10))
                .put("by", by, variable -> {
                    Segments segments =
                            Segments.of(Segments.variable(outcomes.rows(), variable), outcomes.volume(), MOST_NUMBERS);
                    return segments.table(outcomes.figures(segments));
                })
                .put(
                        "curves",
                        curves.put("calibration", byRate(rates, 20))
                                .put("residuals", groups)
                                .put("qq", normalPlot(groups))
                                .build());
        blocks.ifPresent(column -> summary.put(
                "blocks",
                errors(Segments.of(Segments.variable(outcomes.rows(), column), outcomes.volume(), MOST_NUMBERS))));
        return summary;
    }

    static Ranking lorenz(Outcomes outcomes) {
        return new Ranking(Ranks.of(outcomes.rate()), outcomes.volume(), outcomes.actual());
    }

    private Node byRate(Ranks rates, int bands) {
        Segments segments = Segments.ranked(rates, outcomes.volume(), bands);
        return segments.records(outcomes.figures(segments));
    }

    // The weighted least-squares line of the actual rate on the predicted one. A slope below 1 means overfitting.
    private Node calibration() {
        double exposure = Vectors.sum(outcomes.volume());
        double mean = Vectors.sum(outcomes.expected()) / exposure;
        double[] centred = IntStream.range(0, outcomes.volume().length)
                .mapToDouble(row -> outcomes.expected()[row] / outcomes.volume()[row] - mean)
                .toArray();
        double spread = Vectors.dot(centred, Outcomes.product(centred, outcomes.volume()));
        double slope =
                spread > 1e-20 * exposure * mean * mean ? Vectors.dot(centred, outcomes.actual()) / spread : Double.NaN;
        return Node.builder()
                .put("slope", slope)
                .put("intercept", Vectors.sum(outcomes.actual()) / exposure - slope * mean)
                .build();
    }

    // Residuals of counts are far from normal one by one, so a response with many ties is judged in groups.
    private Node normalPlot(Node groups) {
        boolean continuous =
                Arrays.stream(outcomes.actual()).filter(value -> value == 0).count() == 0
                        && Double.isNaN(outcomes.trials()[0])
                        && !Double.isNaN(outcomes.deviance());
        double[] sorted = continuous
                ? Vectors.times(outcomes.residuals(), Math.sqrt(outcomes.residuals().length / outcomes.deviance()))
                : groups.asList().stream()
                        .flatMap(group -> group.find("z").stream())
                        .mapToDouble(Node::asNumber)
                        .toArray();
        Arrays.sort(sorted);
        int count = Math.min(sorted.length, 200);
        int[] ranks = IntStream.range(0, count)
                .map(i -> (int) ((i + 0.5) * sorted.length / count))
                .toArray();
        return Node.builder()
                .put("grouped", !continuous)
                .put(
                        "x",
                        Arrays.stream(ranks)
                                .mapToDouble(rank -> NormalDistribution.of(0, 1)
                                        .inverseCumulativeProbability((rank + 0.5) / sorted.length))
                                .toArray())
                .put("y", Vectors.select(sorted, ranks))
                .build();
    }

    /** The errors of the model and of the flat rate in each segment. */
    Node errors(Segments segments) {
        return segments.records(errorsOf(segments));
    }

    private BiConsumer<Integer, Node.Builder> errorsOf(Segments segments) {
        List<double[]> columns = List.of(outcomes.actual(), outcomes.expected(), outcomes.flat());
        List<double[]> counts = columns.stream().map(segments::sums).toList();
        Optional<List<double[]>> valued = values.map(weights -> columns.stream()
                .map(column -> segments.sums(Outcomes.product(column, weights)))
                .toList());
        double[] deviances = segments.sums(Outcomes.product(outcomes.residuals(), outcomes.residuals()));
        return (i, record) -> {
            record.put("deviance", deviances[i])
                    .put("actual", counts.get(0)[i])
                    .put("expected", counts.get(1)[i])
                    .put("count_error", counts.get(1)[i] / counts.get(0)[i] - 1)
                    .put("flat_count_error", counts.get(2)[i] / counts.get(0)[i] - 1);
            valued.ifPresent(sums -> record.put("value_error", sums.get(1)[i] / sums.get(0)[i] - 1)
                    .put("flat_value_error", sums.get(2)[i] / sums.get(0)[i] - 1));
        };
    }

    /** 95% prediction intervals of the totals, from the randomness of the rows and the error of the estimates. */
    Node forecast(MeanModel model, Scoring scoring) {
        Map<String, double[]> quantities =
                new LinkedHashMap<>(Map.of("count", Vectors.filled(outcomes.volume().length, 1)));
        values.ifPresent(weights -> quantities.put("value", weights));
        FitStatistics fit = model.statistics();
        double[] weights = Frame.volumeOf(model.provenance().spec().column("weights"), outcomes.rows())
                .numbers();
        double[] flatVariances = Outcomes.variances(
                model, fit.dispersion(), outcomes.flat(), Outcomes.averagedOver(model, outcomes.rows()));
        double flatRateVariance = Vectors.sum(flatVariances) / Vectors.sum(outcomes.volume()) / fit.volume();
        List<Node> records = new ArrayList<>();
        quantities.forEach((name, factors) -> {
            double[] squares = Outcomes.product(factors, factors);
            double actual = Vectors.dot(factors, outcomes.actual());
            records.add(interval(
                    name,
                    "model",
                    actual,
                    Vectors.dot(factors, outcomes.expected()),
                    Vectors.dot(squares, outcomes.variance())
                            + model.varianceOfSum(outcomes.rows(), Outcomes.product(factors, weights), scoring)));
            records.add(interval(
                    name,
                    "flat rate",
                    actual,
                    Vectors.dot(factors, outcomes.flat()),
                    Vectors.dot(squares, flatVariances)
                            + flatRateVariance * Math.pow(Vectors.dot(factors, outcomes.volume()), 2)));
        });
        return Node.list(records);
    }

    private static Node interval(String quantity, String source, double actual, double expected, double variance) {
        return Node.builder()
                .put("of", quantity)
                .put("by", source)
                .put("expected", expected)
                .put("lower", expected - NORMAL_QUANTILE * Math.sqrt(variance))
                .put("upper", expected + NORMAL_QUANTILE * Math.sqrt(variance))
                .put("actual", actual)
                .build();
    }
}
