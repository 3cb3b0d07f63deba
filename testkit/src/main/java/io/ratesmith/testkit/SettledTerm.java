package io.ratesmith.testkit;

import io.ratesmith.Ratesmith;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.model.ModelSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A term with its levels and knots settled on a simulated portfolio. */
record SettledTerm(Predictor predictor) {
    private static final int POLICIES = 400;
    private static final int TRIALS = 5;

    static SettledTerm of(Ratesmith platform, String term, long seed) {
        ModelSpec spec = ModelSpec.of("claims ~ " + term).family("poisson").exposure("years");
        List<Term> terms = Frame.split(platform.request(spec, List.of(Portfolios.of(seed, POLICIES))))
                .predictor()
                .terms();
        return new SettledTerm(Predictor.of(List.of(terms.get(terms.size() - 1))));
    }

    SettledTerm reloaded(Ratesmith platform) {
        return new SettledTerm(Predictor.load(predictor.save(), platform.parts()));
    }

    Term term() {
        return predictor.terms().get(0);
    }

    List<String> names() {
        List<String> names = new ArrayList<>(List.of(term().name()));
        names.addAll(term().coefficientNames());
        term().levels().forEach(level -> names.add(level.label()));
        return names;
    }

    /** The value of each column at some inputs, and last the known part of the effect. */
    double[] columns(double[] inputs) {
        try {
            Predictor.Contrast effect = predictor.effect(0, inputs);
            double[] values = Arrays.copyOf(effect.weights(), effect.weights().length + 1);
            values[values.length - 1] = effect.constant();
            return values;
        } catch (ArrayIndexOutOfBoundsException overflow) {
            throw new AssertionError(
                    "Broken law: basis sets at most nonZeros() of the term's columns. It does not at "
                            + Arrays.toString(inputs) + ".",
                    overflow);
        }
    }

    /** The inputs of some lines of its rate table. */
    List<double[]> trialInputs(Random random) {
        List<Level> levels = term().levels();
        return random.ints(TRIALS, 0, levels.size())
                .mapToObj(line -> levels.get(line).inputs())
                .toList();
    }

    /** The positions of its numbers among its inputs. */
    int[] numericInputs() {
        List<Input> inputs = term().inputs();
        return IntStream.range(0, inputs.size())
                .filter(position -> inputs.get(position) instanceof Input.Numeric)
                .toArray();
    }

    /** Each penalty at random coefficients. */
    double[] penaltyValues(Random random) {
        // Room to spare, since another law names a penalty that reaches beyond its columns.
        double[] coefficients =
                random.doubles(2L * term().coefficientNames().size()).toArray();
        return term().penalties().stream()
                .mapToDouble(penalty -> penalty.squares().value(coefficients))
                .toArray();
    }
}
