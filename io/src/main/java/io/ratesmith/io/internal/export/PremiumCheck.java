package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Spelling;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Holds an export to what {@code predict} gives for {@link TrialPolicies}, and to no premium where that gives none. */
final class PremiumCheck {
    /** The relative difference that the manual promises. */
    static final double TOLERANCE = 1e-9;
    /** The same beyond the data of a curve, where the model's own rounding grows with the distance. */
    static final double TOLERANCE_BEYOND = 1e-7;
    /** A hundred roundings of a double. A base of 1e6, as powers of a calendar year give, is known to this share. */
    static final double ROUNDING = 2e-14;

    static final int DIGITS_SHOWN = 11;

    /** Rounding excuses no greater relative difference than this, unless the premium is next to nothing. */
    private static final double MOST_ROUNDING = 1e-6;
    /** Links keep a probability about this far from 0 and 1, and 1 - exp(-x) is no more precise. */
    private static final double PROBABILITY_ROUNDING = 1e-15;
    /** An export may give no premium where a mean, or the odds of a probability, is above this, or below its inverse. */
    private static final double ABSURD_MEAN = 1e15;

    /** From this mean a variance may overflow, which makes predict refuse a whole table. */
    private static final double OVERFLOWING_MEAN = 1e40;

    /** The log link stops at 1e-100. An override or a control scales a mean after that in predict, and before in an export. */
    private static final double NEAR_FLOOR = 1e-90;

