package io.ratesmith.credibility.internal;

import io.ratesmith.internal.matrices.Cholesky;
import java.util.ArrayList;
import java.util.List;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * Hachemeister's estimates at a given covariance T between the groups' true coefficients. A group's own estimate has the
 * precision W = (T + Σ)⁻¹ as a guide to the collective, which is their mean β by those precisions. The group gets
 * β + Z(β̂ - β), with Z = TW.
 */
final class Pooling {
    private final MatrixStore<Double> between;
    private final MatrixStore<Double> fullBetween;
    private final List<MatrixStore<Double>> precisions = new ArrayList<>();
    private final List<MatrixStore<Double>> weightedDistances = new ArrayList<>();
    private final MatrixStore<Double> collective;
    private final MatrixStore<Double> collectiveCovariance;
    private final double criterion;

    /** @param between T of the first coefficients; the others are the same in all groups */
    Pooling(List<Evidence> groups, MatrixStore<Double> between) {
        int size = groups.get(0).information().getRowDim();
        int varying = between.getRowDim();
        this.between = between;
        MatrixStore<Double> root = Matrices.identity(size)
                .limits(size, varying)
                .multiply(Matrices.spectral(between, value -> Math.sqrt(Math.max(0, value))));
        fullBetween = root.multiply(root.transpose());
        MatrixStore<Double> totalPrecision = Matrices.zeros(size, size);
        MatrixStore<Double> totalWeighted = Matrices.zeros(size, 1);
        List<MatrixStore<Double>> weighted = new ArrayList<>();
        double sum = 0;
        for (Evidence group : groups) {
            // Woodbury's identity, with T = FF′ and M = Σ⁻¹: W = M - MF(I + F′MF)⁻¹F′M. It inverts neither T nor M.
            MatrixStore<Double> crossed = group.information().multiply(root);
            Cholesky factor =
                    Matrices.cholesky(root.transpose().multiply(crossed).add(Matrices.identity(varying)));
            MatrixStore<Double> inverse = Matrices.of(factor.inverse());
            MatrixStore<Double> projected = root.transpose().multiply(group.weighted());
            MatrixStore<Double> solved = inverse.multiply(projected);
            MatrixStore<Double> precision = group.information().subtract(Matrices.transformed(inverse, crossed));
            MatrixStore<Double> weightedEstimate = group.weighted().subtract(crossed.multiply(solved));
            precisions.add(precision);
            weighted.add(weightedEstimate);
            totalPrecision = totalPrecision.add(precision);
            totalWeighted = totalWeighted.add(weightedEstimate);
            sum += factor.logDeterminant() - Matrices.inner(projected, solved);
        }
        Cholesky total = Matrices.cholesky(totalPrecision);
        collectiveCovariance = Matrices.of(total.inverse());
        collective = collectiveCovariance.multiply(totalWeighted);
        for (int group = 0; group < groups.size(); group++) {
            weightedDistances.add(
                    weighted.get(group).subtract(precisions.get(group).multiply(collective)));
        }
        criterion = sum + total.logDeterminant() - Matrices.inner(collective, totalWeighted);
    }

    /** T of the coefficients that vary. */
    MatrixStore<Double> between() {
        return between;
    }

    /** T of all coefficients. */
    MatrixStore<Double> fullBetween() {
        return fullBetween;
    }

    MatrixStore<Double> collective() {
        return collective;
    }

    MatrixStore<Double> collectiveCovariance() {
        return collectiveCovariance;
    }

    /** Minus twice the restricted log likelihood of T, but for a constant. */
    double criterion() {
        return criterion;
    }

    /** Z. */
    MatrixStore<Double> credibility(int group) {
        return fullBetween.multiply(precisions.get(group));
    }

    /** β + Z(β̂ - β). */
    MatrixStore<Double> estimate(int group) {
        return collective.add(fullBetween.multiply(weightedDistances.get(group)));
    }

    /** The mean squared error of that: (I - Z)T, and what the collective's error adds. */
    MatrixStore<Double> errorCovariance(int group) {
        MatrixStore<Double> rest = Matrices.identity(fullBetween.getRowDim()).subtract(credibility(group));
        return rest.multiply(fullBetween).add(Matrices.transformed(collectiveCovariance, rest));
    }

    /** The sum of the squares of W(β̂ - β), for the coefficients that vary. */
    MatrixStore<Double> observedScatter() {
        MatrixStore<Double> sum = Matrices.zeros(fullBetween.getRowDim(), fullBetween.getRowDim());
        for (MatrixStore<Double> distance : weightedDistances) {
            sum = sum.add(distance.multiply(distance.transpose()));
        }
        return Matrices.leading(sum, between.getRowDim());
    }

    /** What T leads one to expect of that sum. The criterion's gradient is the expected less the observed. */
    MatrixStore<Double> expectedScatter() {
        MatrixStore<Double> sum = Matrices.zeros(fullBetween.getRowDim(), fullBetween.getRowDim());
        for (MatrixStore<Double> precision : precisions) {
            sum = sum.add(precision.subtract(Matrices.transformed(collectiveCovariance, precision)));
        }
        return Matrices.leading(sum, between.getRowDim());
    }

    /** The effective number of coefficients of all groups together. */
    double degreesOfFreedom() {
        return fullBetween.getRowDim() + Matrices.inner(between, expectedScatter());
    }
}
