package io.ratesmith.pricing.internal.judging;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.GradeScores;
import io.ratesmith.pricing.results.GradeScores.Confusion;
import io.ratesmith.pricing.results.GradeScores.Grade;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * What an ordinal model said of each row, and the scores of that.
 *
 * @param grades rising; none for another kind of model
 * @param probabilities for each grade, its probability on each row
 * @param observed the grade of each row
 */
public record GradeForecasts(List<Double> grades, List<double[]> probabilities, double[] observed) {
    static final GradeForecasts NONE = new GradeForecasts(List.of(), List.of(), new double[0]);

    /** The probability of a grade on each row; 0 for one that the fit did not see. */
    double[] probabilityOf(double grade) {
        int position = grades.indexOf(grade);
        return position < 0 ? new double[observed.length] : probabilities.get(position);
    }

    /** The mean of a function of the grade on each row. */
    double[] expectation(DoubleUnaryOperator function) {
        double[] means = new double[observed.length];
        for (int position = 0; position < grades.size(); position++) {
            means = Vectors.plus(means, function.applyAsDouble(grades.get(position)), probabilities.get(position));
        }
        return means;
    }

    /** The log probability of each row's grade; NaN where that is missing, or is one that the fit did not see. */
    double[] logProbabilities() {
        double[] logs = new double[observed.length];
        Arrays.setAll(logs, row -> {
            int position = positionOf(row);
            return position < 0 ? Double.NaN : Math.log(probabilities.get(position)[row]);
        });
        return logs;
    }

    // Adding 0 turns -0 into 0, which a list of boxed numbers tells apart.
    private int positionOf(int row) {
        return grades.indexOf(observed[row] + 0.0);
    }

    /** The scores of rows that all have a known grade; empty for another kind of model. */
    public Optional<GradeScores> scores(double[] weights) {
        if (grades.isEmpty()) {
            return Optional.empty();
        }
        int count = grades.size();
        double[][] confusion = new double[count][count];
        double squares = 0;
        for (int row = 0; row < observed.length; row++) {
            int actual = positionOf(row);
            int likeliest = 0;
            double cumulative = 0;
            for (int position = 0; position < count; position++) {
                double probability = probabilities.get(position)[row];
                cumulative += probability;
                squares += weights[row] * Math.pow(cumulative - (actual <= position ? 1 : 0), 2);
                likeliest = probability > probabilities.get(likeliest)[row] ? position : likeliest;
            }
            confusion[actual][likeliest] += weights[row];
        }
        double total = Vectors.sum(weights);
        List<Grade> lines = new ArrayList<>();
        List<Confusion> table = new ArrayList<>();
        double right = 0;
        double shareUpTo = 0;
        double flatSquares = 0;
        for (int position = 0; position < count; position++) {
            double[] own = probabilities.get(position);
            double rows = Vectors.sum(confusion[position]);
            double expected = Vectors.dot(weights, own);
            double variance = expected - Vectors.dot(weights, Outcomes.product(own, own));
            lines.add(new Grade(grades.get(position), rows, expected, (rows - expected) / Math.sqrt(variance)));
            table.add(new Confusion(
                    grades.get(position),
                    Arrays.stream(confusion[position]).boxed().toList()));
            right += confusion[position][position];
            shareUpTo += rows / total;
            flatSquares += shareUpTo * (1 - shareUpTo);
        }
        return Optional.of(new GradeScores(
                squares / total / (count - 1),
                flatSquares / (count - 1),
                right / total,
                List.copyOf(lines),
                List.copyOf(table)));
    }
}
