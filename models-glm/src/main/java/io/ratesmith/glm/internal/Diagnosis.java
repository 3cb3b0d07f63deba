package io.ratesmith.glm.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Vectors;
import io.ratesmith.internal.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Names what is doubtful about a fit, in the user's terms. */
final class Diagnosis {
    // One more Newton step moves a mean at a true optimum by about 1e-10 of its residual.
    private static final double STILL_MOVING = 0.05;
    private static final double AT_REST = 1e-6;

    private final Estimation estimation;
    private final Optimum optimum;
    private final Cells cells;
    private final Predictor predictor;
    private final Range support;
    private final Notices notices;

    Diagnosis(Estimation estimation, Optimum optimum) {
        this.estimation = estimation;
        this.optimum = optimum;
        this.cells = estimation.cells();
        this.predictor = estimation.frame().predictor();
        Range allowed = optimum.family().distribution().support();
        // Under the log link a mean can run to 0 even where the family allows less.
        this.support = optimum.family().link().isMultiplicative() && allowed.lower() < 0 ? Range.NON_NEGATIVE : allowed;
        this.notices = estimation.request().notices();
    }

    /** Blames the link where it can produce means that the family does not allow. */
    static ConvergenceException explain(ConvergenceException failure, Family family) {
        return canLeaveRange(family) ? leftRange(family) : failure;
    }

    private static boolean canLeaveRange(Family family) {
        Range valid = family.distribution().means();
        return !DoubleStream.of(-3, 3)
                .allMatch(predictor -> valid.isInside(family.link().mean(predictor)));
    }

    private static ConvergenceException leftRange(Family family) {
        return new ConvergenceException(
                "the " + family.linkName() + " link leads some means out of the valid range of the "
                        + family.distribution().name() + " family",
                "Use the " + family.distribution().defaultLink() + " link, or merge the levels that have no claims");
    }

    void report(double[] nextStep, FitStatistics statistics) {
        reportFractionalCounts();
        reportExposureTwice();
        predictor.reportAliased(estimation.aliased(), cells.design(), notices);
        reportRunaways(nextStep);
        if (estimation.frame().response().entryCount() == 1 && statistics.nullDeviance() < 1e-12) {
            notices.warn("The response is constant, so no term can explain anything.");
        }
        if (Double.isNaN(statistics.dispersion())) {
            notices.warn(
                    "There are as many coefficients as rows, so the dispersion and the standard errors are unknown.");
        }
    }

    private void reportFractionalCounts() {
        Distribution distribution = optimum.family().distribution();
        if (distribution.isCount()) {
            Frame frame = estimation.frame();
            estimation
                    .rows()
                    .fractionalCount()
                    .ifPresent(
                            row -> notices.warn(
                                    frame.rows().place(row, frame.response().name()) + ": "
                                            + frame.response().text(row)
                                            + " does not come to a whole count, as the " + distribution.name()
                                            + " family expects. The estimates hold, but their errors and the likelihood may not."));
        }
    }

    private void reportExposureTwice() {
        for (Term term : predictor.terms()) {
            for (Expression volume : estimation.request().spec().volumes()) {
                if (term.coefficientNames().isEmpty()
                        && term.inputs().stream()
                                .anyMatch(input -> input.expression().columns().contains(volume.label()))) {
                    notices.warn(term.name() + " counts " + volume.label()
                            + " a second time, since it is also the model's volume. Take the offset out.");
                }
            }
        }
    }

    // Where the likelihood has no maximum, further steps keep pushing some means to the edge of their range.
    private void reportRunaways(double[] nextStep) {
        if (!support.lowerIncluded() && !support.upperIncluded()) {
            return;
        }
        double[] changes = cells.design().times(nextStep);
        double atRest = canLeaveRange(optimum.family()) ? 0 : AT_REST;
        if (Vectors.dot(changes, changes) < atRest * atRest) {
            return;
        }
        double[] predictors = cells.predictors(optimum.coefficients());
        Link link = optimum.family().link();
        BitSet running = new BitSet();
        for (int cell = 0; cell < changes.length; cell++) {
            double y = cells.y()[cell];
            if (Math.abs(changes[cell]) > atRest && !support.isInside(y)) {
                double move = Math.abs(link.slope(predictors[cell]) * changes[cell]);
                running.set(cell, move > STILL_MOVING * Math.abs(y - link.mean(predictors[cell])));
            }
        }
        // Under such a link the edge is reached at finite coefficients, where the score equations do not hold.
        if (canLeaveRange(optimum.family()) && running.stream().anyMatch(cell -> Math.abs(predictors[cell]) < 1)) {
            throw leftRange(optimum.family());
        }
        for (int term = 0; term < predictor.terms().size() && !running.isEmpty(); term++) {
            if (predictor.terms().get(term).isCategorical() && predictor.width(term) > 0) {
                explainByLevels(term, running);
            }
        }
        if (!running.isEmpty()) {
            int[] cellOfRow = cells.ofRow().ofRow();
            int[] rows = IntStream.range(0, cellOfRow.length)
                    .filter(row -> running.get(cellOfRow[row]))
                    .toArray();
            notices.warn(estimation.frame().rows().place(rows, "") + ": separation. The terms predict "
                    + Words.count(rows.length, "row") + " perfectly, so some coefficients have no finite estimate and"
                    + " must not be used to price. Drop or band the term that does it, or add a ridge penalty.");
        }
    }

    private void explainByLevels(int term, BitSet running) {
        List<Level> levels = predictor.terms().get(term).levels();
        int[] levelOfCell = cells.design().levels(term);
        double[] highest = Vectors.filled(levels.size(), Double.NEGATIVE_INFINITY);
        double[] lowest = Vectors.filled(levels.size(), Double.POSITIVE_INFINITY);
        for (int cell = 0; cell < levelOfCell.length; cell++) {
            highest[levelOfCell[cell]] = Math.max(highest[levelOfCell[cell]], cells.y()[cell]);
            lowest[levelOfCell[cell]] = Math.min(lowest[levelOfCell[cell]], cells.y()[cell]);
        }
        Set<Integer> without = new TreeSet<>();
        Set<Integer> always = new TreeSet<>();
        for (int cell : running.stream().toArray()) {
            int level = levelOfCell[cell];
            if (highest[level] <= support.lower() || lowest[level] == support.upper()) {
                (highest[level] <= support.lower() ? without : always).add(level);
                running.clear(cell);
            }
        }
        reportLevels(term, levels, without, "no claims or events, so the fitted rate there runs to 0");
        reportLevels(term, levels, always, "an event in every row, so the fitted probability there runs to 1");
    }

    private void reportLevels(int term, List<Level> levels, Set<Integer> found, String fault) {
        if (!found.isEmpty()) {
            List<String> labels = found.stream()
                    .map(level -> Words.quoted(levels.get(level).label()))
                    .toList();
            notices.warn(predictor.terms().get(term).name() + ": " + Words.list(labels)
                    + (found.size() == 1 ? " has " : " have ") + fault
                    + " and must not be used to price. Merge levels with group(), or add a ridge penalty.");
        }
    }
}
