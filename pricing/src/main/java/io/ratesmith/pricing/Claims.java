package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.internal.Faults;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * How a study finds its claims: in a table of their own, or in two columns of the policies. Either way each policy gains
 * {@code claim_count} and {@code claim_amount}. Immutable.
 *
 * <pre>{@code Claims.of(Map.of("policy_id", "POLICY"), "paid").dated("occurred").nil(Claims.Nil.SPREAD).cappedAt(50_000)}</pre>
 */
public final class Claims {
    /** The column of each policy's number of claims. */
    public static final String COUNT = "claim_count";

    /** The column of their cost, after any cap. */
    public static final String AMOUNT = "claim_amount";

    private final Keys keys;

    /** What becomes of a claim of 0 or less. */
    public enum Nil {
        /** It counts as a claim, with a warning. */
        KEEP,
        /** It leaves both the count and the cost. */
        DROP,
        /** The same, and every pure premium is then multiplied by the net cost over the positive cost. */
        SPREAD
    }

    private Claims(Keys keys) {
        this.keys = keys;
    }

    private Claims changed(Consumer<Keys> change) {
        Keys copy = keys.copy();
        change.accept(copy);
        return new Claims(copy);
    }

    /** A table with a row for each claim, which joins by columns that have the same names in both tables. */
    public static Claims of(List<String> keys, String amount) {
        return of(JoinKey.of(keys), amount);
    }

    /** The same by columns of the policies, each with its name among the claims. */
    public static Claims of(Map<String, String> keys, String amount) {
        return of(JoinKey.of(keys), amount);
    }

    private static Claims of(JoinKey key, String amount) {
        return new Claims(new Keys(Optional.of(key), Optional.empty(), amount));
    }

    /** Columns of the policies that hold the number of their claims and the total cost. A cap limits the average. */
    public static Claims ofColumns(String count, String amount) {
        return new Claims(new Keys(Optional.empty(), Optional.of(count), amount));
    }

    /** With each claim limited to an amount. */
    public Claims cappedAt(double newCap) {
        if (!(newCap > 0)) {
            throw new InputException(
                    Reason.BAD_SETTING, "the cap is " + Numerals.exact(newCap), "Give an amount above 0");
        }
        return changed(copy -> copy.cap = newCap);
    }

    /** With the cost above the cap spread back over all policies, by one factor. */
    public Claims spreadingExcess() {
        return changed(copy -> copy.spreadExcess = true);
    }

    /**
     * The same with the cost above the cap as a generalised Pareto tail expects it, in place of the observed one. The tail
     * is fitted to the claims above a threshold, which may not exceed the cap.
     */
    public Claims spreadingExcessFromTail(double threshold) {
        return spreadingExcess().withTailAbove(threshold);
    }

    private Claims withTailAbove(double threshold) {
        if (!(threshold > 0 && Double.isFinite(threshold))) {
            throw new InputException(
                    Reason.BAD_SETTING, "the tail_threshold is " + Numerals.exact(threshold), "Give an amount above 0");
        }
        return changed(copy -> copy.tailThreshold = OptionalDouble.of(threshold));
    }

    /** With the column of each claim's date. Under a {@link CoverPeriod}, a claim goes to the row that covers it. */
    public Claims dated(String column) {
        return changed(copy -> copy.date = Optional.of(column));
    }

    /** With only the claims that meet this condition too. */
    public Claims where(String condition) {
        return where(Condition.parse(condition));
    }

    private Claims where(Condition added) {
        return changed(copy -> copy.where =
                Optional.of(keys.where.map(earlier -> earlier.and(added)).orElse(added)));
    }

    /** With one more column in the table of claims, such as a part of the key. */
    public Claims derive(String name, String expression) {
        return derive(List.of(DerivedColumn.parse(name, expression, "")));
    }

    private Claims derive(List<DerivedColumn> more) {
        if (!more.isEmpty()) {
            requireTable("derive");
        }
        return changed(copy -> copy.derived =
                Stream.concat(keys.derived.stream(), more.stream()).toList());
    }

