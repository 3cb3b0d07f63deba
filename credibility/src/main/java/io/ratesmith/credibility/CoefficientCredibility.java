package io.ratesmith.credibility;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.credibility.internal.GroupEstimates;
import io.ratesmith.credibility.internal.GroupedGlm;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A GLM's coefficients for each of some groups, such as regions, fleets or brokers, where a group has too little data for
 * a fit of its own. This is Hachemeister's regression credibility on the GLM's asymptotic covariance.
 *
 * <p>The groups' true coefficients scatter around a collective β with the covariance T, which is estimated by restricted
 * likelihood. A group's own estimate β̂ has the covariance Σ = φ(X′WX)⁻¹. Its credibility matrix is Z = T(T + Σ)⁻¹, and it
 * gets β + Z(β̂ - β). The weights W and the working response behind β̂ are taken at those estimates.
 *
 * <pre>{@code CoefficientCredibility.of(model, policies, "region").groups()}</pre>
 */
public final class CoefficientCredibility {
    private final GroupEstimates.Residuals residuals;
    private final int betweenRank;
    private final List<Collective> collective;
    private final List<Group> groups;
    private final List<Diagnostic> diagnostics;

    private CoefficientCredibility(MeanModel model, GroupEstimates estimates, Notices notices) {
        residuals = estimates.residuals();
        betweenRank = estimates.betweenRank();
        collective = collectiveOf(estimates);
        groups = IntStream.range(0, estimates.names().size())
                .mapToObj(group -> groupOf(estimates, group))
                .toList();
        warnOfOtherRows(model, notices);
        warnOfFewDifferences(estimates.varying(), notices);
        if (estimates.isOverdispersed(model)) {
            warnOfOverdispersion(model, notices);
        }
        diagnostics = notices.diagnostics();
    }

    /**
     * Lets every coefficient vary between the levels of a column.
     *
     * @param model a GLM without a penalty, which does not read that column
     * @param table rows with the model's response, usually those that it was fitted on
     * @throws io.ratesmith.InputException if the model is of another kind, or the groups cannot be compared
     */
    public static CoefficientCredibility of(MeanModel model, Table table, String group) {
        return of(model, table, group, List.of(), Scoring.DEFAULT);
    }

    /**
     * The same where only the intercept and some terms vary. The others have one estimate for all groups.
     *
     * @param vary the names of those terms; {@code 1} for the intercept alone, and none for all terms
     */
    public static CoefficientCredibility of(
            MeanModel model, Table table, String group, List<String> vary, Scoring scoring) {
        Notices notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        GroupEstimates estimates = new GroupedGlm(model, table, group, vary, scoring, notices).estimate();
        return new CoefficientCredibility(model, estimates, notices);
    }

    private static List<Collective> collectiveOf(GroupEstimates estimates) {
        List<Coefficient> pooled = estimates.pooled();
        double[] values = estimates.collective();
        double[] errors = estimates.collectiveErrors();
        double[][] between = estimates.between();
        return IntStream.range(0, values.length)
                .mapToObj(index -> new Collective(
                        pooled.get(index).name(),
                        pooled.get(index).estimate(),
                        values[index],
                        errors[index],
                        Math.sqrt(Math.max(0, between[index][index])),
                        Arrays.stream(between[index]).boxed().toList()))
                .toList();
    }

    private static Group groupOf(GroupEstimates estimates, int group) {
        List<Coefficient> pooled = estimates.pooled();
        double[] own = estimates.own(group);
        double[] values = estimates.estimates(group);
        double[] errors = estimates.estimateErrors(group);
        double[][] matrix = estimates.credibility(group);
        List<Line> lines = new ArrayList<>();
        double trace = 0;
        for (int index = 0; index < values.length; index++) {
            List<Double> row = Arrays.stream(matrix[index]).boxed().toList();
            lines.add(new Line(pooled.get(index).name(), own[index], values[index], errors[index], row));
            trace += matrix[index][index];
        }
        return new Group(
                estimates.names().get(group),
                estimates.volume(group),
                estimates.observedMean(group),
                trace / estimates.varying(),
                estimates.expectedMean(group),
                lines);
    }

    private void warnOfOtherRows(MeanModel model, Notices notices) {
        Optional<String> where = model.provenance().spec().option("where");
        if (where.isPresent() && residuals.rows() != model.provenance().rows()) {
            notices.warn(
                    Reason.DOUBTFUL_CREDIBILITY,
                    Place.NOWHERE,
                    "The model was fitted on " + Words.count(model.provenance().rows(), "row") + " with "
                            + Words.printable(where.get()) + ", and the groups have "
                            + Numerals.amount(residuals.rows()),
                    "For the same rows, give that condition as `where`");
        }
    }