    private static final Scoring PER_UNIT = Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT);

    private final TabulatedPlan plan;
    private final Table trials;
    private final Map<String, Spelling> spellings = new HashMap<>();
    private final Table policies;

    /** The policies with their derived and looked-up columns. */
    private final Table completed;

    private final double[] expected;
    private final double[] tolerances;
    private final boolean[] isPriced;
    private final boolean[] isSkipped;
    private final boolean[] mayDecline;

    PremiumCheck(TabulatedPlan plan) {
        this.plan = plan;
        TrialPolicies madeUp = TrialPolicies.of(plan);
        this.trials = madeUp.table();
        if (!plan.axes().isEmpty() || !plan.columns().covers().isEmpty()) {
            trials.columns().stream()
                    .filter(column -> column.kind() == Column.Kind.TEXT)
                    .forEach(column -> spellings.put(column.name(), column.spelling()));
        }
        int[] readable = readable(IntStream.range(0, trials.rowCount()).toArray());
        this.policies = select(trials, readable);
        this.completed = plan.columns().completed(policies);
        this.expected = new double[readable.length];
        this.tolerances = new double[readable.length];
        this.isPriced = new boolean[readable.length];
        this.isSkipped = new boolean[readable.length];
        this.mayDecline = new boolean[readable.length];
        Arrays.fill(expected, Double.NaN);
        Arrays.fill(tolerances, TOLERANCE);
        Arrays.fill(isPriced, true);
        madeUp.unreadable(policies).forEach(row -> mayDecline[row] = true);
        for (TabulatedPlan.Part part : plan.parts()) {
            IntPredicate isCovered = covered(part, completed);
            part.tables().forEach(table -> table.axes().forEach(axis -> inspect(axis, isCovered)));
        }
        plan.columns().derivation().derived().forEach(column -> noteOverflows(column.definition()));
        plan.columns().derivation().lookups().forEach(this::noteAbsentKeys);
        predict(IntStream.range(0, readable.length)
                .filter(row -> isPriced[row] && !isSkipped[row])
                .toArray());
        if (madeUp.needsExamples() && Arrays.stream(expected).noneMatch(Double::isFinite)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    "the export cannot be checked, as none of the made-up policies has levels that the tariff knows",
                    "Compute the joined or nested texts as columns of the data, and fit on those");
        }
    }

    /** They have raw columns only. */
    Table policies() {
        return policies;
    }

    // A column of text stays one, whichever of its cells remain.
    private Table select(Table table, int[] rows) {
        return table.select(rows).readAs(spellings);
    }

    /** The rows at which every expression can be computed. One that cannot stops a whole table, so halves are tried. */
    private int[] readable(int[] rows) {
        try {
            Table some = plan.columns().completed(select(trials, rows));
            if (!plan.columns().derivation().isEmpty()) {
                plan.parts().forEach(part -> part.model().columnKinds().check(some));
            }
            plan.axes().forEach(axis -> axis.variable().evaluate(some));
            plan.columns().current().ifPresent(current -> new Expression.Name(current).numbers(some));
            return rows;
        } catch (InputException undefined) {
            if (rows.length == 1) {
                return new int[0];
            }
            int[] first = readable(Arrays.copyOf(rows, rows.length / 2));
            int[] second = readable(Arrays.copyOfRange(rows, rows.length / 2, rows.length));
            return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
        }
    }

    private static IntPredicate covered(TabulatedPlan.Part part, Table rated) {
        Optional<Column> flags = part.cover().map(rated::column);
        return row -> flags.isEmpty() || flags.get().number(row) == 1;
    }

    // An unseen level or an infinite number makes predict refuse a whole table, so such rows are set aside first.
    private void inspect(RatingAxis axis, IntPredicate isCovered) {
        Column column = axis.variable().evaluate(completed);
        if (axis.input() instanceof Input.Levels levels && levels.base() != Input.Levels.OPEN) {
            LevelMatch match = new LevelMatch(levels.labels());
            for (int row : column.rowsWhere(entry -> match.find(column, entry) == LevelMatch.UNSEEN)) {
                isPriced[row] &= !isCovered.test(row);
            }
        }
        for (int row = 0; axis.isNumeric() && row < expected.length; row++) {
            if (!isCovered.test(row)) {
                continue;
            }
            double number = column.number(row);
            isPriced[row] &= Double.isFinite(number)
                    || (Double.isNaN(number) && axis.ratesMissing() && lacksCell(axis.variable(), completed, row));
            isSkipped[row] |= Double.isFinite(number) && !axis.isCheckedAt(number);
            if (axis.extrapolates(number)) {
                tolerances[row] = TOLERANCE_BEYOND;
            }
        }
        noteOverflows(axis.variable());
    }

    /** Whether a row has an empty cell in a column that an expression reads. */
    static boolean lacksCell(Expression expression, Table table, int row) {
        return expression.columns().stream()
                .filter(table::has)
                .map(table::column)
                .anyMatch(column -> column.isEntryMissing(column.entry(row)));
    }

    // A key that is not found may be another notation of one that is, and then gets no premium.
    private void noteAbsentKeys(LookupTable lookup) {
        int[] rows = lookup.rowsOf(completed);
        for (int row = 0; row < rows.length; row++) {
            mayDecline[row] |= rows[row] < 0;
        }
    }

    // An export gives no premium where a step of an expression is vast, rather than let the query fail.
    private void noteOverflows(Expression expression) {
        if (expression instanceof Expression.Call call && !call.function().equals("c")) {
            // Inside a text function, a choice may mix texts and numbers, and has no value of its own.
            Column step = (TextArguments.alternatives(call).isEmpty() ? call : Call.of(Functions.TRIMWS.symbol(), call))
                    .evaluate(completed);
            for (int row : step.rowsWhere(entry -> Math.abs(step.entryNumber(entry)) >= Cells.LARGEST)) {
                mayDecline[row] = true;
            }
            call.arguments().forEach(argument -> noteOverflows(argument.value()));
        }
    }

    private void predict(int[] rows) {
        if (rows.length == 0) {
            return;
        }
        Table rated = plan.columns().completed(select(policies, rows));
        BitSet mayOverflow = new BitSet();
        plan.parts().forEach(part -> inspectMeans(part, rated, rows, mayOverflow));
        mayOverflow.stream().forEach(row -> expected[row] = predictedAlone(plan.tariff(), row));
        int[] priced = Arrays.stream(rows).filter(row -> !mayOverflow.get(row)).toArray();
        if (priced.length > 0) {
            double[] premiums = plan.tariff().predict(select(policies, priced)).column(Tariff.PREMIUM);
            for (int i = 0; i < priced.length; i++) {
                expected[priced[i]] = premiums[i];
            }
        }
    }

    private double predictedAlone(Tariff tariff, int row) {
        try {
            return tariff.predict(select(policies, new int[] {row})).column(Tariff.PREMIUM)[0];
        } catch (InputException infiniteLoad) {
            return Double.NaN;
        }
    }

    private void inspectMeans(TabulatedPlan.Part part, Table rated, int[] rows, BitSet mayOverflow) {
        int[] covered =
                IntStream.range(0, rows.length).filter(covered(part, rated)).toArray();
        if (covered.length == 0) {
            return;
        }
        double[] means = part.model()
                .predict(covered.length == rows.length ? rated : rated.select(covered), PER_UNIT)
                .values();
        boolean hasRiskLoad = plan.tariff().flatLoading().isEmpty();
        boolean isJudged = plan.tariff().ratedPerils().stream()
                .anyMatch(peril -> peril.name().equals(part.peril()) && peril.isJudged());
        for (int i = 0; i < covered.length; i++) {
            int row = rows[covered[i]];
            tolerances[row] += rounding(part, means[i]);
            mayDecline[row] |= isAbsurd(part, means[i]);
            isSkipped[row] |= isJudged && part.model().link().isMultiplicative() && means[i] < NEAR_FLOOR;
            if (hasRiskLoad && Math.abs(means[i]) > OVERFLOWING_MEAN) {
                mayOverflow.set(row);
            }
        }
    }

    private static boolean isAbsurd(TabulatedPlan.Part part, double mean) {
        double size = part.link().givesProbability() ? mean / (1 - mean) : Math.abs(mean);
        return size > ABSURD_MEAN || size < 1 / ABSURD_MEAN;
    }

    /** The relative change in a mean that the rounding of its linear predictor explains. */
    private static double rounding(TabulatedPlan.Part part, double mean) {
        Link link = part.model().link();
        double predictor = link.predictor(mean);
        double error = ROUNDING * (Math.abs(part.base()) + Math.abs(predictor));
        double relative = Math.abs(error * link.slope(predictor) / mean);
        if (part.link().isPower()) {
            // Effects that add can cancel, and the little that is left has few digits.
            return relative;
        }
        return Math.min(MOST_ROUNDING, relative) + (part.link().givesProbability() ? PROBABILITY_ROUNDING / mean : 0);
    }

    /** Refuses an export that gives another premium for a row of {@link #policies}. NaN is no premium. */
    void require(IntToDoubleFunction exported) {
        for (int row = 0; row < expected.length; row++) {
            if (isSkipped[row]) {
                continue;
            }
            double actual = exported.applyAsDouble(row);
            boolean agrees = Double.isFinite(actual)
                    ? actual == expected[row]
                            || Math.abs(actual - expected[row]) <= tolerances[row] * Math.abs(expected[row])
                    : mayDecline[row] || !Double.isFinite(expected[row]);
            if (!agrees && !isRoundedOtherWay(row, actual)) {
                throw new InputException(
                        Reason.INEXACT_EXPORT,
                        Place.of("a policy with " + describe(row)),
                        "the export would give " + premium(actual) + " where the model gives " + premium(expected[row]),
                        "Compute the formula's expressions as columns of the data, centre large numbers before their"
                                + " powers, and fit again");
            }
        }
    }

    // A risk premium within the tolerance may lie on the other side of half a step.
    private boolean isRoundedOtherWay(int row, double actual) {
        return plan.tariff().commercial().isPresent()
                && Double.isFinite(expected[row])
                && actual >= chargedAt(row, 1 - tolerances[row])
                && actual <= chargedAt(row, 1 + tolerances[row]);
    }

    private double chargedAt(int row, double factor) {
        Optional<Commercial> scaled =
                plan.tariff().commercial().map(terms -> terms.balancedBy(terms.balance() * factor));
        return predictedAlone(plan.tariff().with(scaled), row);
    }

    private static String premium(double premium) {
        return Double.isFinite(premium) ? Numerals.rounded(premium, DIGITS_SHOWN) : "no premium";
    }

    private String describe(int row) {
        return Words.list(policies.columns().stream()
                .map(column -> column.name() + " = " + Words.quoted(column.entryOriginal(column.entry(row))))
                .toList());
    }
}
