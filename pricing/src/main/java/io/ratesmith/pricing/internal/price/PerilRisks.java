package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the models of one peril say of some policies. A policy without the cover has the means 0. */
final class PerilRisks {
    private final RatedPeril peril;
    private final Table policies;
    private final Scoring scoring;
    private final Map<Role, double[]> means;
    private final Role leadRole;
    private final double[] leadMeans;
    private final Optional<double[]> quantiles;
    private volatile @Nullable Shapes shapes;

    /**
     * What only a risk load reads.
     *
     * @param families by role, those of the covered policies
     * @param amongCovered the position of each policy among those
     * @param further what each further predictor gives each policy
     */
    private record Shapes(Map<Role, List<RowFamily>> families, int[] amongCovered, List<double[]> further) {}

    // One is made for every policy. Until Java's last compiler has run, a lambda takes many times as long to make.
    private record FamiliesOfRow(Shapes shapes, int row) implements Function<Role, RowFamily> {
        @Override
        public RowFamily apply(Role role) {
            return Objects.requireNonNull(shapes.families.get(role)).get(shapes.amongCovered[row]);
        }
    }

    private PerilRisks(
            RatedPeril peril,
            Table policies,
            Scoring scoring,
            Map<Role, double[]> means,
            Optional<double[]> quantiles) {
        this.peril = peril;
        this.policies = policies;
        this.scoring = scoring;
        this.means = means;
        this.leadRole = peril.leadRole();
        this.leadMeans = Objects.requireNonNull(means.get(leadRole));
        this.quantiles = quantiles;
    }

    static PerilRisks of(RatingPlan.Section section, Table policies, Scoring scoring, Notices notices) {
        RatedPeril peril = section.peril();
        Table rows = peril.covered(policies);
        boolean none = rows.rowCount() == 0 && peril.cover().isPresent();
        Notices own = Notices.of(false);
        Map<Role, double[]> means = new EnumMap<>(Role.class);
        // A model's own scoring works by distinct values, and words the warnings.
        peril.priced().forEach((role, model) -> {
            Predictions predictions = none
                    ? Predictions.of("", new double[0], own)
                    : Faults.within(peril.name(), () -> model.predict(rows, scoring.with(Scoring.Setting.PER_UNIT)));
            predictions.diagnostics().forEach(own::warn);
            means.put(role, predictions.values());
        });
        for (RatingPlan.Part part : section.parts()) {
            if (!part.isFactor() && !none) {
                Faults.within(peril.name(), () -> part.model().predict(rows, scoring))
                        .diagnostics()
                        .forEach(own::warn);
            }
        }
        Optional<double[]> quantiles = peril.twoStage()
                .map(stage -> none
                        ? new double[0]
                        : stage.quantiles(rows, Objects.requireNonNull(means.get(Role.INCIDENCE)), scoring, own))
                .map(values -> peril.spread(Vectors.times(values, peril.factor()), policies));
        own.diagnostics().forEach(warning -> notices.warn(warning.within(peril.name())));
        means.replaceAll((role, values) -> peril.spread(values, policies));
        return new PerilRisks(peril, policies, scoring, means, quantiles);
    }

    RatedPeril peril() {
        return peril;
    }

    Map<Role, double[]> means() {
        return means;
    }

    /** Of the yearly loss, from a two-stage model. */
    Optional<double[]> quantiles() {
        return quantiles;
    }

    /** What each further predictor gives each policy. With the means, that fixes its loss. */
    List<double[]> further() {
        return shapes().further;
    }

    private Shapes shapes() {
        Shapes known = shapes;
        if (known == null) {
            int[] covered = peril.coveredRows(policies);
            int[] amongCovered = new int[policies.rowCount()];
            IntStream.range(0, covered.length).forEach(position -> amongCovered[covered[position]] = position);
            known = new Shapes(new EnumMap<>(Role.class), amongCovered, new ArrayList<>());
            Table rows = peril.covered(policies);
            for (Role role : covered.length == 0 ? Set.<Role>of() : means.keySet()) {
                MeanModel model = Objects.requireNonNull(peril.priced().get(role));
                known.families.put(role, model.rowFamilies(rows, scoring));
                for (MeanModel its : model.further().values()) {
                    known.further.add(peril.spread(its.predict(rows, scoring).values(), policies));
                }
            }
            shapes = known;
        }
        return known;
    }

    double[] meansOf(Role role) {
        return Objects.requireNonNull(means.get(role));
    }

    /** Whether a policy has the cover. */
    boolean covers(int row) {
        return leadMeans[row] != 0 || peril.cover().isEmpty();
    }

    /** The loss of one policy that has it. */
    YearlyLoss loss(int row) {
        double severity = means.containsKey(Role.SEVERITY) ? meansOf(Role.SEVERITY)[row] : 1;
        return YearlyLoss.of(leadRole, peril.factor(), leadMeans[row], severity, new FamiliesOfRow(shapes(), row));
    }
}
