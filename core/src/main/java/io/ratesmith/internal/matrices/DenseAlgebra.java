package io.ratesmith.internal.matrices;

import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.RawStore;

/** The small dense decompositions, by ojAlgo, which a module that calls them must depend on. */
public final class DenseAlgebra {
    static {
        Ojalgo.silence();
    }

    private DenseAlgebra() {}

    /** The eigenvalues of a symmetric matrix, falling, with a unit vector for each. */
    public static Eigen eigen(double[][] symmetric) {
        double scale = Math.max(
                Double.MIN_NORMAL,
                Stream.of(symmetric)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .max()
                        .orElse(1));
        RawStore matrix = RawStore.wrap(
                Stream.of(symmetric).map(row -> Vectors.times(row, 1 / scale)).toArray(double[][]::new));
        Eigenvalue<Double> decomposition = Eigenvalue.R064.make(matrix, true);
        decomposition.decompose(matrix);
        MatrixStore<Double> values = decomposition.getD();
        double[][] vectors = decomposition.getV().transpose().toRawCopy2D();
        List<Integer> order = IntStream.range(0, symmetric.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values.doubleValue(i, i)))
                .toList();
        return new Eigen(
                order.stream()
                        .mapToDouble(i -> scale * values.doubleValue(i, i))
                        .toArray(),
                order.stream().map(i -> vectors[i]).toArray(double[][]::new));
    }

    public static double[][] inverse(double[][] square) {
        RawStore matrix = RawStore.wrap(square);
        LU<Double> decomposition = LU.R064.make(matrix);
        decomposition.decompose(matrix);
        return decomposition.getInverse().toRawCopy2D();
    }

    /** The eigenvalues of a symmetric matrix, with their eigenvectors. */
    public record Eigen(double[] values, double[][] vectors) {}
}
