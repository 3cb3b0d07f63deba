package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.fitting.ModelInference;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.results.ComparisonResult.Evidence;
import io.ratesmith.pricing.results.GradeScores;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What several models or tariffs expected of the rows that all of them can predict.
 *
 * @param outcomes by name, with the one first that the others are set against
 * @param folds those that the rows were held out in, if the predictions come from refits
 */
public record Contest(Map<String, Outcomes> outcomes, Optional<Segments> folds) {
    // The share by which two models' results may differ through rounding, and still be one response.
    private static final double SAME_RESPONSE = 1e-6;

    /** The predictions of the models as they are. */
    public static Contest of(Map<String, Scorer> scorers, Table table, Scoring scoring, Notices notices) {
        Map<String, Outcomes> all = new LinkedHashMap<>();
        scorers.forEach((name, scorer) -> all.put(name, Outcomes.of(scorer, table, scoring, notices)));
        Contest contest = new Contest(on(sharedRows(all, table, notices), all), Optional.empty());
        contest.requireOneResponse();
        return contest;
    }

    /** The predictions of refits, each without one fold of the shared rows. All the models have the same folds. */
    public Contest refitted(
            Map<String, Scorer> scorers, Ratesmith ratesmith, int count, long seed, Scoring scoring, Notices notices) {
        Table table = first().rows();
        Map<String, Outcomes> all = new LinkedHashMap<>();
        scorers.forEach((name, scorer) -> {
            Folds split = new Folds(ratesmith, scorer, table, count, seed);
            all.put(name, Faults.within(name, () -> split.outcomes(scoring, notices)));
        });
        int[] shared = sharedRows(all, table, notices);
        Folds split = new Folds(ratesmith, scorers.values().iterator().next(), table, count, seed);
        return new Contest(on(shared, all), Optional.of(split.segments(shared)));
    }

    private static int[] sharedRows(Map<String, Outcomes> all, Table table, Notices notices) {
        int[] votes = new int[table.rowCount()];
        all.values().forEach(own -> Arrays.stream(own.usable(notices)).forEach(row -> votes[row]++));
        return IntStream.range(0, votes.length)
                .filter(row -> votes[row] == all.size())
                .toArray();
    }

    private static Map<String, Outcomes> on(int[] rows, Map<String, Outcomes> all) {
        Map<String, Outcomes> selected = new LinkedHashMap<>();
        all.forEach((name, own) -> selected.put(name, own.select(rows)));
        return selected;
    }

    private void requireOneResponse() {
        Outcomes first = first();
        double size = Arrays.stream(first.actual()).map(Math::abs).sum();
        outcomes.forEach((name, other) -> {
            double gap = Arrays.stream(Vectors.plus(first.actual(), -1, other.actual()))
                    .map(Math::abs)
                    .sum();
            if (first.actual().length == 0 || first.hasActuals() != other.hasActuals() || gap > SAME_RESPONSE * size) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        Place.of(name),
                        "it predicts another response than the first model, or other rows",
                        "Compare models of the same thing");
            }
        });
    }

    public Outcomes first() {
        return outcomes.values().iterator().next();
    }

    public Outcomes of(String name) {
        return Objects.requireNonNull(outcomes.get(name));
    }

    /** The likelihood of the rows under each model; none, with a warning, unless those compare. */
    public List<Evidence> likelihoods(Map<String, Scorer> scorers, Notices notices) {
        if (!first().hasActuals() || scorers.values().stream().anyMatch(Tariff.class::isInstance)) {
            return List.of();
        }
        Set<Likelihoods.Measure> measures = new HashSet<>();
        for (Map.Entry<String, Scorer> entry : scorers.entrySet()) {
            FittedModel model = (FittedModel) entry.getValue();
            if (!Double.isFinite(Vectors.sum(of(entry.getKey()).logLikelihood()))) {
                warnOfNoLikelihood(entry.getKey(), model, notices);
                return List.of();
            }
            measures.add(Likelihoods.measure(model, first().actual()));
        }
        if (measures.size() > 1) {
            notices.warn(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "The models' likelihoods are left out: a probability does not compare with a density, nor the density of a total with that of an average",
                    "");
            return List.of();
        }
        return outcomes.keySet().stream().map(this::evidence).toList();
    }

    private void warnOfNoLikelihood(String name, FittedModel model, Notices notices) {
        boolean savedWithout = folds.isEmpty()
                && model instanceof MeanModel mean
                && Double.isFinite(mean.statistics().logLikelihood())
                && Double.isNaN(ModelInference.likelihoodDispersion(mean).orElse(1));
        notices.warn(
                Reason.UNSUPPORTED,
                Place.of(name),
                (savedWithout
                                ? "it was saved without the dispersion of its likelihood"
                                : "it gives these rows no likelihood")
                        + ", so the models' likelihoods are left out",
                savedWithout ? "Fit it again" : "");
    }

    // Vuong (1989): the rows' gains are independent, so their sum has n times their variance.
    private Evidence evidence(String name) {
        Outcomes own = of(name);
        double[] gains = Vectors.plus(own.logLikelihood(), -1, first().logLikelihood());
        // An ordinal model's weight counts rows that are alike.
        double[] counts = own.grades().grades().isEmpty() ? Vectors.filled(gains.length, 1) : own.volume();
        double gain = Vectors.sum(gains);
        double rows = Vectors.sum(counts);
        double squares = IntStream.range(0, gains.length)
                .mapToDouble(row -> counts[row] * Math.pow(gains[row] / counts[row] - gain / rows, 2))
                .sum();
        return new Evidence(
                name,
                Vectors.sum(own.logLikelihood()),
                gain,
                Math.sqrt(squares * rows / (rows - 1)),
                own.grades().scores(own.volume()).stream()
                        .mapToDouble(GradeScores::rankedProbabilityScore)
                        .findFirst());
    }
}
