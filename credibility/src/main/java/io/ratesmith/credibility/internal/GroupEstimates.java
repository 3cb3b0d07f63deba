package io.ratesmith.credibility.internal;

import io.ratesmith.fitting.Overdispersion;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.matrices.DenseAlgebra;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ojalgo.matrix.store.MatrixStore;

/** The settled estimates of a {@link GroupedGlm}, for the coefficients as results show them, in the formula's order. */
public final class GroupEstimates {
    // A direction in which no group has more credibility than this is one in which T is 0.
    private static final double NO_CREDIBILITY = 1e-7;

    // A coefficient that moves less than this along a direction that the group's rows cannot see is its own to
    // estimate.
    private static final double UNMOVED = 1e-6;

    private final Coordinates coordinates;
    private final MatrixStore<Double> toShown;
    private final MatrixStore<Double> fromShown;
    private final List<String> names;
    private final List<GroupRows> groups;
    private final List<Evidence> evidence;
    private final Pooling pooling;
    private final Residuals residuals;

    GroupEstimates(
            Coordinates coordinates,
            MatrixStore<Double> toCoefficients,
            List<String> names,
            List<GroupRows> groups,
            List<Evidence> evidence,
            Pooling pooling,
            Residuals residuals) {
        this.coordinates = coordinates;
        this.toShown =
                Matrices.of(toCoefficients.rows(coordinates.formulaOrder()).toRawCopy2D());
        this.fromShown = Matrices.of(DenseAlgebra.inverse(toShown.toRawCopy2D()));
        this.names = List.copyOf(names);
        this.groups = groups;
        this.evidence = evidence;
        this.pooling = pooling;
        this.residuals = residuals;
    }

    /** The model's own coefficients. */
    public List<Coefficient> pooled() {
        return Arrays.stream(coordinates.formulaOrder())
                .mapToObj(coordinates.coefficients()::get)
                .toList();
    }

    /** The names of the groups, in the order in which they first occur. */
    public List<String> names() {
        return names;
    }

    /** How many coefficients vary by group. */
    public int varying() {
        return coordinates.varying();
    }

    /** What is left within the groups. */
    public Residuals residuals() {
        return residuals;
    }

    /** Whether the rows vary around their groups' estimates much more than a family without a dispersion allows. */
    public boolean isOverdispersed(MeanModel model) {
        if (model.distribution().hasDispersion() || !Overdispersion.isLarge(residuals.pearson(), residuals.freedom())) {
            return false;
        }
        return !Overdispersion.isOfCounts(model)
                || !Overdispersion.looksPoisson(joined(GroupRows::observedTotals), joined(GroupRows::expectedTotals));
    }

    private double[] joined(Function<GroupRows, double[]> ofGroup) {
        return groups.stream().map(ofGroup).flatMapToDouble(Arrays::stream).toArray();
    }

    /** β. */
    public double[] collective() {
        return shown(pooling.collective());
    }

    /** Its standard errors. */
    public double[] collectiveErrors() {
        return errors(pooling.collectiveCovariance());
    }

    /** T. */
    public double[][] between() {
        return Matrices.transformed(pooling.fullBetween(), toShown).toRawCopy2D();
    }

    /** The number of independent directions in which the groups differ. */
    public int betweenRank() {
        return (int) Arrays.stream(
                        DenseAlgebra.eigen(pooling.between().toRawCopy2D()).values())
                .filter(value -> value > NO_CREDIBILITY)
                .count();
    }

    /** A group's Z. */
    public double[][] credibility(int group) {
        return toShown.multiply(pooling.credibility(group)).multiply(fromShown).toRawCopy2D();
    }

    /** A group's credibility estimates. */
    public double[] estimates(int group) {
        return shown(pooling.estimate(group));
    }

    /** Their root mean squared errors. */
    public double[] estimateErrors(int group) {
        return errors(pooling.errorCovariance(group));
    }

    /** A group's β̂; NaN for a coefficient that its rows cannot estimate. */
    public double[] own(int group) {
        Evidence own = evidence.get(group);
        MatrixStore<Double> information = own.information();
        double size = Matrices.inner(information, Matrices.identity(coordinates.size()));
        double unseen = Cholesky.ALIASED * size;
        double[] values = shown(Matrices.spectral(information, value -> value > unseen ? 1 / value : 0)
                .multiply(own.weighted()));
        double[] freedom = errors(Matrices.spectral(information, value -> value > unseen ? 0 : 1));
        double[] scale = errors(Matrices.identity(coordinates.size()));
        Arrays.setAll(values, index -> freedom[index] > UNMOVED * scale[index] ? Double.NaN : values[index]);
        return values;
    }

    /** A group's exposure, weights or trials. */
    public double volume(int group) {
        return groups.get(group).volume();
    }

    /** Its response per unit of that. */
    public double observedMean(int group) {
        return Vectors.sum(groups.get(group).observedTotals()) / volume(group);
    }

    /** The same as its credibility estimates expect it. */
    public double expectedMean(int group) {
        return Vectors.sum(groups.get(group).expectedTotals()) / volume(group);
    }

    private double[] shown(MatrixStore<Double> point) {
        double[] pooled = pooled().stream().mapToDouble(Coefficient::estimate).toArray();
        return Vectors.plus(pooled, 1, toShown.multiply(point).toRawCopy1D());
    }

    private double[] errors(MatrixStore<Double> covariance) {
        MatrixStore<Double> shown = Matrices.transformed(covariance, toShown);
        return IntStream.range(0, coordinates.size())
                .mapToDouble(index -> Math.sqrt(Math.max(0, shown.doubleValue(index, index))))
                .toArray();
    }

    /**
     * The scatter of the rows around their groups' estimates.
     *
     * @param freedom the rows less the effective number of coefficients
     * @param dispersion φ, as the estimates use it
     * @param pearson Pearson's estimate of it
     */
    public record Residuals(int rows, double freedom, double dispersion, double pearson) {}
}
