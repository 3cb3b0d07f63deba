package io.ratesmith.pricing.internal.price;

import java.util.List;

/** A policy's loss over a unit of exposure, as the premium principles read it. */
public interface Loss {
    double mean();

    double variance();

    /** log E[exp(tS)]; infinite where that does not exist. */
    double cumulant(double t);

    /** The derivative of the cumulant, which is the Esscher premium. */
    double tiltedMean(double t);

    double valueAtRisk(double level);

    double conditionalValueAtRisk(double level);

    /** The sum of independent losses. */
    static Loss sum(List<YearlyLoss> perils) {
        return perils.size() == 1 ? perils.get(0) : new SumOfLosses(perils);
    }
}