    private void warnOfFewDifferences(int varying, Notices notices) {
        if (betweenRank == 0) {
            notices.warn(
                    Reason.DOUBTFUL_CREDIBILITY,
                    Place.NOWHERE,
                    "The groups' coefficients differ no more than chance explains, so all get the collective ones",
                    "");
        } else if (groups.size() <= varying) {
            notices.warn(
                    Reason.DOUBTFUL_CREDIBILITY,
                    Place.NOWHERE,
                    Words.count(groups.size(), "group") + " are too few to show how "
                            + Words.count(varying, "coefficient") + " vary together, so the matrices are rough",
                    "Name fewer terms with `vary`; 1 is the intercept alone");
        }
    }

    private void warnOfOverdispersion(MeanModel model, Notices notices) {
        notices.warn(
                Reason.DOUBTFUL_FAMILY,
                Place.NOWHERE,
                "Pearson's dispersion within the groups is " + Numerals.rounded(residuals.pearson(), 3)
                        + ", where the " + model.distribution().name()
                        + " family has 1. So the groups may get too much credibility",
                model.distribution().support().upper() == 1
                        ? ""
                        : "Fit with the quasi-poisson family to weigh them at that dispersion");
    }

    /** β and T: a line for each coefficient that is not aliased, in the formula's order. */
    public List<Collective> collective() {
        return collective;
    }

    /** The groups, in the order in which they first occur. */
    public List<Group> groups() {
        return groups;
    }

    /** φ within the groups: Pearson's estimate, or 1 where the family fixes it. */
    public double dispersion() {
        return residuals.dispersion();
    }

    /** The rank of T: the number of independent directions in which the groups are found to differ. */
    public int betweenRank() {
        return betweenRank;
    }

    /** What the user should know about these estimates. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** The results, as {@code credibility coefficients --json} prints them. */
    public Node summary() {
        return Node.builder()
                .put("rows_used", residuals.rows())
                .put("dispersion", dispersion())
                .put("between_rank", betweenRank)
                .put("collective", collective, Collective::save)
                .put("groups", groups, Group::save)
                .putAll(Diagnostic.summary(diagnostics))
                .build();
    }

    /**
     * One coefficient over all groups, on the scale of the link.
     *
     * @param pooled the model's own estimate, in which a group counts by its size
     * @param estimate the collective, in which a group counts by its credibility
     * @param stdError the standard error of that
     * @param betweenStdDeviation how far the groups' true coefficients scatter around it
     * @param betweenCovariance its row of T
     */
    public record Collective(
            String name,
            double pooled,
            double estimate,
            double stdError,
            double betweenStdDeviation,
            List<Double> betweenCovariance) {
        /** Keeps a copy of the row. */
        public Collective {
            betweenCovariance = List.copyOf(betweenCovariance);
        }

        private Node save() {
            return Node.builder()
                    .put("name", name)
                    .put("pooled", pooled)
                    .put("estimate", estimate)
                    .put("std_error", stdError)
                    .put("between_std_deviation", betweenStdDeviation)
                    .put("between_covariance", betweenCovariance, Node::of)
                    .build();
        }
    }

    /**
     * One group.
     *
     * @param weight its exposure, weights or trials
     * @param mean its response per unit of that
     * @param credibility the trace of Z over the number of coefficients that vary: from 0 to 1, whatever the base levels
     * @param premium the mean that its credibility estimates give its rows
     */
    public record Group(
            String name, double weight, double mean, double credibility, double premium, List<Line> coefficients) {
        /** Keeps a copy of the lines. */
        public Group {
            coefficients = List.copyOf(coefficients);
        }

        private Node save() {
            return Node.builder()
                    .put("name", name)
                    .put("weight", weight)
                    .put("mean", mean)
                    .put("credibility", credibility)
                    .put("premium", premium)
                    .put("coefficients", coefficients, Line::save)
                    .build();
        }
    }

    /**
     * One coefficient of one group, on the scale of the link.
     *
     * @param own β̂, one scoring step from the estimates towards a fit on this group alone; NaN if the group cannot estimate it
     * @param estimate its element of β + Z(β̂ - β)
     * @param stdError the root mean squared error of that, with T taken as known
     * @param credibility its row of Z: the weight on the group's distance from the collective in each coefficient
     */
    public record Line(String name, double own, double estimate, double stdError, List<Double> credibility) {
        /** Keeps a copy of the row. */
        public Line {
            credibility = List.copyOf(credibility);
        }

        private Node save() {
            return Node.builder()
                    .put("name", name)
                    .put("own", own)
                    .put("estimate", estimate)
                    .put("std_error", stdError)
                    .put("credibility", credibility, Node::of)
                    .build();
        }
    }
}
