package io.ratesmith.pricing;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.FitStatistics.Criterion;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.pricing.internal.judging.Likelihoods;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.internal.judging.SettledTerms;
import io.ratesmith.pricing.internal.judging.Subsets;
import io.ratesmith.pricing.internal.judging.TermTests;
import io.ratesmith.pricing.results.SubsetsResult;
import io.ratesmith.pricing.results.TermTest;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tests and selection of whole terms, by refitting. Every fit uses the rows of the full formula, so that they compare. */
public final class ModelChoice {
    private static final int MOST_SEPARATE_FITS = 20;
    private static final String NOT_FITTED = "not_fitted";
    // A move must gain more than the rounding of the criterion.
    private static final double LEAST_GAIN = 1e-7;

    private final Ratesmith ratesmith;
    private final ModelSpec spec;
    private final SettledTerms settled;
    private final Table rows;
    private final List<List<Expression>> terms;
    private final Map<Set<List<Expression>>, FittedModel> fits = new HashMap<>();

    /** Which models a term is tested between. */
    public enum Tests {
        /** The terms before it, without and with it. */
        SEQUENTIAL,
        /** All terms, without and with it. A term inside an interaction is not tested. */
        DROP
    }

    /** How a selection moves. */
    public enum Direction {
        /** From no terms, adding one at a time. The model of all terms need not be one that can be fitted. */
        FORWARD,
        /** From all terms, dropping one at a time. */
        BACKWARD,
        /** From all terms, dropping or adding one at a time. */
        STEPWISE
    }

    private ModelChoice(Ratesmith ratesmith, ModelSpec spec, Table data) {
        this.ratesmith = ratesmith;
        // The model is named, since a formula that has lost its last smooth must still take the options of a GAM.
        ModelSpec named = spec.with(
                "model", spec.option("model").orElse(ratesmith.modelFor(spec).name()));
        this.settled = SettledTerms.of(ratesmith, named, data);
        this.rows = settled.rows();
        this.spec = named.resolvedOn(data::has).without("where");
        this.terms = spec.formula().terms();
    }

    /** The choice among the terms of a specification. */
    public static ModelChoice of(Ratesmith ratesmith, ModelSpec spec, Table data) {
        return new ModelChoice(ratesmith, spec, data);
    }

    /** The {@link #tests}, as {@code fit --anova --json} prints them. */
    public Node termTests(Tests kind) {
        return Node.list(tests(kind).stream().map(TermTest::summary).toList());
    }

    /** For each term, the deviance that it explains, with a chi-squared test, or F where the dispersion is estimated. */
    public List<TermTest> tests(Tests kind) {
        FittedModel full = fit(terms);
        TermTests tester = new TermTests(full);
        ModelChoice held = Likelihoods.hasOneFamily(full) ? holdingFamilyOf(full.as(MeanModel.class)) : this;
        List<TermTest> tests = new ArrayList<>();
        for (List<Expression> term : kind == Tests.DROP ? droppable(terms) : optional(terms)) {
            List<List<Expression>> with = kind == Tests.DROP
                    ? terms
                    : terms.stream()
                            .filter(other -> terms.indexOf(other) <= terms.indexOf(term) || isKnown(other))
                            .toList();
            tests.add(TermTests.unlessUnfit(
                    name(term), () -> tester.between(name(term), held.fit(without(with, term)), held.fit(with))));
        }
        return List.copyOf(tests);
    }

