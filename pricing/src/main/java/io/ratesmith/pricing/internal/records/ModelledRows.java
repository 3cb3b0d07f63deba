package io.ratesmith.pricing.internal.records;

import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Accounts for the rows that a study hands to its models, and that they cannot use. */
final class ModelledRows {
    private ModelledRows() {}

    /**
     * Notes what the models leave out, and gives the totals of what they used. Rows, exposure and claims follow the
     * leading model, and the cost follows the model of the loss.
     */
    static double[] account(
            Departures.Rows handed,
            Measures measures,
            Map<Role, MeanModel> models,
            Ratesmith ratesmith,
            Departures departures) {
        Table table = handed.cells();
        Map<Role, ModelSpec> specs = new EnumMap<>(Role.class);
        models.forEach((role, model) -> specs.put(role, model.provenance().spec()));
        MeanModel lead = Objects.requireNonNull(models.get(Collections.min(models.keySet())));
        Fates ofLead = fates(lead, table.numbered(), new Fates(table.rowCount()), ratesmith);
        Fates ofLoss = models.containsKey(Role.SEVERITY)
                ? ofSeverity(Objects.requireNonNull(models.get(Role.SEVERITY)), lead, table, ratesmith)
                : ofLead;

        Amounts held = measures.amounts(table);
        Set<Cause> causes =
                EnumSet.of(Cause.MODEL_FILTER, Cause.NO_EXPOSURE, Cause.LOSS_WITHOUT_CLAIM, Cause.MISSING_VALUE);
        int[] losing = IntStream.range(0, table.rowCount())
                .filter(row -> !ofLead.stays(row) || (!ofLoss.stays(row) && held.at(Amounts.COST, row) != 0))
                .toArray();
        for (Cause cause : causes) {
            int[] rows = Arrays.stream(losing)
                    .filter(row -> ofLead.is(row, cause) || (ofLoss.is(row, cause) && held.at(Amounts.COST, row) != 0))
                    .toArray();
            departures.leave(
                    cause, handed, rows, held.where(row -> ofLead.is(row, cause), row -> ofLoss.is(row, cause)));
        }

        // An incidence model counts a policy's claims as one, and a response may be any expression.
        Measures own = Measures.of(specs);
        Measures modelled = specs.containsKey(Role.PURE_PREMIUM)
                ? new Measures(own.exposure(), measures.claims(), own.cost())
                : own;
        double[] remaining = held.where(ofLead::stays, ofLoss::stays).totals(table.rowCount());
        if (modelled.equals(measures)) {
            return remaining;
        }
        Amounts seen = modelled.amounts(table);
        Amounts lost = held.less(seen).where(ofLead::stays, ofLoss::stays);
        departures.leave(
                Cause.RESPONSE,
                handed,
                IntStream.range(0, table.rowCount()).filter(lost::isAny).toArray(),
                lost);
        return seen.where(ofLead::stays, ofLoss::stays).totals(table.rowCount());
    }

    private static Fates ofSeverity(MeanModel severity, MeanModel lead, Table table, Ratesmith ratesmith) {
        Table claimants = Tariff.claimants(lead.provenance().spec(), table.numbered());
        Fates fates = new Fates(table.rowCount());
        fates.leaveAllBut(positions(claimants), Cause.LOSS_WITHOUT_CLAIM);
        return fates(severity, claimants, fates, ratesmith);
    }

    // The offered rows have their positions as their lines.
    private static Fates fates(MeanModel model, Table offered, Fates fates, Ratesmith ratesmith) {
        if (model.statistics().rows() == offered.rowCount()) {
            return fates;
        }
        ModelSpec spec = model.provenance().spec();
        Table passing = spec.option("where")
                .map(where -> Condition.parse(where).filter(offered, Notices.of(false)))
                .orElse(offered);
        fates.leaveAllBut(positions(passing), Cause.MODEL_FILTER);
        Column volumes = Frame.volumeOf(spec.volume(), passing);
        Arrays.stream(volumes.rowsWhere(entry -> volumes.entryNumber(entry) == 0))
                .forEach(row -> fates.leave(passing.lineOf(row), Cause.NO_EXPOSURE));
        if (fates.staying().length > model.statistics().rows()) {
            fates.leaveAllBut(positions(ratesmith.usableRows(spec.without("strict"), offered)), Cause.MISSING_VALUE);
        }
        return fates;
    }

    private static IntStream positions(Table numbered) {
        return IntStream.range(0, numbered.rowCount()).map(numbered::lineOf);
    }
}
