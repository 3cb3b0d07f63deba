package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.records.KeyColumns;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The policies that a study keeps out of its fits, to judge the tariff on. All are priced, and the column
 * {@code holdout} is 1 for these. Immutable.
 *
 * <pre>{@code study.holdout(Holdout.share(0.2, "policy_id"))    study.holdout(Holdout.where("period_year == 2025"))}</pre>
 */
public final class Holdout {
    /** The column that is 1 for a row that is held out, and else 0. */
    public static final String COLUMN = "holdout";

    private final Optional<Condition> condition;
    private final double share;
    private final List<String> key;

    private Holdout(Optional<Condition> condition, double share, List<String> key) {
        this.condition = condition;
        this.share = share;
        this.key = key;
    }

    /**
     * About this share of the policies, by a hash of their key. So the rows of one policy stay together, and their order
     * does not matter. Without a key it is that of the period or the claims, or else the whole row.
     */
    public static Holdout share(double share, String... key) {
        if (!Range.open(0, 1).contains(share)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the share to hold out is " + Numerals.exact(share),
                    "Give a number above 0 and below 1; 20% is 0.2");
        }
        return new Holdout(Optional.empty(), share, List.of(key));
    }

    /** The rows that meet a condition. */
    public static Holdout where(String condition) {
        return new Holdout(Optional.of(Condition.parse(condition)), Double.NaN, List.of());
    }

    static Holdout load(Node saved) {
        saved.allowOnly(List.of("share", "key", "where"));
        Optional<Node> where = saved.find("where");
        if (where.isPresent() == saved.find("share").isPresent()
                || (where.isPresent() && saved.find("key").isPresent())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    saved.location(),
                    "a hold-out needs one rule",
                    "Give either a share with its key, or where");
        }
        if (where.isPresent()) {
            return new Holdout(where.map(StudyKeys::condition), Double.NaN, List.of());
        }
        double share = saved.get("share").asNumber();
        String[] key = StudyKeys.names(saved, "key").toArray(String[]::new);
        return Faults.within(saved.place(), () -> share(share, key));
    }

    Node save() {
        return condition
                .map(where -> Node.builder().put("where", where.toString()))
                .orElseGet(() -> Node.builder().put("share", share).put("key", Node.texts(key)))
                .build();
    }

    /**
     * 1 for each row that is held out, and else 0.
     *
     * @param usualKey the columns to hash if it has no key of its own
     */
    @Internal
    public double[] marks(Table rows, List<String> usualKey, Notices notices) {
        double[] marks = new double[rows.rowCount()];
        if (condition.isPresent()) {
            Notices own = Notices.of(false);
            Arrays.stream(condition.get().passing(rows, own)).forEach(row -> marks[row] = 1);
            own.diagnostics().forEach(warning -> notices.warn(warning.within("the hold-out")));
        } else {
            IntToDoubleFunction draw = KeyColumns.draws(rows, key.isEmpty() ? usualKey : key);
            Arrays.setAll(marks, row -> draw.applyAsDouble(row) < share ? 1 : 0);
        }
        double held = Vectors.sum(marks);
        if (held == 0 || held == marks.length) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(rows.source().name()),
                    "the hold-out takes " + (held == 0 ? "no row" : "every row") + " of "
                            + Numerals.amount(marks.length),
                    "Choose a condition, or a key and a share, that leaves rows on both sides");
        }
        return marks;
    }
}