    // Deviances compare only under one value of the family's parameter.
    private ModelChoice holdingFamilyOf(MeanModel full) {
        Map<String, Double> parameters = full.distribution().parameters();
        if (parameters.isEmpty()) {
            return this;
        }
        Expression.Call family = Expression.Call.parsePart(spec.option("family").orElseThrow());
        for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
            boolean given = family.arguments().stream()
                    .anyMatch(argument -> argument.name().equals(parameter.getKey()));
            family = given ? family : family.with(parameter.getKey(), parameter.getValue());
        }
        return new ModelChoice(ratesmith, spec.family(family.toString()), rows);
    }

    /** A record for each interaction of two terms that the formula lacks, the best by AIC first, or else by p-value. */
    public Node interactions() {
        FittedModel full = fit(terms);
        List<List<Expression>> mains = terms.stream()
                .filter(term ->
                        term.size() == 1 && termOf(term).inInteraction(false).isPresent())
                .toList();
        List<TermTest> ranking = new ArrayList<>();
        for (int i = 0; i < mains.size(); i++) {
            for (List<Expression> second : mains.subList(i + 1, mains.size())) {
                List<Expression> pair = List.of(mains.get(i).get(0), second.get(0));
                String name = name(mains.get(i)) + ":" + name(second);
                if (terms.stream().noneMatch(term -> term.containsAll(pair))) {
                    ranking.add(tryInteraction(name, pair, full));
                }
            }
        }
        ranking.sort(Comparator.comparingDouble(
                test -> Double.isFinite(test.aicChange()) ? test.aicChange() : test.pValue()));
        return Node.list(ranking.stream().map(TermTest::summary).toList());
    }

    private TermTest tryInteraction(String name, List<Expression> pair, FittedModel full) {
        return TermTests.unlessUnfit(name, () -> {
            FittedModel larger =
                    fit(Stream.concat(terms.stream(), Stream.of(pair)).toList());
            return new TermTests(larger).between(name, full, larger);
        });
    }

    /**
     * Fits every subset of the terms in which an interaction has its parts, and ranks them.
     *
     * @throws InputException if there are more than 1,024 of them
     */
    public SubsetsResult subsets(Criterion criterion) {
        List<List<List<Expression>>> subsets = Subsets.of(terms, this::isKnown);
        List<Subsets.Trial> trials = new ArrayList<>();
        for (List<List<Expression>> subset : subsets) {
            ratesmith.workers().progress("fitting subsets", trials.size(), subsets.size());
            Formula formula = spec.formula().withTerms(subset);
            // Only the statistics are kept, since a thousand models can fill the memory.
            Subsets.Trial trial = Subsets.Trial.of(formula, () -> ratesmith.fit(spec.with(formula), rows));
            trial.statistics().ifPresent(statistics -> requireLikelihood(statistics, criterion));
            trials.add(trial);
        }
        List<Subsets.Trial> ranked = Subsets.ranked(trials, criterion);
        Formula best = ranked.get(0).formula();
        if (Double.isNaN(ranked.get(0).information(criterion))) {
            // Where the full model cannot be fitted either, its own refusal says most.
            requireLikelihood(statistics(terms), criterion);
            throw new InputException(
                    Reason.TOO_LITTLE_DATA, "no subset of the terms has the criterion " + criterion, "Use more rows");
        }
        return new SubsetsResult(
                best.toString(),
                criterion.name().toLowerCase(Locale.ROOT),
                rows.rowCount(),
                Subsets.lines(ranked, criterion),
                Stream.concat(diagnostics(best).stream(), Subsets.passedOver(trials).stream())
                        .toList());
    }

    /** Adds or drops the term that improves the criterion most, until none does. An interaction keeps its parts. */
    public Selection select(Direction direction, Criterion criterion) {
        List<List<Expression>> current = direction == Direction.FORWARD
                ? terms.stream().filter(this::isKnown).toList()
                : terms;
        if (direction != Direction.FORWARD) {
            requireLikelihood(statistics(terms), criterion);
        }
        List<Node> steps = new ArrayList<>();
        for (String move = "start"; !move.isEmpty(); ) {
            List<String> unfit = new ArrayList<>();
            Optional<FitStatistics> statistics = statisticsOf(move, current, unfit);
            double best = score(statistics, criterion);
            Node.Builder step = Node.builder()
                    .put("step", move)
                    .put("edf", statistics.map(FitStatistics::edf).orElse(Double.NaN))
                    .put("deviance", statistics.map(FitStatistics::deviance).orElse(Double.NaN))
                    .put(criterion.name().toLowerCase(Locale.ROOT), best);
            move = "";
            for (Map.Entry<String, List<List<Expression>>> neighbour :
                    neighbours(current, direction).entrySet()) {
                double value = score(statisticsOf(neighbour.getKey(), neighbour.getValue(), unfit), criterion);
                if (value < best - LEAST_GAIN) {
                    best = value;
                    move = neighbour.getKey();
                    current = neighbour.getValue();
                }
            }
            if (!unfit.isEmpty()) {
                step.put(NOT_FITTED, String.join(" ", unfit));
            }
            steps.add(step.build());
        }
        // Where no model could be fitted or scored, the start has won by default. That is no selection.
        requireLikelihood(statistics(current), criterion);
        return new Selection(spec.formula().withTerms(current), Node.list(steps));
    }

    /** The warnings about the rows that all fits leave out, and then those of the model of some of the terms. */
    @Internal
    public List<Diagnostic> diagnostics(Formula some) {
        return Stream.concat(settled.warnings().stream(), fit(some.terms()).diagnostics().stream())
                .distinct()
                .toList();
    }

    private static void requireLikelihood(FitStatistics statistics, Criterion criterion) {
        // A saturated model lacks a likelihood only for want of a dispersion.
        if (Double.isNaN(statistics.logLikelihood()) && !Double.isNaN(statistics.dispersion())) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "this model has no likelihood, so no " + criterion,
                    "Choose another family, or test terms with `anova: drop`");
        }
    }

    private Optional<FitStatistics> statisticsOf(String move, List<List<Expression>> chosen, List<String> unfit) {
        try {
            return Optional.of(statistics(chosen));
        } catch (InputException | ConvergenceException failure) {
            unfit.add(move + ": " + failure.getMessage());
            return Optional.empty();
        }
    }

    // A model that cannot be fitted, or has no criterion, loses against every other.
    private static double score(Optional<FitStatistics> statistics, Criterion criterion) {
        return statistics
                .map(known -> known.information(criterion))
                .filter(value -> !value.isNaN())
                .orElse(Double.POSITIVE_INFINITY);
    }

    private Map<String, List<List<Expression>>> neighbours(List<List<Expression>> current, Direction direction) {
        Map<String, List<List<Expression>>> neighbours = new LinkedHashMap<>();
        if (direction != Direction.FORWARD) {
            droppable(current).forEach(term -> neighbours.put("- " + written(term), without(current, term)));
        }
        for (List<Expression> term : direction == Direction.BACKWARD ? List.<List<Expression>>of() : terms) {
            if (!current.contains(term)
                    && terms.stream()
                            .allMatch(part -> part.equals(term) || !term.containsAll(part) || current.contains(part))) {
                neighbours.put(
                        "+ " + written(term),
                        terms.stream()
                                .filter(other -> other.equals(term) || current.contains(other))
                                .toList());
            }
        }
        return neighbours;
    }

    /** The model fitted apart for each level of a column. All share their levels and base levels, so they overlay. */
    public Map<String, FittedModel> each(String column) {
        Segments segments =
                Segments.of(Segments.variable(rows, column), Vectors.filled(rows.rowCount(), 1), Integer.MAX_VALUE);
        if (segments.labels().size() > MOST_SEPARATE_FITS) {
            throw new InputException(
                    Reason.LIMIT,
                    Words.quoted(column) + " has more levels than the limit of " + MOST_SEPARATE_FITS
                            + " separate fits",
                    "Choose another column");
        }
        Map<String, FittedModel> apart = new LinkedHashMap<>();
        for (int i = 0; i < segments.labels().size(); i++) {
            int segment = i;
            Table part = rows.select(IntStream.range(0, rows.rowCount())
                    .filter(row -> segments.codes().ofRow()[row] == segment)
                    .toArray());
            String name = column + " " + segments.labels().get(i);
            try {
                apart.put(name, ratesmith.fit(spec, part, new Portfolio(rows, spec.volume())));
            } catch (InputException fault) {
                throw fault.within(name);
            }
        }
        return apart;
    }

    private List<List<Expression>> optional(List<List<Expression>> some) {
        return some.stream().filter(term -> !isKnown(term)).toList();
    }

    private List<List<Expression>> droppable(List<List<Expression>> some) {
        return optional(some).stream()
                .filter(term -> some.stream().noneMatch(other -> !other.equals(term) && other.containsAll(term)))
                .toList();
    }

    // An offset is not estimated, so it is in every model.
    private boolean isKnown(List<Expression> term) {
        return !termOf(term).isEstimated();
    }

    private Term termOf(List<Expression> term) {
        return settled.terms().get(terms.indexOf(term));
    }

    private String name(List<Expression> term) {
        return termOf(term).name();
    }

    private static String written(List<Expression> term) {
        return term.stream().map(Expression::toString).collect(Collectors.joining(":"));
    }

    private static List<List<Expression>> without(List<List<Expression>> some, List<Expression> term) {
        return some.stream().filter(other -> !other.equals(term)).toList();
    }

    private FitStatistics statistics(List<List<Expression>> chosen) {
        return Likelihoods.statistics(fit(chosen));
    }

    private FittedModel fit(List<List<Expression>> chosen) {
        return fits.computeIfAbsent(
                Set.copyOf(chosen),
                unused -> ratesmith.fit(spec.with(spec.formula().withTerms(chosen)), rows));
    }

    /**
     * The end of a selection.
     *
     * @param formula the chosen formula
     * @param steps a record for the start and for each move
     */
    public record Selection(Formula formula, Node steps) {}
}
