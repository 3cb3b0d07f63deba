package io.ratesmith.gam.internal;

import java.util.Arrays;

/**
 * What has its own smoothness and its own test: a smooth term, or one level of a smooth with {@code by}.
 *
 * @param term the smooth's position in the predictor
 * @param copy the level of {@code by}, or 0
 * @param start the position of its first coefficient
 */
record Curve(Smooth smooth, int term, int copy, int start) {
    String name() {
        return smooth.nameOf(copy);
    }

    int width() {
        return smooth.shape().width();
    }

    boolean isRandom() {
        return smooth.shape() instanceof RandomBasis;
    }

    /** This curve's part of a value per line of the smooth's rate table. */
    double[] ownLevels(double[] ofSmooth) {
        return Arrays.copyOfRange(ofSmooth, copy * smooth.levelsPerCopy(), (copy + 1) * smooth.levelsPerCopy());
    }
}
