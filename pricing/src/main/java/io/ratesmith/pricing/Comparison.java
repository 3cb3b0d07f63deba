package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.judging.Assessment;
import io.ratesmith.pricing.internal.judging.Blocks;
import io.ratesmith.pricing.internal.judging.Contest;
import io.ratesmith.pricing.internal.judging.Likelihoods;
import io.ratesmith.pricing.internal.judging.Outcomes;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.internal.judging.TotalErrors;
import io.ratesmith.pricing.results.ComparisonResult;
import io.ratesmith.pricing.results.ComparisonResult.Contender;
import io.ratesmith.pricing.results.ComparisonResult.DoubleLift;
import io.ratesmith.pricing.results.ComparisonResult.Evidence;
import io.ratesmith.pricing.results.ComparisonResult.ModelErrors;
import io.ratesmith.pricing.results.ComparisonResult.Rates;
import io.ratesmith.pricing.results.ErrorSpread;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Models or tariffs side by side on the same rows. Each is set against the first. Immutable.
 *
 * <pre>{@code Comparison.of(models, nextYear, Scoring.DEFAULT).value("premium").blocks(10, 1).result(List.of())}</pre>
 */
public final class Comparison {
    private static final int MOST_NUMBERS = 100;
    private static final int LIFT_BANDS = 10;
    // Two kinds of model add up the same exposure in different orders.
    private static final double SAME_VOLUME = 1e-10;

    private final Subject subject;
    private final Optional<String> value;
    private final Optional<Blocks> blocks;

    private Comparison(Subject subject, Optional<String> value, Optional<Blocks> blocks) {
        this.subject = subject;
        this.value = value;
        this.blocks = blocks;
    }

    /** What is compared and what it predicted, with the warnings from that. */
    private record Subject(Map<String, Scorer> scorers, Scoring scoring, Contest contest, List<Diagnostic> warnings) {}

    /** Two or more models or tariffs, by the names that the results use, in the map's order. */
    public static Comparison of(Map<String, ? extends Scorer> scorers, Table table, Scoring scoring) {
        if (scorers.size() < 2) {
            throw new InputException(
                    Reason.BAD_SETTING, "there is nothing to compare", "Name two different models or more");
        }
        Map<String, Scorer> named = new LinkedHashMap<>(scorers);
        named.forEach(Comparison::requireMean);
        Notices notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        Table prepared = table;
        for (Scorer scorer : named.values()) {
            if (scorer instanceof Tariff tariff) {
                prepared = tariff.asModelled(prepared, Optional.empty(), Optional.empty(), notices);
            }
        }
        Contest contest = Contest.of(named, prepared, scoring, notices);
        return new Comparison(
                new Subject(named, scoring, contest, notices.diagnostics()), Optional.empty(), Optional.empty());
    }

