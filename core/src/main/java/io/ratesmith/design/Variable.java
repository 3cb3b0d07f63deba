package io.ratesmith.design;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the things that a term multiplies, whatever its coding: {@code zone} is the same variable as a main effect,
 * without an intercept, and inside an interaction.
 *
 * @param labels its levels, which tell two bandings of one number apart
 */
record Variable(List<Input> inputs, List<String> labels) {
    static Variable of(Term factor) {
        return new Variable(
                factor.inputs(), factor.levels().stream().map(Level::label).toList());
    }

    static List<Variable> allOf(Term term) {
        return term.factors().stream().map(Variable::of).toList();
    }

    /** The variables whose bits are set in {@code members}. */
    static List<Variable> subset(List<Variable> variables, int members) {
        return IntStream.range(0, variables.size())
                .filter(position -> (members >> position & 1) == 1)
                .mapToObj(variables::get)
                .toList();
    }

    /** A term's inputs, cut into those of each of its factors. */
    static double[][] split(Term term, double[] inputs) {
        List<Term> factors = term.factors();
        double[][] parts = new double[factors.size()][];
        int from = 0;
        for (int i = 0; i < parts.length; i++) {
            int to = from + factors.get(i).inputs().size();
            parts[i] = Arrays.copyOfRange(inputs, from, to);
            from = to;
        }
        return parts;
    }

    // Hashing every label of a long factor on each look-up would take quadratic time.
    @Override
    public int hashCode() {
        return 31 * labels.size()
                + (inputs.isEmpty() ? 0 : inputs.get(0).expression().hashCode());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Variable that && inputs.equals(that.inputs) && labels.equals(that.labels));
    }

    static double[] joined(double[][] parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }
}
