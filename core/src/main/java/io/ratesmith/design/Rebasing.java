package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Where a rate table puts the relativity 1: at a level of a factor, or at a reference value of a number. It moves
 * effects between the terms and the base rate, and changes no premium.
 *
 * <p>A slope is then counted from its reference r. In an interaction, βx = β(x - r) + βr, and the second part joins the
 * term of the other variables.
 */
@Internal
public final class Rebasing {
    private final List<Term> terms;
    private final List<List<Variable>> variablesOfTerm;
    private final Map<Variable, double[]> references = new HashMap<>();
    private final Map<String, String> baseLevels;
    private final List<List<Integer>> guestsOfTerm = new ArrayList<>();
    // What each term gives to the base rate, beside the parts of it that lie wholly at reference values.
    private final List<List<Share>> origins = new ArrayList<>();
    private final Set<String> used = new HashSet<>();

    /** The fitted effect of the term at a position, at some inputs, added or subtracted. */
    public record Share(int term, double[] inputs, int sign) {
        Share negated() {
            return new Share(term, inputs, -sign);
        }
    }

    /** @param baseLevels a level by the name of its term, or a value by the name of its column */
    public Rebasing(List<Term> terms, Map<String, String> baseLevels) {
        this.terms = terms;
        this.baseLevels = baseLevels;
        this.variablesOfTerm = baseLevels.isEmpty()
                ? Collections.nCopies(terms.size(), List.of())
                : terms.stream().map(Variable::allOf).toList();
        for (Term term : terms) {
            for (Term factor : term.factors()) {
                if (!baseLevels.isEmpty() && isContinuous(factor)) {
                    reference(factor).ifPresent(inputs -> references.put(Variable.of(factor), inputs));
                }
            }
        }
        for (int position = 0; position < terms.size(); position++) {
            guestsOfTerm.add(guests(position));
        }
        for (int position = 0; position < terms.size(); position++) {
            origins.add(origin(position));
            requireHosts(position);
        }
    }

    /** Whether a term's lines are relativities per unit of a number. */
    public static boolean isSlope(Term term) {
        return !term.coefficientNames().isEmpty() && term.factors().stream().anyMatch(NumberTerm.class::isInstance);
    }

    /** Whether a term is an offset, whose effect is given by the data and is no relativity. */
    public static boolean isOffset(Term term) {
        return term instanceof NumberTerm number && number.isOffset();
    }

    private static boolean isContinuous(Term factor) {
        return !factor.isCategorical()
                && !isOffset(factor)
                && !factor.inputs().isEmpty()
                && factor.inputs().stream().allMatch(Input.Numeric.class::isInstance);
    }

    /** The keys that name something of these terms. */
    public Set<String> usedKeys() {
        return Collections.unmodifiableSet(used);
    }

    // A term's inputs where every column that it reads has its reference value.
    private Optional<double[]> reference(Term factor) {
        double[] inputs = new double[factor.inputs().size()];
        Set<String> keys = new HashSet<>();
        for (int i = 0; i < inputs.length; i++) {
            Expression expression = factor.inputs().get(i).expression();
            boolean direct = baseLevels.containsKey(expression.label());
            Set<String> names = direct ? Set.of(expression.label()) : expression.columns();
            if (names.isEmpty() || !baseLevels.keySet().containsAll(names)) {
                return Optional.empty();
            }
            List<Column> cells = names.stream()
                    .map(name -> Column.ofTexts(name, List.of(baseLevels.get(name))))
                    .toList();
            if (cells.stream().anyMatch(cell -> Double.isNaN(cell.number(0)))
                    && expression.columns().size() == 1) {
                return Optional.empty();
            }
            inputs[i] = direct ? cells.get(0).number(0) : evaluate(expression, cells);
            keys.addAll(names);
        }
        used.addAll(keys);
        return Optional.of(inputs);
    }

