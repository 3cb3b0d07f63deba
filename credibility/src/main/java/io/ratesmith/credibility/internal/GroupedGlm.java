package io.ratesmith.credibility.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.fitting.ObservedRows;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Members;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * Hachemeister's model for a GLM whose coefficients differ between groups. Each round makes every group's likelihood
 * quadratic at its present estimates, and takes new ones by credibility. That is penalised quasi-likelihood. Taking Σ at
 * a group's own maximum would fail where a level has no claims, and would give groups more weight for having more claims.
 *
 * <p>The search is in coordinates in which the pooled information is I, so that a distance is in standard errors.
 */
public final class GroupedGlm {
    private static final int MOST_ROUNDS = 500;
    private static final double SETTLED_DISTANCE = 1e-6;
    private static final double SETTLED_DISPERSION = 1e-8;

    // How fast shortened steps grow again.
    private static final double RECOVERY = 1.25;

    private final MeanModel model;
    private final Coordinates coordinates;
    private final List<String> names = new ArrayList<>();
    private final int rowCount;
    private final MatrixStore<Double> toCoefficients;
    private final List<GroupRows> start;

    /**
     * Sorts the rows into their groups, and checks that these can be compared.
     *
     * @param vary the terms that vary beside the intercept; {@code 1} for none, and empty for all
     */
    public GroupedGlm(MeanModel model, Table table, String group, List<String> vary, Scoring scoring, Notices notices) {
        Column levels = table.column(group).asLevels();
        GroupChecks.requirePlainGlm(model, levels.name());
        this.model = model;
        Place place = table.at(new int[0], levels.name());
        Predictor predictor = Predictor.of(model.terms()).expecting(model.columnKinds());
        coordinates = Coordinates.of(model, predictor, vary);
        ObservedRows observed = ObservedRows.of(model, table, scoring, notices);
        rowCount = observed.rows().length;
        Codes groups = Codes.joint(List.of(levels.codes().select(observed.rows())), rowCount);
        GroupChecks.requireGroups(groups.count(), coordinates.size(), place);
        Design design =
                predictor.encode(table, scoring.has(Scoring.Setting.UNSEEN_AS_BASE), Notices.of(false), Workers.of(1));
        Members members = Members.of(groups);
        List<GroupRows> asShown = new ArrayList<>();
        for (int index = 0; index < groups.count(); index++) {
            ObservedRows own = observed.select(members.of(index));
            names.add(levels.entryLevel(levels.entry(own.rows()[0])));
            asShown.add(new GroupRows(
                    model,
                    design.select(own.rows()),
                    own,
                    coordinates.toDesign(),
                    Matrices.zeros(coordinates.size(), 1)));
        }
        List<Evidence> evidence = evidence(asShown, model.statistics().dispersion());
        toCoefficients = whitening(evidence, Place.ofFile(table.source().name()));
        MatrixStore<Double> basis = coordinates.toDesign().multiply(toCoefficients);
        start = asShown.stream().map(rows -> rows.in(basis)).toList();
        GroupChecks.requireComparable(evidence(start, model.statistics().dispersion()), coordinates, place);
        if (model.distribution().hasDispersion()) {
            GroupChecks.requireSpareRows(evidence, coordinates, rowCount, place);
        }
    }

    private static List<Evidence> evidence(List<GroupRows> groups, double dispersion) {
        return groups.stream().map(rows -> rows.evidence(dispersion)).toList();
    }

    // With the pooled information LL′, this is L⁻ᵀ. It is triangular, so the varying coefficients keep the first
    // coordinates.
    private MatrixStore<Double> whitening(List<Evidence> groups, Place file) {
        Cholesky factor = Matrices.cholesky(groups.stream()
                .map(Evidence::information)
                .reduce(MatrixStore::add)
                .orElseThrow());
        if (!factor.dropped().isEmpty()) {
            throw new InputException(
                    Reason.ALIASED,
                    file,
                    "these rows cannot estimate "
                            + Words.quoted(coordinates.name(factor.dropped().nextSetBit(0))),
                    "Give rows that have every level, or fit the model on these");
        }
        return Matrices.of(IntStream.range(0, coordinates.size())
                .mapToObj(position -> {
                    double[] unit = new double[coordinates.size()];
                    unit[position] = 1;
                    return factor.whiten(unit);
                })
                .toArray(double[][]::new));
    }

    /** The estimates, once they have settled. */
    public GroupEstimates estimate() {
        List<GroupRows> groups = new ArrayList<>(start);
        List<MatrixStore<Double>> lastSteps = List.of();
        double share = 1;
        double dispersion = model.statistics().dispersion();
        // At this T, a group of average size has the credibility ½.
        MatrixStore<Double> between = Matrices.identity(coordinates.varying()).multiply((double) groups.size());
        for (int round = 0; round < MOST_ROUNDS; round++) {
            List<Evidence> evidence = evidence(groups, dispersion);
            Pooling pooling = BetweenCovariance.estimate(evidence, between);
            between = pooling.between();
            List<MatrixStore<Double>> steps = new ArrayList<>();
            double distance = 0;
            double alongLast = 0;
            for (int group = 0; group < groups.size(); group++) {
                MatrixStore<Double> step =
                        pooling.estimate(group).subtract(groups.get(group).at());
                distance = Math.max(distance, Math.sqrt(Matrices.inner(step, step)));
                alongLast += round == 0 ? 0 : Matrices.inner(step, lastSteps.get(group));
                steps.add(step);
            }
            // One large claim makes the rounds swing to and fro, so a step that turns back is shortened.
            share = alongLast < 0 ? share / 2 : Math.min(1, share * RECOVERY);
            for (int group = 0; group < groups.size(); group++) {
                groups.set(group, groups.get(group).movedBy(steps.get(group).multiply(share)));
            }
            lastSteps = steps;
            double freedom = rowCount - pooling.degreesOfFreedom();
            double pearson = Vectors.sum(groups.stream()
                            .mapToDouble(GroupRows::pearsonStatistic)
                            .toArray())
                    / freedom;
            double next = model.distribution().hasDispersion() ? pearson : dispersion;
            if (distance <= SETTLED_DISTANCE && Math.abs(next - dispersion) <= SETTLED_DISPERSION * dispersion) {
                return new GroupEstimates(
                        coordinates,
                        toCoefficients,
                        names,
                        groups,
                        evidence,
                        pooling,
                        new GroupEstimates.Residuals(rowCount, freedom, dispersion, pearson));
            }
            dispersion = next;
        }
        throw new ConvergenceException(
                "the groups' coefficients did not settle",
                "Merge levels that have hardly any claims, or name fewer terms with `vary`");
    }
}
