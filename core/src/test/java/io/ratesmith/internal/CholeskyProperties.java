package io.ratesmith.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CholeskyProperties {
    private static SymmetricMatrix random(long seed, int size, int banded, int reach) {
        Random random = new Random(seed);
        SymmetricMatrix matrix = SymmetricMatrix.bordered(size, banded, reach);
        for (int i = 0; i < size; i++) {
            for (int j = matrix.first(i); j < i; j++) {
                matrix.add(i, j, random.nextDouble() - 0.5);
            }
            matrix.add(i, i, size);
        }
        return matrix;
    }

    @Property(tries = 60, seed = "1")
    void solvesAndInverts(
            @ForAll long seed,
            @ForAll @IntRange(max = 12) int banded,
            @ForAll @IntRange(max = 3) int reach,
            @ForAll @IntRange(min = 1, max = 11) int border) {
        SymmetricMatrix matrix = random(seed, banded + border, banded, reach);
        Cholesky factor = Cholesky.dropping(matrix, new BitSet(), 1e-10);
        SymmetricMatrix inverse = factor.inverse();
        for (int i = 0; i < matrix.size(); i++) {
            double[] unit = new double[matrix.size()];
            unit[i] = 1;
            double[] column = factor.solve(unit);
            assertThat(matrix.times(column)).containsExactly(unit, within(1e-12));
            for (int j = matrix.first(i); j <= i; j++) {
                assertThat(inverse.get(i, j)).isCloseTo(column[j], within(1e-12));
            }
        }
    }

    @Property(tries = 30, seed = "2")
    void dropsTheLaterOfDependentColumnsAtAnyScale(
            @ForAll long seed, @ForAll @IntRange(min = -9, max = 9) int exponent) {
        Random random = new Random(seed);
        SymmetricMatrix gram = SymmetricMatrix.dense(4);
        for (int row = 0; row < 50; row++) {
            double x = random.nextGaussian();
            double[] values = {1, x * Math.pow(10, exponent), 3 - 2 * x, random.nextGaussian()};
            for (int i = 0; i < 4; i++) {
                for (int j = 0; j <= i; j++) {
                    gram.add(i, j, values[i] * values[j]);
                }
            }
        }
        assertThat(Cholesky.dropping(gram, new BitSet(), 1e-11).dropped().stream())
                .containsExactly(2);
    }
}
