package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import java.util.List;
import java.util.Optional;

/**
 * A relativity of the pure premium that judgement sets in place of the fitted one. The base rate then moves, so that the
 * peril's total stays. Immutable.
 *
 * <pre>{@code RateOverride.ofLevel("zone", "rural", 0.85).peril("liability").because("Competitor review")}</pre>
 */
public final class RateOverride {
    private final Entry entry;

    /**
     * An override as it is given.
     *
     * @param level empty for a range of a curve
     * @param from the first value of that range
     * @param to the first value beyond it
     * @param fitted the relativity that a file of rates was written with, which must still be the fitted one; else NaN
     * @param place where it is given, for messages
     */
    @Internal
    public record Entry(
            String peril,
            String term,
            Optional<String> level,
            double from,
            double to,
            double relativity,
            String why,
            double fitted,
            Place place) {
        /** Refuses a relativity that no premium can have. */
        public Entry {
            if (!Range.POSITIVE.contains(relativity) || (level.isEmpty() && !(from < to))) {
                String cause = Range.POSITIVE.contains(relativity)
                        ? "the range of " + term + " is empty"
                        : "the relativity of " + term + " is " + Numerals.exact(relativity);
                throw new InputException(
                        Reason.BAD_SETTING,
                        place,
                        cause,
                        "Give a relativity above 0, and for a range a from below its to");
            }
        }

        /** The level, or the range in words. */
        public String where() {
            if (level.isPresent()) {
                return level.get();
            } else if (Double.isInfinite(from) || Double.isInfinite(to)) {
                return Double.isInfinite(from) ? "under " + Numerals.exact(to) : Numerals.exact(from) + " and over";
            }
            return Numerals.exact(from) + " to under " + Numerals.exact(to);
        }

        /** The same for a range of a curve, in place of the point that stands for it. */
        public Entry over(double first, double beyond) {
            return new Entry(peril, term, Optional.empty(), first, beyond, relativity, why, Double.NaN, place);
        }

        /** Its keys, as a study gives them. */
        public Node save() {
            return Node.builder()
                    .put("term", term)
                    .put("level", level.map(Node::of).orElse(Node.nothing()))
                    .put("from", from)
                    .put("to", to)
                    .put("relativity", relativity)
                    .put("why", why)
                    .build();
        }

        /** Reads the keys of one override. */
        public static Entry load(Node saved) {
            saved.allowOnly(List.of("peril", "term", "level", "from", "to", "relativity", "why"));
            Optional<String> level = saved.find("level").map(StudyKeys::cell);
            if (level.isPresent()
                    == (saved.find("from").isPresent() || saved.find("to").isPresent())) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        saved.location(),
                        "an override needs one place in its table",
                        "Give either a level, or from and to on a curve");
            }
            return new Entry(
                    saved.find("peril").map(Node::asSpelled).orElse(""),
                    saved.get("term").asText(),
                    level,
                    saved.find("from").map(Node::asNumber).orElse(Double.NEGATIVE_INFINITY),
                    saved.find("to").map(Node::asNumber).orElse(Double.POSITIVE_INFINITY),
                    saved.get("relativity").asNumber(),
                    saved.find("why").map(Node::asSpelled).orElse(""),
                    Double.NaN,
                    saved.location());
        }
    }

    private RateOverride(Entry entry) {
        this.entry = entry;
    }

    /** Of a level or a band, as the rate table names it. */
    public static RateOverride ofLevel(String term, String level, double relativity) {
        return of(new Entry(
                "",
                term,
                Optional.of(level),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                relativity,
                "",
                Double.NaN,
                Place.NOWHERE));
    }

    /** Of a curve from one value up to, but not including, another. Either may be infinite. */
    public static RateOverride ofRange(String term, double from, double to, double relativity) {
        return of(new Entry("", term, Optional.empty(), from, to, relativity, "", Double.NaN, Place.NOWHERE));
    }

    /** As a study or a file of rates gives it. */
    @Internal
    public static RateOverride of(Entry entry) {
        return new RateOverride(entry);
    }

    /** In the rate table of this peril. */
    public RateOverride peril(String name) {
        return with(name, entry.why);
    }

    /** With its reason, which the rate table and the report show. */
    public RateOverride because(String why) {
        return with(entry.peril, why);
    }

    private RateOverride with(String peril, String why) {
        return of(new Entry(
                peril,
                entry.term,
                entry.level,
                entry.from,
                entry.to,
                entry.relativity,
                why,
                entry.fitted,
                entry.place));
    }

    Entry entry() {
        return entry;
    }
}
