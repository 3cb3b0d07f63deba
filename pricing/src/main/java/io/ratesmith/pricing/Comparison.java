package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Models or tariffs side by side on the same rows. Each is set against the first. */
public final class Comparison {
    private static final int MOST_NUMBERS = 100;

    private final Map<String, Scorer> scorers;
    private final Map<String, Outcomes> outcomes = new LinkedHashMap<>();
    private final Outcomes first;
    private final Notices notices;

    private Comparison(Map<String, Scorer> scorers, Table table, Scoring scoring) {
        this.scorers = scorers;
        this.notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        int[] votes = new int[table.rowCount()];
        scorers.forEach((name, scorer) -> {
            Outcomes all = Outcomes.of(scorer, table, scoring, notices);
            outcomes.put(name, all);
            Arrays.stream(all.usable(notices)).forEach(row -> votes[row]++);
        });
        int[] shared = IntStream.range(0, votes.length)
                .filter(row -> votes[row] == scorers.size())
                .toArray();
        outcomes.replaceAll((name, all) -> all.select(shared));
        first = outcomes.values().iterator().next();
        outcomes.forEach((name, other) -> {
            double gap = Arrays.stream(Vectors.plus(first.actual(), -1, other.actual()))
                    .map(Math::abs)
                    .sum();
            if (shared.length == 0
                    || first.hasActuals() != other.hasActuals()
                    || gap > 1e-6 * Arrays.stream(first.actual()).map(Math::abs).sum()) {
                throw new InputException(
                        name,
                        "it predicts another response than the first model, or other rows",
                        "Compare models of the same thing");
            }
        });
    }

    /** Two or more models or tariffs, by the names that the results use, in the map's order. */
    public static Comparison of(Map<String, ? extends Scorer> scorers, Table table, Scoring scoring) {
        if (scorers.size() < 2) {
            throw new InputException("there is nothing to compare", "Name two different models or more");
        }
        return new Comparison(new LinkedHashMap<>(scorers), table, scoring);
    }

    /** The results, as {@code compare --json} prints them, with the rates along some columns or expressions. */
    public Node summary(List<String> along) {
        List<String> names = List.copyOf(outcomes.keySet());
        List<MeanModel> models = scorers.values().stream()
                .filter(MeanModel.class::isInstance)
                .map(MeanModel.class::cast)
                .toList();
        boolean ranked = models.size() == names.size()
                && models.stream().map(Comparison::fittedOn).distinct().count() == 1;
        if (models.size() == names.size() && !ranked) {
            notices.warn(
                    "The models were not fitted on the same rows of one file, so their information criteria do not compare and are left out.");
        }
        if (models.stream()
                        .map(model -> List.of(
                                model.distribution().name(),
                                model.distribution().parameters()))
                        .distinct()
                        .count()
                > 1) {
            notices.warn("The models' families differ, so their deviances do not compare.");
        }
        return Node.builder()
                .put("rows", first.rows().rowCount())
                .put("actual", Vectors.sum(first.actual()))
                .put("models", names, name -> figures(name, ranked))
                .put("double_lift", names.subList(1, names.size()), this::doubleLift)
                .put("along", along, this::along)
                .put("warnings", Node.texts(notices.warnings()))
                .build();
    }

    private static List<Object> fittedOn(MeanModel model) {
        Provenance origin = model.provenance();
        return List.of(
                origin.input().sha256(),
                origin.rows(),
                origin.spec()
                        .option("where")
                        .map(where -> Condition.parse(where).toString()),
                model.statistics().volume(),
                model.distribution().isCount());
    }

    private Outcomes of(String name) {
        return Objects.requireNonNull(outcomes.get(name));
    }

    private Node figures(String name, boolean ranked) {
        Outcomes own = of(name);
        Node.Builder record = Node.builder()
                .put("name", name)
                .put("expected", Vectors.sum(own.expected()))
                .put("count_error", Vectors.sum(own.expected()) / Vectors.sum(own.actual()) - 1)
                .put("deviance", own.deviance())
                .put("gini", 1 - 2 * Assessment.lorenz(own).area());
        if (scorers.get(name) instanceof MeanModel model) {
            record.put("edf", model.statistics().edf());
            Stream.of(Criterion.values())
                    .forEach(criterion -> record.put(
                            criterion.name().toLowerCase(Locale.ROOT),
                            ranked ? model.statistics().information(criterion) : Double.NaN));
        } else {
            record.put("premium", Vectors.dot(own.charged(), own.volume()));
        }
        return record.build();
    }

    // Rows are ranked by how much the two disagree. The one whose rate follows the actual is right.
    private Node doubleLift(String name) {
        Outcomes other = of(name);
        double[] ratios = IntStream.range(0, other.rate().length)
                .mapToDouble(row -> other.rate()[row] / first.rate()[row])
                .toArray();
        Segments segments = Segments.ranked(ratios, first.volume(), 10);
        double[] volumes = segments.sums(first.volume());
        List<double[]> totals = Stream.of(first.actual(), first.expected(), other.expected())
                .map(segments::sums)
                .toList();
        Node bands = segments.records((i, record) -> record.put("exposure", volumes[i])
                .put("actual_rate", totals.get(0)[i] / volumes[i])
                .put("first_rate", totals.get(1)[i] / volumes[i])
                .put("other_rate", totals.get(2)[i] / volumes[i]));
        return Node.builder().put("name", name).put("levels", bands).build();
    }

    private Node along(String variable) {
        Segments segments = Segments.of(Segments.variable(first.rows(), variable), first.volume(), MOST_NUMBERS);
        double[] volumes = segments.sums(first.volume());
        double[] actuals = segments.sums(first.actual());
        List<double[]> totals = outcomes.values().stream()
                .map(own -> segments.sums(Outcomes.product(own.charged(), first.volume())))
                .toList();
        return segments.table((i, record) -> record.put("exposure", volumes[i])
                .put("actual_rate", actuals[i] / volumes[i])
                .put(
                        "rates",
                        totals.stream()
                                .mapToDouble(total -> total[i] / volumes[i])
                                .toArray())
                .put(
                        "differences",
                        totals.stream()
                                .skip(1)
                                .mapToDouble(total -> total[i] / totals.get(0)[i] - 1)
                                .toArray()));
    }
}
