package io.ratesmith.fitting.internal;

import io.ratesmith.design.Predictor;
import io.ratesmith.internal.numbers.Vectors;
import java.util.List;

/**
 * Several linear predictors with their coefficients in one vector.
 *
 * @param whole the terms of all of them, in turn
 * @param positions for each predictor, where each of its coefficients lies in that vector
 */
public record Stacked(List<Predictor> predictors, Predictor whole, int[][] positions) {
    public static Stacked of(List<Predictor> predictors) {
        Predictor whole = Predictor.of(
                predictors.stream().flatMap(one -> one.terms().stream()).toList());
        CrossedEffects.requireNone(whole);
        int[][] positions = new int[predictors.size()][];
        int termOfWhole = 0;
        for (int k = 0; k < positions.length; k++) {
            Predictor one = predictors.get(k);
            positions[k] = new int[one.size()];
            for (int term = 0; term < one.terms().size(); term++, termOfWhole++) {
                for (int column = 0; column < one.width(term); column++) {
                    positions[k][one.start(term) + column] = whole.start(termOfWhole) + column;
                }
            }
        }
        return new Stacked(List.copyOf(predictors), whole, positions);
    }

    /** One predictor's part of a value per coefficient. */
    public double[] own(int predictor, double[] ofWhole) {
        return Vectors.select(ofWhole, positions[predictor]);
    }

    /** One predictor's values per coefficient, among zeros for the others. */
    public double[] placed(int predictor, double[] own) {
        double[] ofWhole = new double[whole.size()];
        for (int column = 0; column < own.length; column++) {
            ofWhole[positions[predictor][column]] = own[column];
        }
        return ofWhole;
    }

    /** The position among all terms of a predictor's first. */
    int firstTerm(int predictor) {
        return predictors.subList(0, predictor).stream()
                .mapToInt(one -> one.terms().size())
                .sum();
    }

    /** Whether a predictor is one coefficient, the same for every row. */
    boolean isConstant(int predictor) {
        return predictors.get(predictor).hasIntercept()
                && predictors.get(predictor).terms().size() == 1;
    }
}
