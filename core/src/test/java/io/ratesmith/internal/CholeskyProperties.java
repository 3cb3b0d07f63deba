package io.ratesmith.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import java.util.Arrays;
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

    @Property(tries = 12, seed = "3")
    void solvesAndInvertsWideBordersWithTheSameBitsOnAnyThreads(
            @ForAll long seed,
            @ForAll @IntRange(max = 300) int banded,
            @ForAll @IntRange(max = 3) int reach,
            @ForAll @IntRange(min = 120, max = 330) int border) {
        SymmetricMatrix matrix = random(seed, banded + border, banded, reach);
        Cholesky factor = Cholesky.keeping(matrix, SumOfSquares.NONE, new BitSet());
        Cholesky threaded = Cholesky.keeping(matrix, SumOfSquares.NONE, new BitSet(), Workers.of(3));
        SymmetricMatrix inverse = factor.inverse();
        SymmetricMatrix whole = threaded.wholeInverse(Workers.of(3));
        assertThat(threaded.save()).isEqualTo(factor.save());
        assertThat(threaded.inverse(Workers.of(3)).rows()).isDeepEqualTo(inverse.rows());
        assertThat(factor.wholeInverse(Workers.of(1)).rows()).isDeepEqualTo(whole.rows());
        for (int i = 0; i < matrix.size(); i += 7) {
            double[] unit = new double[matrix.size()];
            unit[i] = 1;
            double[] column = new double[matrix.size()];
            whole.addColumn(i, 1, column);
            assertThat(matrix.times(column)).containsExactly(unit, within(1e-12));
            assertThat(factor.solve(unit)).containsExactly(column, within(1e-14));
            assertThat(inverse.rows()[i])
                    .containsExactly(Arrays.copyOfRange(column, matrix.first(i), i + 1), within(1e-14));
        }
    }

    @Property(tries = 10, seed = "4")
    void dropsHeldAndDependentColumnsOfAWideMatrix(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 149) int dependent,
            @ForAll @IntRange(min = 150, max = 199) int held) {
        Random random = new Random(seed);
        SymmetricMatrix gram = SymmetricMatrix.dense(200);
        for (int row = 0; row < 400; row++) {
            double[] values = random.doubles(200, -1, 1).toArray();
            values[dependent] = 1e6 * (values[0] - 2 * values[dependent - 1]);
            gram.addSquare(values, 1);
        }
        BitSet holding = new BitSet();
        holding.set(held);
        Cholesky factor = Cholesky.dropping(gram, holding, Cholesky.ALIASED);

        assertThat(factor.dropped().stream()).containsExactly(dependent, held);
        assertThat(factor.isIndefinite()).isFalse();
        assertThat(factor.nullDirection(dependent)[0]).isCloseTo(-1e6, within(1e-3));
        double[] shares = factor.inverse().diagonalOfProduct(gram);
        for (int j = 0; j < shares.length; j++) {
            assertThat(shares[j]).isCloseTo(j == dependent || j == held ? 0 : 1, within(1e-10));
        }
        gram.add(199, 1, 1e4);
        assertThat(Cholesky.dropping(gram, new BitSet(), Cholesky.ALIASED).isIndefinite())
                .isTrue();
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
