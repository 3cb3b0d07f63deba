package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.judging.Assessment;
import io.ratesmith.pricing.internal.judging.Outcomes;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.results.ComparisonResult;
import io.ratesmith.pricing.results.ComparisonResult.Contender;
import io.ratesmith.pricing.results.ComparisonResult.DoubleLift;
import io.ratesmith.pricing.results.ComparisonResult.Rates;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Models or tariffs side by side on the same rows. Each is set against the first. */
public final class Comparison {
    private static final int MOST_NUMBERS = 100;
    private static final int LIFT_BANDS = 10;

    private final Map<String, Scorer> scorers;
    private final Map<String, Outcomes> outcomes = new LinkedHashMap<>();
    private final Outcomes first;
    private final Notices notices;

    private Comparison(Map<String, Scorer> scorers, Table given, Scoring scoring) {
        this.scorers = scorers;
        this.notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        Table prepared = given;
        for (Scorer scorer : scorers.values()) {
            prepared = scorer instanceof Tariff tariff
                    ? tariff.asModelled(prepared, Optional.empty(), Optional.empty(), notices)
                    : prepared;
        }
        Table table = prepared;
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
                        Reason.UNSUPPORTED,
                        Place.of(name),
                        "it predicts another response than the first model, or other rows",
                        "Compare models of the same thing");
            }
        });
    }

    /** Two or more models or tariffs, by the names that the results use, in the map's order. */
    public static Comparison of(Map<String, ? extends Scorer> scorers, Table table, Scoring scoring) {
        if (scorers.size() < 2) {
            throw new InputException(
                    Reason.BAD_SETTING, "there is nothing to compare", "Name two different models or more");
        }
        return new Comparison(new LinkedHashMap<>(scorers), table, scoring);
    }

    /** The {@link #result}, as {@code compare --json} prints it. */
    public Node summary(List<String> along) {
        return result(along).summary();
    }

    /** Compares them, with their rates along some columns or expressions. */
    public ComparisonResult result(List<String> along) {
        List<String> names = List.copyOf(outcomes.keySet());
        List<MeanModel> models = scorers.values().stream()
                .filter(MeanModel.class::isInstance)
                .map(MeanModel.class::cast)
                .toList();
        boolean ranked = models.size() == names.size()
                && models.stream().map(Comparison::fittedOn).distinct().count() == 1;
        if (models.size() == names.size() && !ranked) {
            notices.warn(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "The models were not fitted on the same rows of one file with likelihoods of one kind, so their information criteria do not compare and are left out",
                    "");
        }
        if (models.stream()
                        .map(model -> List.of(
                                model.distribution().name(),
                                model.distribution().parameters()))
                        .distinct()
                        .count()
                > 1) {
            notices.warn(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "The models' families differ, so their deviances do not compare",
                    "");
        }
        return new ComparisonResult(
                first.rows().rowCount(),
                Vectors.sum(first.actual()),
                names.stream().map(name -> figures(name, ranked)).toList(),
                names.stream().skip(1).map(this::doubleLift).toList(),
                along.stream().map(this::along).toList(),
                notices.diagnostics());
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

    private Contender figures(String name, boolean ranked) {
        Outcomes own = of(name);
        Optional<FitStatistics> fit =
                scorers.get(name) instanceof MeanModel model ? Optional.of(model.statistics()) : Optional.empty();
        Function<Criterion, OptionalDouble> information =
                criterion -> figure(fit, statistics -> ranked ? statistics.information(criterion) : Double.NaN);
        double expected = Vectors.sum(own.expected());
        return new Contender(
                name,
                expected,
                expected / Vectors.sum(own.actual()) - 1,
                own.deviance(),
                Assessment.gini(own),
                figure(fit, FitStatistics::edf),
                information.apply(Criterion.AIC),
                information.apply(Criterion.AICC),
                information.apply(Criterion.BIC),
                information.apply(Criterion.CAIC),
                information.apply(Criterion.HQIC),
                fit.isPresent() ? OptionalDouble.empty() : OptionalDouble.of(Vectors.dot(own.charged(), own.volume())));
    }

    private static OptionalDouble figure(Optional<FitStatistics> fit, ToDoubleFunction<FitStatistics> figure) {
        return fit.stream().mapToDouble(figure).findFirst();
    }

    // Rows are ranked by how much the two disagree. The one whose rate follows the actual is right.
    private OneWay<DoubleLift> doubleLift(String name) {
        Outcomes other = of(name);
        double[] ratios = IntStream.range(0, other.rate().length)
                .mapToDouble(row -> other.rate()[row] / first.rate()[row])
                .toArray();
        Segments segments = Segments.ranked(ratios, first.volume(), LIFT_BANDS);
        double[] volumes = segments.sums(first.volume());
        double[] actuals = segments.sums(first.actual());
        double[] ofFirst = segments.sums(first.expected());
        double[] ofOther = segments.sums(other.expected());
        return new OneWay<>(
                name,
                segments.lines((label, i) -> new DoubleLift(
                        label, volumes[i], actuals[i] / volumes[i], ofFirst[i] / volumes[i], ofOther[i] / volumes[i])));
    }

    private OneWay<Rates> along(String variable) {
        Segments segments = Segments.of(Segments.variable(first.rows(), variable), first.volume(), MOST_NUMBERS);
        double[] volumes = segments.sums(first.volume());
        double[] actuals = segments.sums(first.actual());
        List<double[]> totals = outcomes.values().stream()
                .map(own -> segments.sums(Outcomes.product(own.charged(), first.volume())))
                .toList();
        return segments.table((label, i) -> new Rates(
                label,
                volumes[i],
                actuals[i] / volumes[i],
                totals.stream().map(total -> total[i] / volumes[i]).toList(),
                totals.stream()
                        .skip(1)
                        .map(total -> total[i] / totals.get(0)[i] - 1)
                        .toList()));
    }
}
