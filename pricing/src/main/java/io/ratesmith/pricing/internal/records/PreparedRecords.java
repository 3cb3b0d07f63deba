package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.Holdout;
import io.ratesmith.pricing.PerilClaims;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.results.ClaimsTrend;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.pricing.results.TailExcess;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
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
    private final Optional<Cover> cover;
    private final StudyClaims claimed;
    private Fates fates;
    private IntUnaryOperator recordOfRow = row -> row;

    /**
     * Runs the steps.
     *
     * @param ofModels what the rows hold where no period or no claims say so
     */
    public PreparedRecords(
            Preparation steps, Table policies, Optional<Table> claims, Measures ofModels, Notices notices) {
        this(steps, policies, claims, Optional.of(ofModels), notices);
    }

    /** The rows on which a tariff is judged. They have no condition to pass, so impossible dates leave with a warning. */
    public static Table toJudge(Preparation steps, Table policies, Optional<Table> claims, Notices notices) {
        return new PreparedRecords(steps, policies, claims, Optional.empty(), notices).priced;
    }

    private PreparedRecords(
            Preparation steps, Table policies, Optional<Table> claims, Optional<Measures> ofModels, Notices notices) {
        this.steps = steps;
        this.notices = notices;
        this.fates = new Fates(policies.rowCount());
        departures.read(new double[] {policies.rowCount(), 0, 0, 0});

        findDuplicates(policies);
        Table records = steps.derivation().lookedUp(policies, notices);
        RecordColumns known = new RecordColumns(steps, records);
        if (steps.period().isPresent() || steps.joinKey().isPresent()) {
            known.passing().ifPresent(fates::wantOnly);
        }
        cover = steps.period()
                .map(period -> new Cover(period, keyed(records), policiesOf(known), fates, departures, notices));
        if (steps.perils().isEmpty() ? ofModels.isPresent() : !hasDatedClaims()) {
            cover.ifPresent(days -> days.reportUndatedClaims(notices));
        }
        Table dated = cover.map(this::rowsOf).orElse(records);
        Table derived = DerivedColumn.addAll(steps.derivation().derived(), dated, notices);
        claimed = new StudyClaims(
                steps,
                derived,
                (settings, where) -> ledger(settings, where, claims, records, derived),
                departures,
                notices);
        unfiltered = claimed.addTo(derived);
        measures = ofModels.orElse(Measures.NONE).under(steps);
        filter(ofModels.isPresent());
        account = claimed.account(fates, departures, notices);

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

    private boolean hasDatedClaims() {
        return steps.perils().stream()
                .map(PerilClaims::claims)
                .allMatch(claims -> claims.key().isPresent() && claims.date().isPresent());
    }

    // Of a key that the claims lend, only the columns that a record has before it is split can name its policy.
    private Departures.Rows policiesOf(RecordColumns known) {
        List<String> key = steps.policyKey().stream()
                .filter(name -> !name.equals(CoverPeriod.YEAR))
                .toList();
        if (known.gives(key) || !steps.period().orElseThrow().keyColumns().isEmpty()) {
            return new Departures.Rows(known.with(key), key);
        }
        notices.warn(
                Reason.OVERLAPPING_COVER,
                Place.NOWHERE,
                "overlapping records were not sought, since the claims' key is not known before the period",
                "Give the period a key of its own, as in key: policy_id");
        return new Departures.Rows(known.records(), List.of());
    }

    private Table rowsOf(Cover cover) {
        int[] records = cover.recordOfRow();
        recordOfRow = row -> records[row];
        fates = fates.select(records);
        return cover.rows(records);
    }

    private Ledger ledger(
            Claims settings, Optional<Condition> where, Optional<Table> claims, Table records, Table rows) {
        if (settings.key().isEmpty()) {
            return Ledger.ofColumns(settings, where, keyed(rows), departures, notices);
        }
        return Ledger.ofTable(
                settings,
                where,
                claims.orElseThrow(),
                new ClaimMatcher(settings, records, cover, rows, recordOfRow, fates),
                departures,
                notices);
    }

    private void filter(boolean refusesImpossibleDates) {
        Optional<int[]> passing = steps.where().map(condition -> condition.rows(unfiltered, notices));
        passing.ifPresent(rows -> fates.leaveAllBut(Arrays.stream(rows), Cause.POLICY_FILTER));
        steps.where().ifPresent(condition -> departures.detail(Cause.POLICY_FILTER, condition.toString()));
        Map<Cause, int[]> leaving = fates.leaving();
        // Impossible dates are refused only now, so that the study's condition can leave their records out.
        int[] impossible = Arrays.stream(leaving.getOrDefault(Cause.BAD_DATES, new int[0]))
                .filter(row -> passing.isEmpty() || Arrays.binarySearch(passing.get(), row) >= 0)
                .toArray();
        if (impossible.length > 0) {
            if (refusesImpossibleDates) {
                throw cover.orElseThrow()
                        .impossibleDates(unfiltered, impossible, recordOfRow.applyAsInt(impossible[0]));
            }
            notices.setAside(
                    Reason.OUT_OF_RANGE,
                    unfiltered.at(impossible, steps.period().orElseThrow().end()),
                    "the end lies before the start, or over a hundred years after it, in "
                            + Words.count(impossible.length, "record"),
                    "They are left out");
        }
        // The period has counted the exposure that was read, and a ledger counts its own claims.
        Amounts held = measures.amounts(unfiltered);
        boolean hasLedger = !steps.perils().isEmpty();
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
        // A key that the claims lend may hold the year as well, so only its finest column is taken for the policy.
        List<String> given = steps.period().map(CoverPeriod::keyColumns).orElse(List.of());
        List<String> key = given.isEmpty()
                ? steps.policyKey().stream()
                        .max(Comparator.comparingInt(name -> kept.column(name).entryCount()))
                        .stream()
                        .toList()
                : given;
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

    /** The factor on every pure premium of a peril for what the study spreads: the cost above a cap, and recoveries. */
    public double spreadFactor(String peril) {
        return claimed.perils().stream()
                .filter(losses -> losses.peril().equals(peril))
                .mapToDouble(losses -> losses.spreadFactor(fates::stays))
                .findFirst()
                .orElse(1);
    }

    /** The tails from which perils take their excess, each with its warnings. */
    public List<TailExcess> tails() {
        return claimed.perils().stream()
                .flatMap(losses -> losses.tailExcess(fates::stays, notices).stream())
                .toList();
    }

    /** The yearly experience of each peril whose claims have dates, over all the rows that are priced. */
    public List<ClaimsTrend> trends() {
        List<ClaimsTrend> trends = new ArrayList<>();
        for (PerilClaims peril : steps.perils()) {
            Optional<Column> covered = peril.cover().map(unfiltered::column);
            IntPredicate counts = row -> (fates.stays(row) || fates.is(row, Cause.HOLDOUT))
                    && (covered.isEmpty() || covered.get().number(row) == 1);
            claimed.perils().stream()
                    .filter(losses -> losses.peril().equals(peril.name())
                            && losses.settings().date().isPresent())
                    .forEach(losses ->
                            trends.add(Trends.of(peril.name(), losses.byYear(counts), exposureByYear(losses, counts))));
        }
        return List.copyOf(trends);
    }

    // Without a period, a part of the key may hold the year.
    private Map<Integer, Double> exposureByYear(Losses losses, IntPredicate counts) {
        if (cover.isPresent()) {
            return cover.get().exposureByYear(counts);
        }
        Map<Integer, Double> years = new HashMap<>();
        Amounts held = measures.amounts(unfiltered);
        steps.policyKey().stream()
                .map(unfiltered::column)
                .filter(losses::isInYearOf)
                .findFirst()
                .ifPresent(column -> IntStream.range(0, column.size())
                        .filter(counts.and(row -> !Double.isNaN(column.number(row))))
                        .forEach(row -> years.merge((int) column.number(row), held.at(1, row), Double::sum)));
        return years;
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
    public Reconciliation reconcile(List<RatedPeril> perils, Ratesmith ratesmith) {
        return departures.close(
                "modelled", "modelled", ModelledRows.account(keyed(fitted), measures, perils, ratesmith, departures));
    }
}
