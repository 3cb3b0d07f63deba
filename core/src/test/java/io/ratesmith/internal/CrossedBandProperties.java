package io.ratesmith.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.CrossTable;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Two crossed factors in one band, against the plain factor of the same matrix held dense. */
class CrossedBandProperties {
    private static final int FIRST = 270;
    private static final int BAND = FIRST + 60;
    private static final int SIZE = BAND + 5;
    private static final int ALIASED = SIZE - 1;

    // The border is an intercept, a number, a trait of each factor, and a column that those explain.
    private static SymmetricMatrix information(long seed, boolean nested) {
        Random random = new Random(seed);
        SymmetricMatrix dense = SymmetricMatrix.dense(SIZE);
        for (int row = 0; row < 3000; row++) {
            int first = (int) (FIRST * Math.pow(random.nextDouble(), 2));
            int second = FIRST + (nested ? first % (BAND - FIRST) : random.nextInt(BAND - FIRST - 1));
            double number = random.nextGaussian();
            int[] columns = {first, second, BAND, BAND + 1, BAND + 2, BAND + 3, ALIASED};
            double[] values = {1, 1, 1, number, first % 7, second % 3, 2 - number + first % 7};
            double weight = random.nextDouble();
            for (int i = 0; i < columns.length; i++) {
                for (int j = 0; j <= i; j++) {
                    dense.add(columns[i], columns[j], weight * values[i] * values[j]);
                }
            }
        }
        return dense;
    }

    private static SymmetricMatrix crossed(SymmetricMatrix dense) {
        SymmetricMatrix bordered = SymmetricMatrix.bordered(SIZE, BAND, 0);
        for (int row = 0; row < SIZE; row++) {
            for (int column = bordered.first(row); column <= row; column++) {
                bordered.add(row, column, dense.get(row, column));
            }
        }
        int[] starts = new int[BAND + 1];
        int[] partners = new int[BAND * BAND];
        double[] values = new double[partners.length];
        int cell = 0;
        for (int level = 0; level < BAND; level++) {
            for (int partner = 0; partner < BAND; partner++) {
                if (partner != level && dense.get(level, partner) != 0) {
                    partners[cell] = partner;
                    values[cell++] = dense.get(level, partner);
                }
            }
            starts[level + 1] = cell;
        }
        return bordered.crossedBy(
                new CrossTable(FIRST, starts, Arrays.copyOf(partners, cell), Arrays.copyOf(values, cell)));
    }

    private static SumOfSquares penalty(double first, double second) {
        return SumOfSquares.diagonal(IntStream.range(0, BAND)
                .mapToDouble(level -> level < FIRST ? first : second)
                .toArray());
    }

    private static Cholesky factor(SymmetricMatrix matrix, SumOfSquares penalty) {
        return Cholesky.dropping(matrix, penalty, new BitSet(), Cholesky.ALIASED);
    }

    @Property(tries = 12, seed = "1")
    void solutionsAliasesAndTheBordersCovarianceAreExact(
            @ForAll long seed, @ForAll boolean nested, @ForAll @IntRange(min = -2, max = 3) int exponent) {
        SymmetricMatrix dense = information(seed, nested);
        SymmetricMatrix sparse = crossed(dense);
        SumOfSquares penalty = penalty(Math.pow(10, exponent), 5);
        Cholesky plain = factor(dense, penalty);
        Cholesky factor = factor(sparse, penalty);
        double[] x = new Random(seed).doubles(SIZE, -1, 1).toArray();
        double[] b = dense.times(x);

        assertThat(sparse.times(x)).containsExactly(b, within(1e-9));
        assertThat(factor.dropped().stream()).containsExactly(ALIASED);
        assertThat(factor.solve(b)).containsExactly(plain.solve(b), within(1e-6));
        assertThat(factor.nullDirection(ALIASED)).containsExactly(plain.nullDirection(ALIASED), within(1e-7));
        SymmetricMatrix inverse = factor.inverse();
        SymmetricMatrix exact = plain.inverse();
        for (int row = BAND; row < SIZE; row++) {
            assertThat(inverse.rows()[row]).containsExactly(exact.rows()[row], within(1e-7));
        }
        Cholesky threaded = Cholesky.dropping(sparse, penalty, new BitSet(), Cholesky.ALIASED, Workers.of(3));
        assertThat(threaded.solve(b)).containsExactly(factor.solve(b));
    }

    @Property(tries = 8, seed = "2")
    void nestedFactorsHaveExactVariancesAndDeterminant(
            @ForAll long seed, @ForAll @IntRange(min = -2, max = 3) int exponent) {
        SymmetricMatrix dense = information(seed, true);
        SymmetricMatrix sparse = crossed(dense);
        SumOfSquares penalty = penalty(Math.pow(10, exponent), 5);
        Cholesky plain = factor(dense, penalty);
        Cholesky factor = factor(sparse, penalty);

        assertThat(factor.logDeterminant()).isCloseTo(plain.logDeterminant(), within(1e-7));
        assertThat(factor.inverse().diagonal()).containsExactly(plain.inverse().diagonal(), within(1e-7));
        assertThat(factor.shares(factor.inverse(), sparse))
                .containsExactly(plain.inverse().diagonalOfProduct(dense), within(1e-7));
    }

    // The loop through all levels holds one direction: a constant that moves from one factor to the other.
    @Property(tries = 8, seed = "3")
    void crossedFactorsMissAboutOneDegreeOfFreedomAndKeepTheSlopeOfTheirDeterminant(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 40) int lambda) {
        SymmetricMatrix dense = information(seed, false);
        SymmetricMatrix sparse = crossed(dense);
        Cholesky factor = factor(sparse, penalty(lambda, 5));
        double exact = Vectors.sum(factor(dense, penalty(lambda, 5)).inverse().diagonalOfProduct(dense));
        double slope = (factor(sparse, penalty(lambda + 1e-3, 5)).logDeterminant()
                        - factor(sparse, penalty(lambda - 1e-3, 5)).logDeterminant())
                / 2e-3;

        assertThat(Vectors.sum(factor.shares(factor.inverse(), sparse))).isCloseTo(exact, within(1.5));
        assertThat(penalty(1, 0).trace(factor.inverse())).isCloseTo(slope, within(1e-4));
    }

    // Under a huge penalty this trace is just short of the number of levels, and REML's curvature is what it lacks.
    @Property(tries = 4, seed = "4")
    void theSandwichKeepsItsDigitsUnderAHugePenalty(@ForAll long seed) {
        SymmetricMatrix dense = information(seed, true);
        SumOfSquares huge = penalty(1e6, 0);
        SumOfSquares both = penalty(1e6, 5);
        SymmetricMatrix inverse =
                factor(dense.select(IntStream.range(0, BAND).toArray()), both).inverse();
        double[] diagonal = huge.times(Vectors.filled(BAND, 1));
        double[] sandwich =
                factor(crossed(dense), both).crossedBand().orElseThrow().sandwich(diagonal);

        assertThat(Vectors.dot(sandwich, diagonal)).isCloseTo(huge.trace(inverse, huge), within(1e-6));
    }

    @Example
    void negativeCurvatureInTheBandIsFound() {
        SymmetricMatrix dense = information(1, false);
        dense.add(0, FIRST, 1000);

        assertThat(factor(crossed(dense), penalty(1, 1)).isIndefinite()).isTrue();
    }
}
