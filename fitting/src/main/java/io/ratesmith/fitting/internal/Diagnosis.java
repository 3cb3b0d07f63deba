package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.spi.Distribution;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Names what is doubtful about a fit, in the user's terms. */
final class Diagnosis {

    private static final double AT_REST = 1e-6;
    // A slope that multiplies the base rate by a million or more on the way to the average policy.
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
        reportFarBase(optimum.coefficients());
        Range responses = estimation.census().responses();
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
        return new Gaps(filled.filling(), thin);
    }

    // A study has its own warning, whose remedy is a key of the study.
    private void reportFarBase(double[] coefficients) {
        if (estimation.request().portfolio().isPresent()
                || !optimum.family().link().isMultiplicative()) {
            return;
        }
        List<ToDoubleFunction<double[]>> effects = predictor.effectsUnder(coefficients);
        List<String> slopes = new ArrayList<>();
        double toAverage = 0;
        for (int position = 0; position < effects.size(); position++) {
            Term term = predictor.terms().get(position);
            if (Rebasing.isSlope(term) && term.factors().size() == 1) {
                double effect = effects.get(position).applyAsDouble(Vectors.times(term.reportedCentre(), -1));
                toAverage += effect;
                if (Math.abs(effect) > FAR_FROM_DATA) {
                    slopes.add(term.name());
                }
            }
        }
        if (Math.abs(toAverage) > FAR_FROM_DATA && !slopes.isEmpty()) {
            notices.warn(
                    Reason.FAR_BASE_RATE,
                    Place.NOWHERE,
                    "The base rate stands at 0 of " + Words.list(slopes)
                            + ", far from the data. The predictions are not affected",
                    "Subtract a typical value, as in I(year - 2020), or use rebase in a study");
        }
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
