package io.ratesmith.glm.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.spi.Distribution;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Names what is doubtful about a fit, in the user's terms. */
final class Diagnosis {

    private static final double AT_REST = 1e-6;

    private final Estimation estimation;
    private final Optimum optimum;

    private final Predictor predictor;
    private final Range support;
    private final Notices notices;

    Diagnosis(Estimation estimation, Optimum optimum) {
        this.estimation = estimation;
        this.optimum = optimum;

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
        if (!estimation.aliased().isEmpty()) {
            predictor.reportAliased(
                    estimation.aliased(),
                    estimation
                            .shards()
                            .reduce(
                                    shard -> shard.cells()
                                            .design()
                                            .gram(shard.cells().weights()),
                                    SymmetricMatrix::plus),
                    notices);
        }
        reportRunaways(nextStep);
        Range responses = estimation.census().responses();
        if (responses.lower() == responses.upper() && statistics.nullDeviance() < 1e-12) {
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
            estimation
                    .shards()
                    .reduce(Diagnosis::fractionalCount, (first, second) -> first.or(() -> second))
                    .ifPresent(
                            found -> notices.warn(
                                    found + " does not come to a whole count, as the " + distribution.name()
                                            + " family expects. The estimates hold, but their errors and the likelihood may not."));
        }
    }

    private static Optional<String> fractionalCount(Shard shard) {
        return shard.rows().fractionalCount().stream()
                .mapToObj(row -> shard.table().place(row, shard.response().name()) + ": "
                        + shard.response().text(row))
                .findFirst();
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

    private void reportRunaways(double[] nextStep) {
        if (!support.lowerIncluded() && !support.upperIncluded()) {
            return;
        }
        boolean canLeave = canLeaveRange(optimum.family());
        Runaways runaways =
                new Runaways(optimum.family(), optimum.coefficients(), nextStep, support, canLeave ? 0 : AT_REST);
        double[] counts = estimation.shards().sums(runaways::count);
        // Under such a link the edge is reached at finite coefficients, where the score equations do not hold.
        if (canLeave && counts[1] > 0) {
            throw leftRange(optimum.family());
        }
        if (counts[0] > 0) {
            runaways.report(estimation.shards(), predictor, notices);
        }
    }
}
