package io.ratesmith.fitting;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * What one model adds to the variance of each class's rate, and how fast that falls as the class grows. Precisions add:
 * with Δ more exposure in the class, a variance v becomes 1/(1/v + Δ/u). That is the Sherman-Morrison update of x′Σx. In
 * a class of unlike policies the variance falls at least that fast.
 *
 * @param variances v, from the error of the model's estimates
 * @param ofExperience u, the same variance if the model had nothing but one unit of the class's exposure to go by
 */
record ErrorSource(double[] variances, double[] ofExperience) {
    private static final BrentSolver SOLVER = new BrentSolver(1e-12, 0, 0);

    /** For each row, the variance of a rate that is estimated from one unit of volume, in policies as long as this one. */
    static double[] ofOneUnit(MeanModel model, Table policies, double[] rates, double[] exposures, Scoring scoring) {
        ModelSpec spec = model.provenance().spec();
        boolean isOffset = spec.option("exposure").isPresent()
                && model.distribution().exposureRule() != Distribution.ExposureRule.KEY_RATIO;
        double[] variances = new double[rates.length];
        if (isOffset && spec.volumes().size() > 1) {
            // A row's size is then a product of two columns, and its exposure alone does not say what it brings.
            Arrays.fill(variances, Double.NaN);
            return variances;
        }
        List<RowFamily> families = model.rowFamilies(policies, scoring);
        Link link = model.link();
        for (int row = 0; row < rates.length; row++) {
            RowFamily family = families.get(row);
            if (Double.isNaN(rates[row])) {
                variances[row] = Double.NaN;
            } else if (isOffset && exposures[row] > 0) {
                double ofUnit = link.predictor(rates[row]);
                double ofRow = ofUnit + Math.log(exposures[row]);
                double slopes = link.slope(ofUnit) / link.slope(ofRow);
                double ofResponse = family.dispersion() * family.distribution().variance(link.mean(ofRow));
                variances[row] = exposures[row] * slopes * slopes * ofResponse;
            } else {
                variances[row] = family.dispersion() * family.distribution().variance(rates[row]);
            }
        }
        return variances;
    }

    /** The exposure that one class must gain for the variance of its rate to fall to a target; NaN if that is not known. */
    static double exposureToReach(List<ErrorSource> sources, int index, double target) {
        DoubleUnaryOperator excess = added -> sources.stream()
                        .mapToDouble(source -> source.varianceAfter(index, added))
                        .sum()
                - target;
        // The new exposure alone gets there at Σu/target, so twice that is safely beyond the root.
        double ample = 2
                * sources.stream()
                        .mapToDouble(source -> source.ofExperience[index])
                        .sum()
                / target;
        double atPresent = excess.applyAsDouble(0);
        if (Double.isNaN(atPresent) || !Double.isFinite(ample) || ample == 0) {
            return Double.NaN;
        }
        return atPresent <= 0 ? 0 : SOLVER.findRoot(excess, 0, ample);
    }

    private double varianceAfter(int index, double added) {
        return added == 0 ? variances[index] : 1 / (1 / variances[index] + added / ofExperience[index]);
    }

    /** As a part of classes in which these shares of the exposure have the cover, and with the rates times a factor. */
    ErrorSource within(double[] covered, double factor) {
        double[] ofPart = new double[covered.length];
        double[] ofPartsExperience = new double[covered.length];
        for (int index = 0; index < covered.length; index++) {
            if (covered[index] > 0) {
                double weight = covered[index] * factor;
                ofPart[index] = weight * weight * variances[index];
                ofPartsExperience[index] = weight * weight * ofExperience[index] / covered[index];
            }
        }
        return new ErrorSource(ofPart, ofPartsExperience);
    }
}
