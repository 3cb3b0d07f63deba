package io.ratesmith.pricing.internal.records;

import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Accounts for the rows that a study hands to its models, and that they cannot use. */
final class ModelledRows {
    private static final List<Cause> CAUSES = List.of(
            Cause.MODEL_FILTER,
            Cause.NO_EXPOSURE,
            Cause.LOSS_WITHOUT_CLAIM,
            Cause.MISSING_VALUE,
            Cause.NO_COVER_PRICED);

    private ModelledRows() {}

    /**
     * Notes what the models leave out, and gives the totals of what they used. A peril's claims follow its leading model, and
     * its cost the model of the loss. A row and its exposure stay if any peril's leading model uses them.
     */
    static double[] account(
            Departures.Rows handed,
            Measures measures,
            List<RatedPeril> perils,
            Ratesmith ratesmith,
            Departures departures) {
        Table table = handed.cells();
        double[] remaining = new double[Amounts.FIGURES];
        List<Fates> ofLeads = new ArrayList<>();
        for (RatedPeril peril : perils) {
            Table own = peril.withOwnClaims(table);
            Table covered = peril.covered(own.numbered());
            Fates ofLead = new Fates(table.rowCount());
            ofLead.leaveAllBut(positions(covered), Cause.NO_COVER_PRICED);
            ofLeads.add(fates(peril.lead(), covered, ofLead, ratesmith));
            Fates ofLoss = peril.leadRole() == Role.PURE_PREMIUM
                    ? ofLead
                    : ofSeverity(peril, covered, table.rowCount(), ratesmith);
            Measures read = Measures.of(peril.specs());
            Amounts held = measures.amounts(own);
            // An incidence model counts a policy's claims as one, and a response may be any expression.
            Amounts seen = peril.leadRole() == Role.PURE_PREMIUM
                    ? new Measures(read.exposure(), measures.claims(), read.cost()).amounts(own)
                    : read.amounts(own);
            double[] used = follow(
                    handed,
                    Amounts.ofClaims(held.claims(), held.cost()),
                    Amounts.ofClaims(seen.claims(), seen.cost()),
                    ofLead,
                    ofLoss,
                    departures);
            remaining = Vectors.plus(remaining, 1, used);
        }
        Fates ofAll = ofLeads.size() == 1 ? ofLeads.get(0) : together(ofLeads, table.rowCount());
        Amounts held = new Amounts(Amounts.ONE, measures.amounts(table).exposure(), Amounts.NONE, Amounts.NONE);
        Amounts seen = new Amounts(
                Amounts.ONE, Measures.of(perils.get(0).specs()).amounts(table).exposure(), Amounts.NONE, Amounts.NONE);
        return Vectors.plus(remaining, 1, follow(handed, held, seen, ofAll, ofAll, departures));
    }

    private static double[] follow(
            Departures.Rows handed, Amounts held, Amounts seen, Fates ofLead, Fates ofLoss, Departures departures) {
        int rows = handed.cells().rowCount();
        int[] losing = IntStream.range(0, rows)
                .filter(row -> (!ofLead.stays(row) || !ofLoss.stays(row)) && held.isAny(row))
                .toArray();
        for (Cause cause : CAUSES) {
            Amounts lost = held.where(row -> ofLead.is(row, cause), row -> ofLoss.is(row, cause));
            departures.leave(
                    cause, handed, Arrays.stream(losing).filter(lost::isAny).toArray(), lost);
        }
        Amounts changed = held.less(seen).where(ofLead::stays, ofLoss::stays);
        IntPredicate differs = row -> held.at(1, row) != seen.at(1, row)
                || held.at(2, row) != seen.at(2, row)
                || held.at(Amounts.COST, row) != seen.at(Amounts.COST, row);
        departures.leave(
                Cause.RESPONSE,
                handed,
                IntStream.range(0, rows).filter(differs).filter(changed::isAny).toArray(),
                changed);
        return seen.where(ofLead::stays, ofLoss::stays).totals(rows);
    }

    // A row that no peril uses leaves for the cause of one that covers it, if one does.
    private static Fates together(List<Fates> ofPerils, int rows) {
        Fates fates = new Fates(rows);
        for (int i = 0; i < rows; i++) {
            int row = i;
            if (ofPerils.stream().noneMatch(own -> own.stays(row))) {
                CAUSES.stream()
                        .filter(cause -> ofPerils.stream().anyMatch(own -> own.is(row, cause)))
                        .findFirst()
                        .ifPresent(cause -> fates.leave(row, cause));
            }
        }
        return fates;
    }

    private static Fates ofSeverity(RatedPeril peril, Table covered, int rows, Ratesmith ratesmith) {
        Table claimants = Tariff.claimants(peril.lead().provenance().spec(), covered);
        Fates fates = new Fates(rows);
        fates.leaveAllBut(positions(claimants), Cause.LOSS_WITHOUT_CLAIM);
        return fates(peril.lossModel(), claimants, fates, ratesmith);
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
