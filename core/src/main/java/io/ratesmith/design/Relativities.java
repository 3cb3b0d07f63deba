package io.ratesmith.design;

import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * A predictor's relativities as linear functions of its coefficients, in a form that does not depend on its coding. They
 * are the coefficients that it would have with an intercept and every main effect: a level less the base level, a slope,
 * and for an interaction the difference of such differences.
 */
final class Relativities {
    private final Predictor predictor;
    private final List<List<Variable>> variablesOfTerm = new ArrayList<>();
    private final Map<Variable, List<Change>> changes = new HashMap<>();
    private final Map<Variable, double[]> bases = new HashMap<>();

    /** A variable's inputs at one of its levels, and at the level that it is compared with. */
    private record Change(double[] to, double[] from) {}

    /** Variables that change together, with the first term that has them all; none for the columns of a smooth. */
    private record Group(List<Variable> variables, int term) {}

    /** @param volumes for each term, the volume at each of its lines on which the fit had something to go by */
    Relativities(Predictor predictor, List<double[]> volumes) {
        this.predictor = predictor;
        for (int position = 0; position < predictor.terms().size(); position++) {
            Term term = predictor.terms().get(position);
            List<Variable> variables = isPlain(term) ? Variable.allOf(term) : List.of();
            variablesOfTerm.add(variables);
            for (int factor = 0; factor < variables.size(); factor++) {
                if (!changes.containsKey(variables.get(factor))) {
                    add(
                            variables.get(factor),
                            term.factors().get(factor),
                            byLevel(term, factor, volumes.get(position)));
                }
            }
        }
    }

    /** Whether a term is a product of factors and slopes. */
    static boolean isPlain(Term term) {
        return !term.coefficientNames().isEmpty()
                && term.factors().stream()
                        .allMatch(factor -> classesOf(factor).isPresent() || factor instanceof NumberTerm);
    }

    /** The classes and the base level of a factor, whether or not some of its levels are fixed. */
    static Optional<FactorTerm> classesOf(Term factor) {
        Term plain = factor instanceof FixedClasses fixed ? fixed.factor() : factor;
        return plain instanceof FactorTerm classes ? Optional.of(classes) : Optional.empty();
    }

    /** The volumes of a term's lines, added up by the level of one of its factors. Fixed levels pool theirs with the base. */
    static double[] byLevel(Term term, int factor, double[] ofLine) {
        Term part = term.factors().get(factor);
        double[] sums = new double[part.levels().size()];
        List<Level> lines = term.levels();
        for (int line = 0; line < ofLine.length; line++) {
            sums[part.levelOf(Variable.split(term, lines.get(line).inputs())[factor])] += ofLine[line];
        }
        return part instanceof FixedClasses fixed ? fixed.pooled(sums) : sums;
    }

    /** A base level that is itself without claims gives way to the largest level that has some. */
    static int baseOf(FactorTerm factor, double[] volumes) {
        return volumes[factor.base()] > 0 ? factor.base() : Vectors.largestSum(volumes);
    }

    private void add(Variable variable, Term factor, double[] volumes) {
        FactorTerm classes = classesOf(factor).orElse(null);
        if (classes == null) {
            bases.put(variable, new double[] {0});
            changes.put(variable, List.of(new Change(new double[] {1}, new double[] {0})));
            return;
        }
        int base = baseOf(classes, volumes);
        List<Level> levels = classes.levels();
        List<Change> own = new ArrayList<>();
        for (int level = 0; level < levels.size(); level++) {
            int from = classes.shape() == Shape.FREE ? base : level + Integer.signum(base - level);
            if (level != base) {
                own.add(new Change(levels.get(level).inputs(), levels.get(from).inputs()));
            }
        }
        bases.put(variable, levels.get(base).inputs());
        changes.put(variable, own);
    }

    /**
     * The relativities of some terms, each as weights by coefficient. They come in the order in which R gives up aliased
     * columns: the widest interactions first, and among equals the later terms and levels.
     */
    List<Map<Integer, Double>> of(Predicate<Term> wanted) {
        List<Map<Integer, Double>> all = new ArrayList<>();
        for (Group group : groups(wanted)) {
            if (group.variables.isEmpty()) {
                for (int column = 0; column < predictor.width(group.term); column++) {
                    all.add(Map.of(predictor.start(group.term) + column, 1.0));
                }
            } else {
                combinations(group.variables).forEach(combination -> all.add(difference(combination)));
            }
        }
        Collections.reverse(all);
        return all;
    }

    private List<Group> groups(Predicate<Term> wanted) {
        List<Group> groups = new ArrayList<>();
        Set<Set<Variable>> seen = new HashSet<>();
        for (int term = predictor.hasIntercept() ? 1 : 0; term < variablesOfTerm.size(); term++) {
            List<Variable> variables = variablesOfTerm.get(term);
            if (!wanted.test(predictor.terms().get(term))) {
                continue;
            }
            if (variables.isEmpty()) {
                groups.add(new Group(variables, term));
            }
            for (int members = 1; members < 1 << variables.size(); members++) {
                List<Variable> subset = Variable.subset(variables, members);
                if (seen.add(Set.copyOf(subset))) {
                    groups.add(new Group(subset, term));
                }
            }
        }
        groups.sort(Comparator.comparingInt(group -> Math.max(1, group.variables.size())));
        return groups;
    }

    // As in an interaction's columns, the first variable varies fastest.
    private List<Map<Variable, Change>> combinations(List<Variable> variables) {
        List<Map<Variable, Change>> combinations = List.of(Map.of());
        for (Variable variable : variables) {
            List<Map<Variable, Change>> longer = new ArrayList<>();
            for (Change change : changes.getOrDefault(variable, List.of())) {
                for (Map<Variable, Change> start : combinations) {
                    Map<Variable, Change> combination = new HashMap<>(start);
                    combination.put(variable, change);
                    longer.add(combination);
                }
            }
            combinations = longer;
        }
        return combinations;
    }

    // A term that lacks one of the changing variables cancels out of the difference.
    private Map<Integer, Double> difference(Map<Variable, Change> changing) {
        Map<Integer, Double> weights = new TreeMap<>();
        for (int term = 0; term < variablesOfTerm.size(); term++) {
            List<Variable> variables = variablesOfTerm.get(term);
            if (variables.containsAll(changing.keySet())) {
                addCorners(term, changing, new double[variables.size()][], 0, 1, weights);
            }
        }
        weights.values().removeIf(weight -> weight == 0);
        return predictor.fittedWeights(weights);
    }

    // Visits each corner of the box that the changes span, with the sign that it has in their mixed difference.
    private void addCorners(
            int term,
            Map<Variable, Change> changing,
            double[][] inputs,
            int next,
            int sign,
            Map<Integer, Double> weights) {
        if (next == inputs.length) {
            Term whole = predictor.terms().get(term);
            BasisRow row = new BasisRow(whole.nonZeros());
            whole.basis(Variable.joined(inputs), row);
            for (int k = 0; k < row.count; k++) {
                weights.merge(predictor.start(term) + row.columns[k], sign * row.values[k], Double::sum);
            }
            return;
        }
        Variable variable = variablesOfTerm.get(term).get(next);
        Change change = changing.get(variable);
        inputs[next] = change == null ? bases.get(variable) : change.to;
        addCorners(term, changing, inputs, next + 1, sign, weights);
        if (change != null) {
            inputs[next] = change.from;
            addCorners(term, changing, inputs, next + 1, -sign, weights);
        }
    }
}
