package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.spi.Distribution;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Names what is doubtful about a fit, in the user's terms. */
final class Diagnosis {

    private static final double AT_REST = 1e-6;
    // A level without claims is as good as given away at this share of the overall rate.
    private static final double NEAR_ZERO = 0.1;
    // A base rate that is a million times the average rate, or a millionth of it.
    private static final double FAR_FROM_DATA = Math.log(1e6);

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

    /** Adds the warnings on the fit, and returns what becomes of its levels without claims. */
    Gaps report(double[] nextStep, FitStatistics statistics) {
        reportFractionalCounts();
        reportExposureTwice();
        Optional<Runaways> runaways = runaways(nextStep);
        Gaps filled = Gaps.fill(estimation, optimum, runaways);
        if (!estimation.aliased().isEmpty()) {
            predictor.with(filled.thinLevels()).reportAliased(estimation.aliased(), estimation.gram(1), notices);
        }
        ThinLevels thin = runaways.map(found -> found.report(estimation.shards(), predictor, filled, notices))
                .orElse(filled.thinLevels());
        thin.report(predictor.terms(), notices);
        reportShrunkWithoutClaims();
        if (runaways.isEmpty()) {
            reportFarBase();
        }
        Range responses = estimation.totals().responses();
        if (responses.lower() == responses.upper() && statistics.nullDeviance() < 1e-12) {
            notices.warn(
                    Reason.TOO_LITTLE_DATA,
                    Place.NOWHERE,
                    "The response is constant, so no term can explain anything",
                    "Check the column");
        }
        if (Double.isNaN(statistics.dispersion())) {
            notices.warn(
                    Reason.DOUBTFUL_ERRORS,
                    Place.NOWHERE,
                    "There are as many coefficients as rows, so the dispersion and the standard errors are unknown",
                    "Drop a term");
        }
        return new Gaps(filled.filling(), filled.anchors(), thin);
    }

    // A study has its own warning, whose remedy is a key of the study.
    private void reportFarBase() {
        List<String> slopes = predictor.terms().stream()
                .filter(Rebasing::isSlope)
                .map(Term::name)
                .toList();
        ResponseTotals totals = estimation.totals();
        if (slopes.isEmpty()
                || !predictor.hasIntercept()
                || estimation.request().portfolio().isPresent()
                || !optimum.family().link().isMultiplicative()) {
            return;
        }
        double base = Vectors.dot(predictor.base().weights(), optimum.coefficients());
        double average = Math.log(totals.mean()) - totals.offset() / totals.weight();
        if (Math.abs(base - average) > FAR_FROM_DATA) {
            notices.warn(
                    Reason.FAR_BASE_RATE,
                    Place.NOWHERE,
                    "The base rate stands at 0 of " + Words.list(slopes)
                            + ", far from the data. The predictions are not affected",
                    "Subtract a typical value, as in I(year - 2020), or use rebase in a study");
        }
    }

    // A study gives such levels the base relativity. On its own, the model has only the penalty to hold them up.
    private void reportShrunkWithoutClaims() {
        boolean shrunk = optimum.costs().stream().anyMatch(cost -> !(cost.penalty() instanceof Roughness));
        if (!shrunk || estimation.request().portfolio().isPresent()) {
            return;
        }
        Gaps.claimFreeLines(estimation).forEach((position, lines) -> {
            Term term = predictor.terms().get(position);
            List<Level> levels = term.levels();
            List<String> labels = nearZero(position, lines)
                    .mapToObj(line -> Words.quoted(levels.get(line).label()))
                    .toList();
            if (!labels.isEmpty()) {
                notices.warn(
                        Reason.THIN_LEVEL,
                        Place.of(term.name()),
                        "there are no claims at " + Words.list(labels)
                                + ", and the penalty leaves the rate there near 0, so it " + ThinLevels.UNFIT_TO_PRICE,
                        "Give a larger lambda, merge levels with group(), or fit the model in a study");
            }
        });
    }

    private IntStream nearZero(int term, BitSet lines) {
        if (lines.isEmpty()) {
            return IntStream.empty();
        }
        Family family = optimum.family();
        double[] coefficients = optimum.coefficients();
        double least = NEAR_ZERO * estimation.totals().mean();
        double[] surplus = estimation.shards().sums(shard -> {
            double[] ofCell = shard.means(family, coefficients).clone();
            Arrays.setAll(ofCell, cell -> shard.cells().weights()[cell] * (ofCell[cell] - least));
            return shard.byLevel(term, ofCell);
        });
        return lines.stream().filter(line -> surplus[line] < 0);
    }

    private void reportFractionalCounts() {
        Distribution distribution = optimum.family().distribution();
        String family = distribution.name();
        if (distribution.isCount()) {
            estimation
                    .shards()
                    .reduce(shard -> fractionalCount(shard, family), (first, second) -> first.or(() -> second))
                    .ifPresent(notices::warn);
        }
    }

    private static Optional<Diagnostic> fractionalCount(Shard shard, String family) {
        return shard.rows().fractionalCount().stream()
                .mapToObj(row -> Diagnostic.of(
                        Reason.DOUBTFUL_FAMILY,
                        shard.table().at(new int[] {row}, shard.response().name()),
                        shard.response().text(row) + " does not come to a whole count, as the " + family
                                + " family expects. The estimates hold, but their errors and the likelihood may not",
                        "Model the count, with its exposure"))
                .findFirst();
    }

    private void reportExposureTwice() {
        for (Term term : predictor.terms()) {
            for (Expression volume : estimation.request().spec().volumes()) {
                if (term.coefficientNames().isEmpty()
                        && term.inputs().stream()
                                .anyMatch(input -> input.expression().columns().contains(volume.label()))) {
                    notices.warn(
                            Reason.DOUBTFUL_EXPOSURE,
                            Place.NOWHERE,
                            term.name() + " counts " + volume.label()
                                    + " a second time, since it is also the model's volume",
                            "Take the offset out");
                }
            }
        }
    }

    private Optional<Runaways> runaways(double[] nextStep) {
        if (!support.lowerIncluded() && !support.upperIncluded()) {
            return Optional.empty();
        }
        boolean canLeave = canLeaveRange(optimum.family());
        Runaways runaways =
                new Runaways(optimum.family(), optimum.coefficients(), nextStep, support, canLeave ? 0 : AT_REST);
        double[] counts = estimation.shards().sums(runaways::count);
        // Under such a link the edge is reached at finite coefficients, where the score equations do not hold.
        if (canLeave && counts[1] > 0) {
            throw leftRange(optimum.family());
        }
        return counts[0] > 0 ? Optional.of(runaways) : Optional.empty();
    }
}
