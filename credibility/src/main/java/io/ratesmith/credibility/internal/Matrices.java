package io.ratesmith.credibility.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.matrices.DenseAlgebra;
import io.ratesmith.internal.matrices.Ojalgo;
import io.ratesmith.internal.numbers.Vectors;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;

/** Small dense matrices as ojAlgo's, with the kernel's decompositions. A vector is a matrix of one column. */
final class Matrices {
    static {
        Ojalgo.silence();
    }

    private Matrices() {}

    static MatrixStore<Double> of(double[][] rows) {
        return R064Store.FACTORY.copy(RawStore.wrap(rows));
    }

    static MatrixStore<Double> of(SymmetricMatrix symmetric) {
        R064Store matrix = R064Store.FACTORY.make(symmetric.size(), symmetric.size());
        for (int row = 0; row < symmetric.size(); row++) {
            for (int column = 0; column < symmetric.size(); column++) {
                matrix.set(row, column, symmetric.get(row, column));
            }
        }
        return matrix;
    }

    static MatrixStore<Double> column(double[] values) {
        return R064Store.FACTORY.column(values);
    }

    static MatrixStore<Double> zeros(int rows, int columns) {
        return R064Store.FACTORY.make(rows, columns);
    }

    static MatrixStore<Double> identity(int size) {
        return R064Store.FACTORY.makeEye(size, size);
    }

    /** The sum of the products of like elements: tr(A′B). */
    static double inner(MatrixStore<Double> first, MatrixStore<Double> second) {
        return Vectors.dot(first.toRawCopy1D(), second.toRawCopy1D());
    }

    /** The first rows, and as many columns. */
    static MatrixStore<Double> leading(MatrixStore<Double> matrix, int size) {
        return R064Store.FACTORY.copy(matrix.limits(size, size));
    }

    /** BAB′. */
    static MatrixStore<Double> transformed(MatrixStore<Double> matrix, MatrixStore<Double> by) {
        return by.multiply(matrix).multiply(by.transpose());
    }

    /** The factor of a symmetric matrix, without each column that the earlier ones explain. */
    static Cholesky cholesky(MatrixStore<Double> symmetric) {
        SymmetricMatrix lower = SymmetricMatrix.dense(symmetric.getRowDim());
        for (int row = 0; row < lower.size(); row++) {
            for (int column = 0; column <= row; column++) {
                lower.add(row, column, symmetric.doubleValue(row, column));
            }
        }
        return Cholesky.dropping(lower, new BitSet(), Cholesky.ALIASED);
    }

    /** The symmetric matrix with the same eigenvectors, and a function of the eigenvalues. */
    static MatrixStore<Double> spectral(MatrixStore<Double> symmetric, DoubleUnaryOperator ofEigenvalue) {
        DenseAlgebra.Eigen eigen = DenseAlgebra.eigen(
                symmetric.add(symmetric.transpose()).divide(2.0).toRawCopy2D());
        double[][] scaled = IntStream.range(0, eigen.values().length)
                .mapToObj(i -> Vectors.times(eigen.vectors()[i], ofEigenvalue.applyAsDouble(eigen.values()[i])))
                .toArray(double[][]::new);
        return of(eigen.vectors()).transpose().multiply(of(scaled));
    }
}
