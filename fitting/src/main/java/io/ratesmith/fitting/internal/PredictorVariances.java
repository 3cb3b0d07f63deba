package io.ratesmith.fitting.internal;

import io.ratesmith.design.Design;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The variances of the linear predictors of a table's rows, and of weighted sums of them. A level that a rated term has
 * not seen has the variance τ², and is independent of all that was estimated.
 */
final class PredictorVariances {
    private final Wald wald;
    private final JointLayout layout;
    private final Design design;
    private final Table table;

    PredictorVariances(Wald wald, Design design, Table table) {
        this.wald = wald;
        this.layout = wald.layout();
        this.design = design;
        this.table = table;
    }

    double[] ofRows() {
        double[] variances = wald.variances(design);
        for (int term : layout.ratedTerms()) {
            double between = layout.rated(term).betweenVariance();
            int[] levels = design.levels(term);
            for (int row = 0; row < levels.length; row++) {
                variances[row] += levels[row] < 0 ? between : 0;
            }
        }
        return variances;
    }

    /** For each group of rows, the variance of Σ weight × predictor. */
    double[] ofSums(double[] weights, Codes groups) {
        double[] variances = groups.count() == 1 ? new double[] {ofTotal(weights)} : ofGroups(weights, groups);
        for (int term : layout.ratedTerms()) {
            addUnseen(term, weights, groups, variances);
        }
        return variances;
    }

    private double ofTotal(double[] weights) {
        double[] contrast = Arrays.copyOf(design.transposeTimes(weights), layout.size());
        for (int term : layout.ratedTerms()) {
            double[] sums = design.sumsByLevel(term, layout.levels(term), weights);
            System.arraycopy(sums, 0, contrast, layout.position(term, 0), sums.length);
        }
        return wald.variance(SparseVector.of(contrast, 0, contrast.length));
    }

    // Where a group's rows are all alike, one of them stands for it. There may be as many such groups as rows.
    private double[] ofGroups(double[] weights, Codes groups) {
        int[] examples = groups.firstRows();
        boolean[] mixed = mixed(groups, examples);
        double[] totals = groups.sums(weights);
        int[] alike = IntStream.range(0, examples.length)
                .filter(group -> !mixed[group] && examples[group] >= 0)
                .toArray();
        double[] ofExamples = wald.variances(
                design.select(Arrays.stream(alike).map(group -> examples[group]).toArray()));
        double[] variances = new double[groups.count()];
        for (int i = 0; i < alike.length; i++) {
            variances[alike[i]] = totals[alike[i]] * totals[alike[i]] * ofExamples[i];
        }
        if (alike.length < groups.count()) {
            int[] mixedGroups = Arrays.stream(groups.ofRow())
                    .map(group -> mixed[group] ? group : -1)
                    .toArray();
            JointRows.of(layout, design, 0)
                    .sumByGroup(new Codes(mixedGroups, groups.count()), weights, layout.ratedTerms(), (group, sum) -> {
                        if (mixed[group]) {
                            variances[group] = wald.variance(sum);
                        }
                    });
        }
        return variances;
    }

    private boolean[] mixed(Codes groups, int[] examples) {
        boolean[] mixed = new boolean[groups.count()];
        for (Codes term : design.codes()) {
            int[] codes = term.ofRow();
            for (int row = 0; row < codes.length; row++) {
                int group = groups.ofRow()[row];
                mixed[group] |= codes[row] != codes[examples[group]];
            }
        }
        return mixed;
    }

    // Rows of the same unseen level share one effect.
    private void addUnseen(int term, double[] weights, Codes groups, double[] variances) {
        int[] levels = design.levels(term);
        int[] rows =
                IntStream.range(0, levels.length).filter(row -> levels[row] < 0).toArray();
        if (rows.length == 0) {
            return;
        }
        RatedTerm rated = layout.rated(term);
        Codes labels =
                rated.inputs().get(0).expression().evaluate(table).asLevels().codes();
        Codes effects = Codes.joint(List.of(groups.select(rows), labels.select(rows)), rows.length);
        double[] sums = effects.sums(Vectors.select(weights, rows));
        int[] examples = effects.firstRows();
        for (int effect = 0; effect < sums.length; effect++) {
            variances[groups.ofRow()[rows[examples[effect]]]] += sums[effect] * sums[effect] * rated.betweenVariance();
        }
    }
}
