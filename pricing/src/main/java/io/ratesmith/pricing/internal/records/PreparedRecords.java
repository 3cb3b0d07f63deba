package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.Holdout;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The first steps of a study: from its tables as read to the rows that it prices, with an account of all that leaves. */
public final class PreparedRecords {
    private final Preparation steps;
    private final Notices notices;
    private final Departures departures = new Departures();
    private final Table unfiltered;
    private final Table priced;
    private final Table fitted;
    private final Measures measures;
    private final Optional<ClaimsAccount> account;
    private final double spreadFactor;
    private Fates fates;
    private IntUnaryOperator recordOfRow = row -> row;

    /**
     * Runs the steps.
     *
     * @param ofModels what the rows hold where no period or no claims say so
     */
    public PreparedRecords(
            Preparation steps, Table policies, Optional<Table> claims, Measures ofModels, Notices notices) {
        this.steps = steps;
        this.notices = notices;
        this.fates = new Fates(policies.rowCount());
        departures.read(new double[] {policies.rowCount(), 0, 0, 0});

        findDuplicates(policies);
        Table records = steps.derivation().lookedUp(policies, notices);
        Optional<Cover> cover = steps.period()
                .map(period -> new Cover(period, keyed(records), overlapKey(records), fates, departures, notices));
        Table dated = cover.map(this::rowsOf).orElse(records);
        Table derived = DerivedColumn.addAll(steps.derivation().derived(), dated, notices);
        Optional<Losses> losses =
                steps.claims().map(settings -> new Losses(settings, ledger(settings, claims, records, cover, derived)));
        unfiltered = losses.map(claimed -> claimed.addTo(derived)).orElse(derived);
        measures = ofModels.under(steps);
        filter(cover);
        account = losses.map(claimed -> claimed.account(fates, departures, notices));

        int[] staying = fates.staying();
        if (staying.length == 0) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(policies.source().name()),
                    "no record has a day of cover",
                    "Check the period's dates");
        }
        Table kept = staying.length == unfiltered.rowCount() ? unfiltered : unfiltered.select(staying);
        double[] marks = steps.holdout()
                .map(holdout -> holdoutMarks(holdout, kept, policies))
                .orElse(new double[0]);
        priced = marks.length == 0 ? kept : kept.with(Column.ofNumbers(Holdout.COLUMN, marks));
        fitted = marks.length == 0 ? kept : holdOut(marks, staying);
        spreadFactor = losses.map(claimed -> claimed.spreadFactor(fates::stays)).orElse(1.0);
    }

    private Departures.Rows keyed(Table table) {
        return new Departures.Rows(table, steps.policyKey());
    }

    private void findDuplicates(Table policies) {
        int[] repeated = Duplicates.in(policies);
        if (steps.dropsDuplicates()) {
            Arrays.stream(repeated).forEach(row -> fates.leave(row, Cause.DUPLICATE_POLICY));
        } else {
            Duplicates.report(policies, repeated, "policy", "write duplicates: drop", notices);
        }
    }

    // Of a key that the claims lend, only the columns that a record has before it is split can name its policy.
    private List<String> overlapKey(Table records) {
        List<String> given = steps.period().orElseThrow().keyColumns();
        List<String> key = steps.policyKey().stream()
                .filter(name -> !name.equals(CoverPeriod.YEAR))
                .toList();
        return !given.isEmpty() || key.stream().allMatch(records::has) ? key : List.of();
    }

    private Table rowsOf(Cover cover) {
        int[] records = cover.recordOfRow();
        recordOfRow = row -> records[row];
        fates = fates.select(records);
        return cover.rows(records);
    }

    private Ledger ledger(Claims settings, Optional<Table> claims, Table records, Optional<Cover> cover, Table rows) {
        if (claims.isEmpty()) {
            return Ledger.ofColumns(settings, keyed(rows), departures, notices);
        }
        return Ledger.ofTable(
                settings,
                claims.get(),
                new ClaimMatcher(settings, records, cover, rows, recordOfRow, fates),
                departures,
                notices);
    }

    private void filter(Optional<Cover> cover) {
        Optional<int[]> passing = steps.where().map(condition -> condition.rows(unfiltered, notices));
        passing.ifPresent(rows -> fates.leaveAllBut(Arrays.stream(rows), Cause.POLICY_FILTER));
        steps.where().ifPresent(condition -> departures.detail(Cause.POLICY_FILTER, condition.toString()));
        Map<Cause, int[]> leaving = fates.leaving();
        // Impossible dates are refused only now, so that the study's condition can leave their records out.
        int[] impossible = Arrays.stream(leaving.getOrDefault(Cause.BAD_DATES, new int[0]))
                .filter(row -> passing.isEmpty() || Arrays.binarySearch(passing.get(), row) >= 0)
                .toArray();
        if (impossible.length > 0) {
            throw cover.orElseThrow().impossibleDates(unfiltered, impossible, recordOfRow.applyAsInt(impossible[0]));
        }
        // The period has counted the exposure that was read, and a ledger counts its own claims.
        Amounts held = measures.amounts(unfiltered);
        boolean hasLedger = steps.claims().isPresent();
        IntToDoubleFunction claims = hasLedger ? Amounts.NONE : held.claims();
        IntToDoubleFunction cost = hasLedger ? Amounts.NONE : held.cost();
        departures.read(new Amounts(Amounts.NONE, cover.isPresent() ? Amounts.NONE : held.exposure(), claims, cost)
                .totals(unfiltered.rowCount()));
        leaving.forEach((cause, rows) -> departures.leave(
                cause, keyed(unfiltered), rows, new Amounts(Amounts.ONE, held.exposure(), claims, cost)));
    }

    private double[] holdoutMarks(Holdout holdout, Table kept, Table asRead) {
        if (kept.columnNames().contains(Holdout.COLUMN)) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    Place.ofFile(kept.source().name()),
                    "the policies already have the column \"holdout\", which the hold-out would add",
                    "Rename it");
        }
        // A key that the claims lend may hold the year as well, so only its first column is taken for the policy.
        List<String> given = steps.period().map(CoverPeriod::keyColumns).orElse(List.of());
        List<String> key = given.isEmpty() ? steps.policyKey().stream().limit(1).toList() : given;
        return holdout.marks(kept, key.isEmpty() ? asRead.columnNames() : key, notices);
    }

    private Table holdOut(double[] marks, int[] rows) {
        int[] held = IntStream.range(0, marks.length)
                .filter(row -> marks[row] == 1)
                .map(row -> rows[row])
                .toArray();
        Arrays.stream(held).forEach(row -> fates.leave(row, Cause.HOLDOUT));
        departures.leave(Cause.HOLDOUT, keyed(unfiltered), held, measures.amounts(unfiltered));
        return priced.select(
                IntStream.range(0, marks.length).filter(row -> marks[row] == 0).toArray());
    }

    /** The rows before the study's condition. */
    public Table unfiltered() {
        return unfiltered;
    }

    /** The rows that are priced. */
    public Table priced() {
        return priced;
    }

    /** Those of them that are not held out. */
    public Table fitted() {
        return fitted;
    }

    /** What became of the claims, if the study has the key. */
    public Optional<ClaimsAccount> account() {
        return account;
    }

    /** The factor on every pure premium for what the study spreads: the cost above a cap, and recoveries. */
    public double spreadFactor() {
        return spreadFactor;
    }

    public Measures measures() {
        return measures;
    }

    public Departures departures() {
        return departures;
    }

    /** The reconciliation up to the rows that are handed to the models. */
    public Reconciliation reconcile() {
        return departures.close(
                "prepared", "handed to the models", measures.amounts(fitted).totals(fitted.rowCount()));
    }

    /** The reconciliation up to what some fitted models used of those rows. */
    public Reconciliation reconcile(Map<Role, MeanModel> models, Ratesmith ratesmith) {
        return departures.close(
                "modelled", "modelled", ModelledRows.account(keyed(fitted), measures, models, ratesmith, departures));
    }
}
