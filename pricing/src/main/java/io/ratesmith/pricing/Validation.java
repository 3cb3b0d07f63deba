package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.judging.Assessment;
import io.ratesmith.pricing.internal.judging.Blocks;
import io.ratesmith.pricing.internal.judging.Folds;
import io.ratesmith.pricing.internal.judging.Outcomes;
import io.ratesmith.pricing.internal.judging.Promise;
import io.ratesmith.pricing.internal.judging.QuantileScores;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.internal.price.TariffPromises;
import io.ratesmith.pricing.results.ActualAndExpected;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How well a model or a tariff predicts the rows of a table. Immutable.
 *
 * <pre>{@code Validation.of(model, nextYear).value("premium").by("channel").result().gini()}</pre>
 */
public final class Validation {
    private final Subject subject;
    private final Scorer scorer;
    private final Table table;
    private final Scoring scoring;
    private final Optional<String> value;
    private final List<String> by;
    private final Optional<Blocks> blocks;

    private Validation(
            Subject subject, Scoring scoring, Optional<String> value, List<String> by, Optional<Blocks> blocks) {
        this.subject = subject;
        this.scorer = subject.scorer;
        this.table = subject.table;
        this.scoring = scoring;
        this.value = value;
        this.by = by;
        this.blocks = blocks;
    }

    /** On a table without the response, there is only the forecast. */
    public static Validation of(Scorer scorer, Table table) {
        Notices notices = Notices.of(false);
        Table rows = scorer instanceof Tariff tariff
                ? tariff.asModelled(table, Optional.empty(), Optional.empty(), notices)
                : table;
        Scorer onThose = scorer instanceof Tariff tariff && tariff.canPrice(rows) ? tariff.onPreparedRows() : scorer;
        return new Validation(
                new Subject(onThose, rows, notices.diagnostics()),
                Scoring.DEFAULT,
                Optional.empty(),
                List.of(),
                Optional.empty());
    }

    /** On rows that have been through a study's steps. */
    static Validation ofPrepared(Tariff tariff, Table rows) {
        return new Validation(
                new Subject(tariff, rows, List.of()), Scoring.DEFAULT, Optional.empty(), List.of(), Optional.empty());
    }

    /** What is judged on which rows, with the warnings from preparing those. */
    private record Subject(Scorer scorer, Table table, List<Diagnostic> warnings) {}

    /** With other settings for scoring. */
    public Validation scoring(Scoring settings) {
        return new Validation(subject, settings, value, by, blocks);
    }

    /** Also with each row weighted by a column, such as the premium that a lapse loses. */
    public Validation value(String column) {
        return new Validation(subject, scoring, Optional.of(column), by, blocks);
    }

    /** With actual against expected by these columns or expressions, in the model or not. */
    public Validation by(String... variables) {
        return new Validation(subject, scoring, value, List.of(variables), blocks);
    }

    /** With the errors in each level of a column. */
    public Validation blocks(String column) {
        return new Validation(subject, scoring, value, by, Optional.of(Blocks.of(column)));
    }

    /** With the errors in random blocks of equal size, drawn with a seed. Nothing is refitted. */
    public Validation blocks(int count, long seed) {
        return new Validation(subject, scoring, value, by, Optional.of(Blocks.random(count, seed)));
    }

    /** Judges the predictions. */
    public ValidationResult result() {
        Notices notices = notices();
        if (scorer instanceof QuantileModel model) {
            return QuantileScores.of(model, table, model.predict(table, scoring), splitsOfQuantiles(), notices);
        }
        Outcomes all = Outcomes.of(scorer, table, scoring, notices);
        int[] usable = all.usable(notices);
        Assessment assessment = new Assessment(all.select(usable), value);
        List<Promise> promises = scorer instanceof Tariff tariff
                ? TariffPromises.of(tariff, levelAtRisk(tariff), table, scoring, notices)
                : List.of();
        List<ValidationResult.Forecast> forecast =
                scorer instanceof MeanModel model ? assessment.forecast(model, scoring) : List.of();
        return assessment.result(by, blocks, forecast, Optional.empty(), on(usable, promises), notices);
    }

    /** The same by k-fold cross-validation: each row is predicted by a refit on the other folds, drawn with a seed. */
    public ValidationResult result(Ratesmith ratesmith, int folds, long seed) {
        Notices notices = notices();
        Folds split = new Folds(ratesmith, scorer, table, folds, seed, TariffPromises::studyOf);
        if (scorer instanceof QuantileModel model) {
            return QuantileScores.of(model, table, split.predictions(scoring), splitsOfQuantiles(), notices);
        }
        Outcomes all = split.outcomes(scoring, notices);
        int[] usable = all.usable(notices);
        Assessment assessment = new Assessment(all.select(usable), value);
        List<Promise> promises = scorer instanceof Tariff tariff
                ? split.promises((refit, rows) -> TariffPromises.of(
                        refit, levelAtRisk(tariff), rows, scoring.with(Scoring.Setting.UNSEEN_AS_BASE), notices))
                : List.of();
        return assessment.result(
                by, blocks, List.of(), Optional.of(split.segments(usable)), on(usable, promises), notices);
    }

    private static double levelAtRisk(Tariff tariff) {
        return tariff.premium().givenLevel();
    }

    private static List<Promise> on(int[] rows, List<Promise> promises) {
        return promises.stream().map(promise -> promise.select(rows)).toList();
    }

    /** The {@link #result() result}, as {@code validate --json} prints it. */
    public Node summary() {
        return result().summary();
    }

    /** The {@link #result(Ratesmith, int, long) result of a cross-validation}, as {@code validate --json} prints it. */
    public Node summary(Ratesmith ratesmith, int folds, long seed) {
        return result(ratesmith, folds, seed).summary();
    }

    /** For a model of the mean: actual against expected along each of its terms, keyed by the term's name. */
    @Internal
    public Map<String, OneWay<ActualAndExpected>> alongTerms() {
        Outcomes all = Outcomes.of(scorer, table, scoring, Notices.of(false));
        Outcomes outcomes = all.select(all.usable(Notices.of(false)));
        Map<String, OneWay<ActualAndExpected>> tables = new LinkedHashMap<>();
        for (Term term : scorer instanceof Tariff tariff ? tariff.terms() : ((FittedModel) scorer).terms()) {
            Optional<Input> number = term.inputs().stream()
                    .filter(Input.Numeric.class::isInstance)
                    .findFirst();
            if (term.isCategorical() || number.isPresent()) {
                Segments segments = term.isCategorical()
                        ? Segments.of(term, outcomes.rows())
                        : Segments.of(
                                plain(number.get().expression()).evaluate(outcomes.rows()),
                                outcomes.volume(),
                                Assessment.MOST_NUMBERS);
                tables.put(term.name(), segments.table(outcomes.figures(segments)));
            }
        }
        return tables;
    }

    /** The checks of a model's family on the same rows. */
    @Internal
    public FitChecks checks() {
        return FitChecks.of((FittedModel) scorer, table).scoring(scoring);
    }

    // People think in densities, not in their logarithms.
    private static Expression plain(Expression expression) {
        return expression.columns().size() == 1
                ? new Expression.Name(expression.columns().iterator().next())
                : expression;
    }

    private Notices notices() {
        Notices notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        subject.warnings.forEach(notices::warn);
        return notices;
    }

    private List<Blocks> splitsOfQuantiles() {
        if (value.isPresent()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a quantile model is judged by its pinball loss and coverage, and has no total to weight",
                    "Leave out `value`");
        }
        return Stream.concat(by.stream().map(Blocks::of), blocks.stream()).toList();
    }
}