    private static double evaluate(Expression expression, List<Column> cells) {
        double value = expression.evaluate(Table.of(cells)).number(0);
        if (!Double.isFinite(value)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of("rebase"),
                    expression + " has no value at this reference",
                    "Give a value from the data");
        }
        return value;
    }

    // The terms that have this one's variables, and beside them only numbers with a reference.
    private List<Integer> guests(int host) {
        List<Variable> own = variablesOfTerm.get(host);
        List<Integer> guests = new ArrayList<>();
        for (int guest = 0; guest < terms.size(); guest++) {
            List<Variable> theirs = variablesOfTerm.get(guest);
            if (guest != host
                    && !terms.get(host).coefficientNames().isEmpty()
                    && theirs.size() > own.size()
                    && theirs.containsAll(own)
                    && theirs.stream()
                            .allMatch(variable -> own.contains(variable) || references.containsKey(variable))) {
                guests.add(guest);
            }
        }
        return guests;
    }

    private void requireHosts(int position) {
        List<Variable> variables = variablesOfTerm.get(position);
        for (int members = 1; members < (1 << variables.size()) - 1; members++) {
            List<Variable> rest = Variable.subset(variables, members);
            boolean moves = variables.stream()
                    .allMatch(variable -> rest.contains(variable) || references.containsKey(variable));
            if (moves
                    && variablesOfTerm.stream()
                            .noneMatch(host -> host.size() == rest.size() && host.containsAll(rest))) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        Place.of("rebase"),
                        "a reference value moves a part of "
                                + terms.get(position).name() + " to a term that the formula lacks",
                        "Write the interaction with * in place of :, or subtract the value in the formula");
            }
        }
    }

    private List<Share> origin(int position) {
        Term term = terms.get(position);
        if (term.inputs().isEmpty() || isSlope(term) || isOffset(term)) {
            return List.of();
        }
        Optional<double[]> named = namedLevel(term);
        if (named.isPresent()) {
            used.add(term.name());
            return counted(position, named.get());
        }
        if (term.isCategorical() && term.inputs().stream().allMatch(Input.Numeric.class::isInstance)) {
            Optional<double[]> band = reference(term);
            if (band.isPresent()) {
                return counted(position, band.get());
            }
        }
        Optional<double[]> member = levelOfColumn(term);
        if (member.isPresent()) {
            return counted(position, member.get());
        }
        // What the guests bring to the base level belongs to the base rate.
        return guestsOfTerm.get(position).isEmpty() || !term.factors().stream().allMatch(FactorTerm.class::isInstance)
                ? List.of()
                : counted(position, baseInputs(term));
    }

    // A level of a column also settles the terms that group it, or compute their own levels from it.
    private Optional<double[]> levelOfColumn(Term term) {
        if (term.inputs().size() != 1 || !(term.inputs().get(0) instanceof Input.Levels levels)) {
            return Optional.empty();
        }
        List<String> columns = List.copyOf(levels.expression().columns());
        String level = columns.size() == 1 ? baseLevels.get(columns.get(0)) : null;
        if (level == null) {
            return Optional.empty();
        }
        try {
            Column value = levels.expression().evaluate(Table.of(Column.ofTexts(columns.get(0), List.of(level))));
            int at = FactorTerm.find(levels.labels(), value.entryLevel(value.entry(0)));
            // A computed level exists for any text, so only the column's own levels show that the user's is one.
            if (at >= 0 && (levels.expression() instanceof Expression.Name || !Double.isNaN(Numerals.parse(level)))) {
                used.add(columns.get(0));
            }
            return at < 0 ? Optional.empty() : Optional.of(new double[] {at});
        } catch (InputException labelOfAnotherTerm) {
            return Optional.empty();
        }
    }

    private static double[] baseInputs(Term term) {
        return term.factors().stream()
                .mapToDouble(factor -> ((FactorTerm) factor).classes().member(((FactorTerm) factor).base()))
                .toArray();
    }

    private Optional<double[]> namedLevel(Term term) {
        String label = baseLevels.get(term.name());
        if (label == null || term.levels().size() < 2) {
            return Optional.empty();
        }
        List<Level> levels = term.levels();
        int at = FactorTerm.find(levels.stream().map(Level::label).toList(), label);
        return at < 0 ? Optional.empty() : Optional.of(levels.get(at).inputs());
    }

    /** What the base gains. */
    public List<Share> base() {
        List<Share> shares = new ArrayList<>();
        for (int position = 0; position < terms.size(); position++) {
            shares.addAll(origins.get(position));
            List<Variable> variables = variablesOfTerm.get(position);
            if (!variables.isEmpty() && references.keySet().containsAll(variables)) {
                shares.add(new Share(position, inputsOf(position, Map.of()), 1));
            }
        }
        return shares;
    }

    /** Whether the effect that a term shows is its fitted one less a constant. */
    public boolean isShifted(int term) {
        List<Variable> variables = variablesOfTerm.get(term);
        return guestsOfTerm.get(term).isEmpty()
                && (variables.size() <= 1 || variables.stream().noneMatch(references::containsKey));
    }

    /** The effect that the rate table shows for a term at some inputs. */
    public List<Share> at(int term, double[] inputs) {
        List<Share> shares = counted(term, inputs);
        origins.get(term).forEach(share -> shares.add(share.negated()));
        return shares;
    }

    /** The same for a line of the term's table. That of a slope is one unit from the reference. */
    public List<Share> atLine(int term, Level line) {
        if (!isSlope(terms.get(term)) || references.isEmpty()) {
            return at(term, line.inputs());
        }
        double[][] parts = Variable.split(terms.get(term), line.inputs());
        for (int factor = 0; factor < parts.length; factor++) {
            double[] reference = references.get(variablesOfTerm.get(term).get(factor));
            if (reference != null && terms.get(term).factors().get(factor) instanceof NumberTerm) {
                parts[factor][0] += reference[0];
            }
        }
        return at(term, Variable.joined(parts));
    }

    /** The name of a line. That of a slope says from where it is counted. */
    public String label(int term, Level line) {
        List<Term> factors = terms.get(term).factors();
        if (!isSlope(terms.get(term)) || variablesOfTerm.get(term).stream().noneMatch(references::containsKey)) {
            return line.label();
        }
        double[][] parts = Variable.split(terms.get(term), line.inputs());
        List<String> labels = new ArrayList<>();
        for (int factor = 0; factor < parts.length; factor++) {
            Term part = factors.get(factor);
            double[] reference = references.get(variablesOfTerm.get(term).get(factor));
            labels.add(part.levels().get(part.levelOf(parts[factor])).label()
                    + (reference == null || !(part instanceof NumberTerm)
                            ? ""
                            : " from " + baseLevels.getOrDefault(part.name(), Numerals.exact(reference[0]))));
        }
        return String.join(" : ", labels);
    }

    // The term and its guests, as a mixed difference from the references of the term's own numbers.
    private List<Share> counted(int term, double[] inputs) {
        List<Variable> variables = variablesOfTerm.get(term);
        List<Share> shares = new ArrayList<>();
        if (references.isEmpty()) {
            shares.add(new Share(term, inputs, 1));
            return shares;
        }
        double[][] parts = Variable.split(terms.get(term), inputs);
        List<Variable> moved =
                variables.stream().filter(references::containsKey).toList();
        for (int members = 0; members < 1 << moved.size(); members++) {
            List<Variable> atReference = Variable.subset(moved, members);
            Map<Variable, double[]> corner = new HashMap<>();
            for (int factor = 0; factor < parts.length; factor++) {
                if (!atReference.contains(variables.get(factor))) {
                    corner.put(variables.get(factor), parts[factor]);
                }
            }
            int sign = atReference.size() % 2 == 0 ? 1 : -1;
            shares.add(new Share(term, inputsOf(term, corner), sign));
            guestsOfTerm.get(term).forEach(guest -> shares.add(new Share(guest, inputsOf(guest, corner), sign)));
        }
        return shares;
    }

    // The given values, and the references for the term's other variables.
    private double[] inputsOf(int term, Map<Variable, double[]> given) {
        return Variable.joined(variablesOfTerm.get(term).stream()
                .map(variable -> given.getOrDefault(variable, references.get(variable)))
                .toArray(double[][]::new));
    }
}