    private static void requireMean(String name, Scorer scorer) {
        if (scorer instanceof QuantileModel) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Place.of(name),
                    "a quantile model has no expected total to compare",
                    "Run validate on each, and compare their pinball loss and coverage");
        }
    }

    /** Also with each row weighted by a column, such as the premium that a lapse loses. */
    public Comparison value(String column) {
        return new Comparison(subject, Optional.of(column), blocks);
    }

    /** With the errors in each level of a column. */
    public Comparison blocks(String column) {
        return new Comparison(subject, value, Optional.of(Blocks.of(column)));
    }

    /** With the errors in random blocks of equal size, drawn with a seed. Nothing is refitted. */
    public Comparison blocks(int count, long seed) {
        return new Comparison(subject, value, Optional.of(Blocks.random(count, seed)));
    }

    /** The {@link #result(List) result}, as {@code compare --json} prints it. */
    public Node summary(List<String> along) {
        return result(along).summary();
    }

    /** Compares them, with their rates along some columns or expressions. */
    public ComparisonResult result(List<String> along) {
        return result(subject.contest, along, notices());
    }

    /** The same by k-fold cross-validation: every model is refitted on the same folds, drawn with a seed. */
    public ComparisonResult result(List<String> along, Ratesmith ratesmith, int folds, long seed) {
        Notices notices = notices();
        return result(
                subject.contest.refitted(subject.scorers, ratesmith, folds, seed, subject.scoring, notices),
                along,
                notices);
    }

    private Notices notices() {
        Notices notices = Notices.of(subject.scoring.has(Scoring.Setting.STRICT));
        subject.warnings.forEach(notices::warn);
        return notices;
    }

    private ComparisonResult result(Contest contest, List<String> along, Notices notices) {
        List<String> names = List.copyOf(contest.outcomes().keySet());
        Outcomes first = contest.first();
        boolean ranked = criteriaCompare(notices);
        warnOfFamilies(notices);
        Optional<Segments> parts = blocks.map(way -> way.split(first.rows(), first.volume()));
        List<ErrorSpread> spread = new ArrayList<>();
        if (first.hasActuals()) {
            parts.ifPresent(split -> spread.addAll(spread(contest, "blocks", split, notices)));
            contest.folds().ifPresent(split -> spread.addAll(spread(contest, "folds", split, notices)));
        }
        List<Evidence> likelihoods = contest.likelihoods(subject.scorers, notices);
        return new ComparisonResult(
                first.rows().rowCount(),
                Vectors.sum(first.actual()),
                names.stream().map(name -> figures(contest, name, ranked)).toList(),
                names.stream().skip(1).map(name -> doubleLift(contest, name)).toList(),
                along.stream().map(variable -> along(contest, variable)).toList(),
                parts.map(split -> errors(contest, split)).orElse(List.of()),
                contest.folds().map(split -> errors(contest, split)).orElse(List.of()),
                List.copyOf(spread),
                likelihoods,
                notices.diagnostics());
    }

    private boolean criteriaCompare(Notices notices) {
        if (subject.scorers.values().stream().anyMatch(Tariff.class::isInstance)) {
            return false;
        }
        List<FittedModel> models =
                subject.scorers.values().stream().map(FittedModel.class::cast).toList();
        boolean alike = models.stream().allMatch(model -> areFittedAlike(models.get(0), model));
        if (!alike) {
            notices.warn(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "The models were not fitted on the same rows of one file with likelihoods of one kind, so their information criteria do not compare and are left out",
                    "");
        }
        return alike;
    }

    private static boolean areFittedAlike(FittedModel first, FittedModel other) {
        double volume = Likelihoods.statistics(first).volume();
        return fittedOn(first).equals(fittedOn(other))
                && Math.abs(Likelihoods.statistics(other).volume() - volume) <= SAME_VOLUME * volume;
    }

    private static List<Object> fittedOn(FittedModel model) {
        Provenance origin = model.provenance();
        return List.of(
                origin.input().sha256(),
                origin.rows(),
                origin.spec()
                        .option("where")
                        .map(where -> Condition.parse(where).toString()),
                !(model instanceof MeanModel mean) || mean.distribution().isCount());
    }

    private void warnOfFamilies(Notices notices) {
        long families = subject.scorers.values().stream()
                .filter(MeanModel.class::isInstance)
                .map(MeanModel.class::cast)
                .map(model -> List.of(
                        model.distribution().name(), model.distribution().parameters()))
                .distinct()
                .count();
        if (families > 1) {
            notices.warn(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "The models' families differ, so their deviances do not compare",
                    "");
        }
    }

    private List<ModelErrors> errors(Contest contest, Segments parts) {
        List<ModelErrors> lines = new ArrayList<>();
        contest.outcomes()
                .forEach((name, own) -> new TotalErrors(own, value)
                        .in(parts)
                        .forEach(errors -> lines.add(new ModelErrors(name, errors))));
        return List.copyOf(lines);
    }

    // The count and then the value, each with the models in their order and the first one's flat rate last.
    private List<ErrorSpread> spread(Contest contest, String over, Segments parts, Notices notices) {
        List<ErrorSpread> lines = new ArrayList<>();
        contest.outcomes()
                .forEach((name, own) -> lines.addAll(new TotalErrors(own, value).ofModel(over, parts, name, notices)));
        lines.addAll(new TotalErrors(contest.first(), value).ofFlatRate(over, parts));
        lines.sort(Comparator.comparing(ErrorSpread::of));
        return lines;
    }

    private Contender figures(Contest contest, String name, boolean ranked) {
        Outcomes own = contest.of(name);
        Optional<FitStatistics> fit = subject.scorers.get(name) instanceof FittedModel model
                ? Optional.of(Likelihoods.statistics(model))
                : Optional.empty();
        Function<Criterion, OptionalDouble> information =
                criterion -> figure(fit, statistics -> ranked ? statistics.information(criterion) : Double.NaN);
        Errors total = new TotalErrors(own, value).total();
        // A refitted tariff has no loadings.
        boolean hasPremium = fit.isEmpty() && contest.folds().isEmpty();
        return new Contender(
                name,
                total.expected(),
                total.countError(),
                total.valueError(),
                own.deviance(),
                Assessment.gini(own),
                Assessment.auc(own),
                figure(fit, FitStatistics::edf),
                information.apply(Criterion.AIC),
                information.apply(Criterion.AICC),
                information.apply(Criterion.BIC),
                information.apply(Criterion.CAIC),
                information.apply(Criterion.HQIC),
                hasPremium ? OptionalDouble.of(Vectors.dot(own.charged(), own.volume())) : OptionalDouble.empty());
    }

    private static OptionalDouble figure(Optional<FitStatistics> fit, ToDoubleFunction<FitStatistics> figure) {
        return fit.stream().mapToDouble(figure).findFirst();
    }

    // Rows are ranked by how much the two disagree. The one whose rate follows the actual is right.
    private static OneWay<DoubleLift> doubleLift(Contest contest, String name) {
        Outcomes first = contest.first();
        Outcomes other = contest.of(name);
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

    private static OneWay<Rates> along(Contest contest, String variable) {
        Outcomes first = contest.first();
        Segments segments = Segments.of(Segments.variable(first.rows(), variable), first.volume(), MOST_NUMBERS);
        double[] volumes = segments.sums(first.volume());
        double[] actuals = segments.sums(first.actual());
        List<double[]> totals = contest.outcomes().values().stream()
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
