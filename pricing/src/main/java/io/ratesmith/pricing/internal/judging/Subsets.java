package io.ratesmith.pricing.internal.judging;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.FittedModel;
import io.ratesmith.pricing.results.SubsetsResult.Subset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The models that can be made of some terms, and their ranking. */
public final class Subsets {
    // All subsets of ten terms.
    private static final int MOST_MODELS = 1024;

    private Subsets() {}

    /**
     * Every choice of terms in which an interaction has its parts, the smallest first.
     *
     * @param terms with the parts of an interaction before it, as a formula has them
     * @param inAll says which terms no model may lack
     */
    public static List<List<List<Expression>>> of(List<List<Expression>> terms, Predicate<List<Expression>> inAll) {
        List<List<List<Expression>>> subsets = List.of(List.of());
        for (List<Expression> term : terms) {
            List<List<Expression>> parts = terms.stream()
                    .filter(part -> !part.equals(term) && term.containsAll(part))
                    .toList();
            List<List<List<Expression>>> longer = new ArrayList<>(inAll.test(term) ? List.of() : subsets);
            for (List<List<Expression>> subset : subsets) {
                if (inAll.test(term) || subset.containsAll(parts)) {
                    longer.add(Stream.concat(subset.stream(), Stream.of(term)).toList());
                }
            }
            if (longer.size() > MOST_MODELS) {
                throw new InputException(
                        Reason.LIMIT,
                        "the " + terms.size() + " terms make more than " + Numerals.amount(MOST_MODELS)
                                + " models, which is the limit for all subsets",
                        "Give at most 10 terms, or leave out `subsets` to select step by step");
            }
            subsets = longer;
        }
        return subsets.stream().sorted(Comparator.comparingInt(List::size)).toList();
    }

    /** The trials by rising criterion. Of equals, the earlier stays first. */
    public static List<Trial> ranked(List<Trial> trials, Criterion criterion) {
        return trials.stream()
                .sorted(Comparator.comparingDouble(trial -> trial.information(criterion)))
                .toList();
    }

    /** The warning that the ranking lacks some models, whose lines come last and are easily missed. */
    public static Optional<Diagnostic> passedOver(List<Trial> trials) {
        List<Trial> failed =
                trials.stream().filter(trial -> trial.statistics.isEmpty()).toList();
        return failed.stream()
                .findFirst()
                .map(first -> Diagnostic.of(
                        Reason.UNSUPPORTED,
                        Place.NOWHERE,
                        Numerals.amount(failed.size()) + " of the " + Words.count(trials.size(), "model")
                                + " could not be fitted, so a better one may be missing. The smallest is "
                                + first.formula + ": " + first.failure,
                        ""));
    }

    /** A line for each of some ranked trials. */
    public static List<Subset> lines(List<Trial> ranked, Criterion criterion) {
        double best = ranked.get(0).information(criterion);
        double total = ranked.stream()
                .mapToDouble(trial -> Math.exp((best - trial.information(criterion)) / 2))
                .filter(Double::isFinite)
                .sum();
        List<Subset> lines = new ArrayList<>();
        for (Trial trial : ranked) {
            double aboveBest = trial.information(criterion) - best;
            String formula = trial.formula.toString();
            lines.add(new Subset(
                    formula.substring(trial.formula.response().toString().length() + " ~ ".length()),
                    trial.figure(FitStatistics::edf),
                    trial.figure(fit -> (double) fit.rows() - fit.edf()),
                    trial.figure(FitStatistics::deviance),
                    trial.information(Criterion.AIC),
                    trial.information(Criterion.AICC),
                    trial.information(Criterion.BIC),
                    trial.information(Criterion.CAIC),
                    trial.information(Criterion.HQIC),
                    aboveBest,
                    Math.exp(-aboveBest / 2) / total,
                    trial.failure));
        }
        return List.copyOf(lines);
    }

    /** One formula with the statistics of its fit, or with the reason why there is none. */
    public record Trial(Formula formula, Optional<FitStatistics> statistics, String failure) {
        public static Trial of(Formula formula, Supplier<FittedModel> fit) {
            try {
                return new Trial(formula, Optional.of(Likelihoods.statistics(fit.get())), "");
            } catch (InputException | ConvergenceException unfit) {
                return new Trial(formula, Optional.empty(), String.valueOf(unfit.getMessage()));
            }
        }

        /** NaN without a fit, which sorts last. */
        public double information(Criterion criterion) {
            return figure(fit -> fit.information(criterion));
        }

        private double figure(ToDoubleFunction<FitStatistics> figure) {
            return statistics.map(figure::applyAsDouble).orElse(Double.NaN);
        }
    }
}