    /** With each amount multiplied by the factor of its date's year. That is 1 before the first, and a later year needs one. */
    public Claims developedBy(Map<Integer, Double> factorByYear) {
        return changed(copy -> copy.adjustment = keys.adjustment.developedBy(factorByYear));
    }

    /** With each amount, once developed and before any cap, multiplied by (1 + rate) for each year from its date to a day. */
    public Claims trended(double rate, LocalDate to) {
        return changed(copy -> copy.adjustment = keys.adjustment.trended(rate, to));
    }

    /** With another rule for claims of 0 or less. */
    public Claims nil(Nil rule) {
        return changed(copy -> copy.nil = rule);
    }

    /** Without the claims that repeat an earlier one in every column. */
    public Claims droppingDuplicates() {
        requireTable("duplicates");
        return changed(copy -> copy.dropsDuplicates = true);
    }

    private void requireTable(String key) {
        if (keys.key.isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "claims in columns of the policies take no " + key,
                    "Give it to the study itself");
        }
    }

    /** How a table of claims joins the policies; empty if the claims are columns of the policies. */
    @Internal
    public Optional<JoinKey> key() {
        return keys.key;
    }

    /** The policies' column of the number of claims, if they have one. */
    @Internal
    public Optional<String> count() {
        return keys.count;
    }

    /** The column of the cost. */
    @Internal
    public String amount() {
        return keys.amount;
    }

    /** The cap; infinite if there is none. */
    @Internal
    public double cap() {
        return keys.cap;
    }

    /** Whether the cost above the cap is spread. */
    @Internal
    public boolean spreadsExcess() {
        return keys.spreadExcess;
    }

    /** Where the tail begins that gives that cost, if one does. */
    @Internal
    public OptionalDouble tailThreshold() {
        return keys.tailThreshold;
    }

    /** The column of the date. */
    @Internal
    public Optional<String> date() {
        return keys.date;
    }

    /** The condition that a claim must meet. */
    @Internal
    public Optional<Condition> condition() {
        return keys.where;
    }

    /** The columns that are derived in the table of claims. */
    @Internal
    public List<DerivedColumn> derived() {
        return keys.derived;
    }

    /** The rule for claims of 0 or less. */
    @Internal
    public Nil nilRule() {
        return keys.nil;
    }

    /** The development and the trend. */
    @Internal
    public Adjustment adjustment() {
        return keys.adjustment;
    }

    /** Whether other claims have the same value under one key of a study. */
    @Internal
    public boolean agreesIn(String key, Claims other) {
        return save().pick(key).equals(other.save().pick(key));
    }

    /** The policies' columns that hold the claims; nothing for a table. Perils that agree in it share one ledger. */
    @Internal
    public Node origin() {
        return key().isPresent() ? Node.nothing() : save().pick("count", "amount");
    }

    /** Whether repeated rows are left out. */
    @Internal
    public boolean dropsDuplicates() {
        return keys.dropsDuplicates;
    }

    static Claims load(Node saved) {
        saved.allowOnly(List.of(
                "data",
                "key",
                "count",
                "amount",
                "cap",
                "spread_excess",
                "tail_threshold",
                "date",
                "where",
                "derive",
                "nil",
                "duplicates",
                "develop",
                "trend"));
        Optional<String> count = saved.find("count").map(Node::asText);
        if (count.isPresent()
                && (saved.find("data").isPresent() || saved.find("key").isPresent())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    saved.location(),
                    "the claims are given both as a table and as columns of the policies",
                    "Keep data and key, or keep count");
        }
        Keys keys = new Keys(
                count.isPresent() ? Optional.empty() : Optional.of(JoinKey.load(saved.get("key"))),
                count,
                saved.get("amount").asText());
        keys.spreadExcess = saved.find("spread_excess").map(Node::asFlag).orElse(false);
        keys.adjustment = Adjustment.load(saved);
        keys.date = saved.find("date").map(Node::asText);
        keys.where = saved.find("where").map(StudyKeys::condition);
        keys.nil = Nil.valueOf(
                StudyKeys.word(saved, "nil", "keep", "drop", "spread").toUpperCase(Locale.ROOT));
        double cap = saved.find("cap").map(Node::asNumber).orElse(Double.POSITIVE_INFINITY);
        Optional<Double> threshold = saved.find("tail_threshold").map(Node::asNumber);
        List<DerivedColumn> derived = StudyKeys.derived(saved);
        boolean drops = StudyKeys.word(saved, "duplicates", "keep", "drop").equals("drop");
        return Faults.within(saved.place(), () -> {
            Claims capped = new Claims(keys).cappedAt(cap).derive(derived);
            Claims claims = threshold.map(capped::withTailAbove).orElse(capped);
            return drops ? claims.droppingDuplicates() : claims;
        });
    }

    /** Reads a peril's keys over those of its study. The conditions of both apply. */
    static Claims load(Node own, Optional<Node> shared) {
        own.find("data").ifPresent(data -> {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    data.location(),
                    "a peril cannot have a file of claims of its own",
                    "List all the files under the study's claims, and choose the peril's rows with where");
        });
        boolean replacesTable = own.find("count").isPresent()
                && shared.flatMap(keys -> keys.find("key")).isPresent();
        if (shared.isEmpty() || replacesTable) {
            return load(own);
        }
        Claims both = load(Node.builder()
                .putAll(shared.get())
                .putAll(own)
                .put("where", shared.get().find("where").orElse(Node.nothing()))
                .build()
                .at(own.location()));
        return own.find("where").map(StudyKeys::condition).map(both::where).orElse(both);
    }

    /** Its keys, as a tariff saves them. */
    Node save() {
        Node.Builder saved = Node.builder();
        keys.key.ifPresent(key -> saved.put("key", key.save()));
        keys.count.ifPresent(count -> saved.put("count", count));
        saved.put("amount", keys.amount).put("cap", keys.cap).put("spread_excess", keys.spreadExcess);
        keys.tailThreshold.ifPresent(threshold -> saved.put("tail_threshold", threshold));
        keys.date.ifPresent(date -> saved.put("date", date));
        keys.where.ifPresent(where -> saved.put("where", where.toString()));
        if (!keys.derived.isEmpty()) {
            Node.Builder definitions = Node.builder();
            keys.derived.forEach(
                    column -> definitions.put(column.name(), column.definition().toString()));
            saved.put("derive", definitions.build());
        }
        saved.putAll(keys.adjustment.save());
        if (keys.nil != Nil.KEEP) {
            saved.put("nil", keys.nil.name().toLowerCase(Locale.ROOT));
        }
        if (keys.dropsDuplicates) {
            saved.put("duplicates", "drop");
        }
        return saved.build();
    }

    /** The keys under {@code claims}. They change only in a copy that nothing holds yet. */
    private static final class Keys {
        final Optional<JoinKey> key;
        final Optional<String> count;
        final String amount;
        double cap = Double.POSITIVE_INFINITY;
        boolean spreadExcess;
        OptionalDouble tailThreshold = OptionalDouble.empty();
        Optional<String> date = Optional.empty();
        Optional<Condition> where = Optional.empty();
        List<DerivedColumn> derived = List.of();
        Nil nil = Nil.KEEP;
        boolean dropsDuplicates;
        Adjustment adjustment = Adjustment.NONE;

        Keys(Optional<JoinKey> key, Optional<String> count, String amount) {
            this.key = key;
            this.count = count;
            this.amount = amount;
        }

        Keys copy() {
            Keys copy = new Keys(key, count, amount);
            copy.cap = cap;
            copy.spreadExcess = spreadExcess;
            copy.tailThreshold = tailThreshold;
            copy.date = date;
            copy.where = where;
            copy.derived = derived;
            copy.nil = nil;
            copy.adjustment = adjustment;
            copy.dropsDuplicates = dropsDuplicates;
            return copy;
        }
    }
}
