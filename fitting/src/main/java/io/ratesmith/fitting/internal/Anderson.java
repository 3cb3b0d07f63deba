package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Anderson's (1965) acceleration of x ← G(x): it mixes recent images so that their residuals cancel. */
final class Anderson {
    private static final int MEMORY = 10;

    private final List<double[]> images = new ArrayList<>();
    private final List<double[]> residuals = new ArrayList<>();
    private double smallest = Double.POSITIVE_INFINITY;

    /** The next point to try, given one point and its image. */
    double[] next(double[] point, double[] image) {
        double[] residual = Vectors.plus(image, -1, point);
        double size = Vectors.dot(residual, residual);
        if (size > 100 * smallest) {
            images.clear();
            residuals.clear();
        }
        smallest = images.isEmpty() ? size : Math.min(smallest, size);
        List<double[]> changes = residuals.stream()
                .map(earlier -> Vectors.plus(residual, -1, earlier))
                .toList();
        SymmetricMatrix gram = SymmetricMatrix.dense(changes.size());
        for (int i = 0; i < changes.size(); i++) {
            for (int j = 0; j <= i; j++) {
                gram.add(i, j, Vectors.dot(changes.get(i), changes.get(j)));
            }
        }
        double[] shares = Cholesky.dropping(gram, new BitSet(), 1e-12)
                .solve(changes.stream()
                        .mapToDouble(change -> Vectors.dot(change, residual))
                        .toArray());
        double[] move = new double[image.length];
        for (int i = 0; i < shares.length; i++) {
            Vectors.addTimes(move, 0, Vectors.plus(image, -1, images.get(i)), 0, move.length, shares[i]);
        }
        images.add(0, image);
        residuals.add(0, residual);
        if (images.size() > MEMORY) {
            images.remove(MEMORY);
            residuals.remove(MEMORY);
        }
        // The points are logarithms, so a jump of more than 1 is not to be trusted.
        return Vectors.plus(
                image, -1 / Math.max(1, Arrays.stream(move).map(Math::abs).max().orElse(0)), move);
    }
}
