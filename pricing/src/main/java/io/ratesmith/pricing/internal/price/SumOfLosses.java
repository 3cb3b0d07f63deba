package io.ratesmith.pricing.internal.price;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The loss from several independent perils, or from none. Means, variances and cumulants add. */
record SumOfLosses(List<YearlyLoss> perils) implements Loss {
    private double sum(ToDoubleFunction<YearlyLoss> figure) {
        double sum = 0;
        for (YearlyLoss peril : perils) {
            sum += figure.applyAsDouble(peril);
        }
        return sum;
    }

    @Override
    public double mean() {
        return sum(YearlyLoss::mean);
    }

    @Override
    public double variance() {
        return sum(YearlyLoss::variance);
    }

    @Override
    public double cumulant(double t) {
        return sum(peril -> peril.cumulant(t));
    }

    @Override
    public double tiltedMean(double t) {
        return sum(peril -> peril.tiltedMean(t));
    }

    @Override
    public double valueAtRisk(double level) {
        return quantile(level).value();
    }

    @Override
    public double conditionalValueAtRisk(double level) {
        SumQuantile quantile = quantile(level);
        return quantile.value() + quantile.stopLoss() / (1 - level);
    }

    private SumQuantile quantile(double level) {
        return SumQuantile.of(
                perils.stream()
                        .filter(peril -> peril.mean() != 0)
                        .map(YearlyLoss::transform)
                        .toList(),
                mean(),
                variance(),
                level);
    }
}
