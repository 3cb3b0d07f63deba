package io.ratesmith.pricing.internal.checks;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.OrdinalModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.FitChecksResult.Frequency;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The grade of each row of a table, and the probabilities that an ordinal model gives it. */
public final class GradeLaws {
    private final List<Double> grades;
    private final double[][] probabilities;
    private final double[] weights;
    private final int[] gradeOfRow;
    private final int[] usable;

    /** Scores the rows, which must hold the response. */
    public GradeLaws(OrdinalModel model, Table table, Scoring scoring) {
        ModelSpec spec = model.provenance().spec();
        Column responses = spec.formula().response().numbers(table);
        this.grades = model.grades();
        this.probabilities = model.probabilities(table, scoring);
        this.weights = Frame.knownVolumes(spec.volume(), table);
        // Adding 0 turns -0 into 0, which a list tells apart.
        this.gradeOfRow = IntStream.range(0, table.rowCount())
                .map(row -> grades.indexOf(responses.number(row) + 0.0))
                .toArray();
        this.usable = IntStream.range(0, table.rowCount())
                .filter(row -> weights[row] > 0 && !Double.isNaN(responses.number(row) + probabilities[0][row]))
                .toArray();
        int[] unseen = IntStream.of(usable).filter(row -> gradeOfRow[row] < 0).toArray();
        if (unseen.length > 0) {
            throw new InputException(
                    Reason.UNSEEN_LEVEL,
                    table.at(unseen, responses.name()),
                    "the model has no grade " + responses.text(unseen[0]) + ", only "
                            + Words.list(grades.stream().map(Numerals::exact).toList()),
                    "Correct it, or leave such rows out with `where`");
        }
    }

    /** The rows of each grade, as observed and as expected. A row counts as its weight. */
    public List<Frequency> frequencies() {
        List<Frequency> lines = new ArrayList<>();
        for (int grade = 0; grade < grades.size(); grade++) {
            double observed = 0;
            double expected = 0;
            for (int row : usable) {
                observed += gradeOfRow[row] == grade ? weights[row] : 0;
                expected += weights[row] * probabilities[grade][row];
            }
            lines.add(new Frequency(Numerals.exact(grades.get(grade)), observed, expected));
        }
        return List.copyOf(lines);
    }

    /** Whether a row stands for more or less than one observation. */
    public boolean isWeighted() {
        return IntStream.of(usable).anyMatch(row -> weights[row] != 1);
    }

    /** A randomised quantile residual for each row; NaN for one that cannot be scored. */
    public double[] quantileResiduals(long seed) {
        return QuantileResiduals.of(gradeOfRow.length, usable, this::standing, seed);
    }

    private Standing standing(int row) {
        double below = 0;
        double above = 0;
        for (int grade = 0; grade < grades.size(); grade++) {
            below += grade < gradeOfRow[row] ? probabilities[grade][row] : 0;
            above += grade > gradeOfRow[row] ? probabilities[grade][row] : 0;
        }
        return new Standing(below, probabilities[gradeOfRow[row]][row], above);
    }
}
