package io.ratesmith.distributional.internal;

import io.ratesmith.fitting.spi.JointLikelihood;
import java.util.Arrays;

/**
 * P(Y ≤ grade j) is the logistic of cⱼ - η. The predictors are η, whose intercept stands for the first threshold so that
 * c₀ = 0, and then the constants c₁, c₂ and so on. A weight counts rows.
 */
record OrdinalLikelihood(double[] grades) implements JointLikelihood {
    // The grades start equally likely.
    @Override
    public double[] start(double meanResponse) {
        double[] start = new double[grades.length - 1];
        start[0] = Math.log(grades.length - 1.0);
        for (int j = 1; j < start.length; j++) {
            start[j] = start[0] + Math.log((j + 1.0) / (grades.length - j - 1));
        }
        return start;
    }

    // cⱼ - η.
    private double edge(int grade, double[] predictors) {
        if (grade < 0 || grade == grades.length - 1) {
            return grade < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return (grade == 0 ? 0 : predictors[grade]) - predictors[0];
    }

    /** The log probability of the grade at a position: F(b) - F(a) = F(b)F(-a)(1 - exp(a - b)), which never cancels. */
    double logProbability(int grade, double[] predictors) {
        double lower = edge(grade - 1, predictors);
        double upper = edge(grade, predictors);
        return Logistic.log(upper) + Logistic.log(-lower) + Math.log(-Math.expm1(lower - upper));
    }

    @Override
    public double logLikelihood(double response, double weight, double[] predictors) {
        return weight * logProbability(positionOf(response), predictors);
    }

    private int positionOf(double response) {
        return Arrays.binarySearch(grades, response + 0.0);
    }

    @Override
    public double differentiate(
            double response, double weight, double[] predictors, double[] slopes, double[][] curvatures) {
        int grade = positionOf(response);
        double lower = edge(grade - 1, predictors);
        double upper = edge(grade, predictors);
        double belowLower = Logistic.of(lower);
        double aboveUpper = Logistic.of(-upper);
        double lowerDensity = weight * belowLower * (1 - belowLower);
        double upperDensity = weight * aboveUpper * (1 - aboveUpper);
        // What keeps the two thresholds apart, and its slope.
        double push = 1 / Math.expm1(upper - lower);
        double stiffness = weight * push * (1 + push);

        slopes[0] = weight * (belowLower - aboveUpper);
        curvatures[0][0] = -lowerDensity - upperDensity;
        boolean lowerIsFree = grade >= 2;
        if (lowerIsFree) {
            slopes[grade - 1] = -weight * (belowLower + push);
            curvatures[grade - 1][0] = lowerDensity;
            curvatures[grade - 1][grade - 1] = -lowerDensity - stiffness;
        }
        if (grade >= 1 && grade < predictors.length) {
            slopes[grade] = weight * (aboveUpper + push);
            curvatures[grade][0] = upperDensity;
            curvatures[grade][grade] = -upperDensity - stiffness;
            if (lowerIsFree) {
                curvatures[grade][grade - 1] = stiffness;
            }
        }
        return weight * logProbability(grade, predictors);
    }
}
