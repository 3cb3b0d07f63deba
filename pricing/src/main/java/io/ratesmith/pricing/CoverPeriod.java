package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Turns dated records into exposure. It adds the column {@code exposure}: over calendar years, the days covered in the
 * year over the days of that year. Immutable.
 *
 * <pre>{@code study.period(CoverPeriod.of("from", "to").until(LocalDate.of(2025, 6, 30)).splitByYear())}</pre>
 */
public final class CoverPeriod {
    /** The column of the years of cover. */
    public static final String EXPOSURE = "exposure";

    /** The column of the calendar year, where records are split. */
    public static final String YEAR = "period_year";

    private final String start;
    private final String end;
    private final Optional<LocalDate> until;
    private final List<String> key;
    private final Set<Rule> rules;

    /** What a study may ask for beside the dates. */
    @Internal
    public enum Rule {
        LAST_DAY_COVERED,
        SPLIT_BY_YEAR,
        TRIM_OVERLAPS
    }

    private CoverPeriod(String start, String end, Optional<LocalDate> until, List<String> key, Set<Rule> rules) {
        this.start = start;
        this.end = end;
        this.until = until;
        this.key = key;
        this.rules = rules;
    }

    /** Names the columns of the first day with cover, and of the first day without. An empty end is an open record. */
    public static CoverPeriod of(String start, String end) {
        return new CoverPeriod(start, end, Optional.empty(), List.of(), Set.of());
    }

    /** With the end as the last day that has cover. */
    public CoverPeriod lastDayCovered() {
        return with(Rule.LAST_DAY_COVERED);
    }

    /** With a last day that counts. It also ends the open records. */
    public CoverPeriod until(LocalDate lastDay) {
        return new CoverPeriod(start, end, Optional.of(lastDay), key, rules);
    }

    /** With a row for each calendar year in each record's place, and the column {@code period_year}. */
    public CoverPeriod splitByYear() {
        return with(Rule.SPLIT_BY_YEAR);
    }

    /** With the columns that tell one policy's records from another's. By default they are the key of dated claims. */
    public CoverPeriod key(String... columns) {
        return new CoverPeriod(start, end, until, List.of(columns), rules);
    }

    /** With each record ended where the next of its policy begins, if they overlap. */
    public CoverPeriod trimmingOverlaps() {
        return with(Rule.TRIM_OVERLAPS);
    }

    private CoverPeriod with(Rule rule) {
        Set<Rule> more = EnumSet.of(rule);
        more.addAll(rules);
        return new CoverPeriod(start, end, until, key, more);
    }

    CoverPeriod withoutUntil() {
        return new CoverPeriod(start, end, Optional.empty(), key, rules);
    }

    /** The column of the first day. */
    @Internal
    public String start() {
        return start;
    }

    /** The column of the end. */
    @Internal
    public String end() {
        return end;
    }

    /** The last day that counts. */
    @Internal
    public Optional<LocalDate> lastDay() {
        return until;
    }

    /** The columns that name a policy; none if they were not given. */
    @Internal
    public List<String> keyColumns() {
        return key;
    }

    /** Whether a rule was asked for. */
    @Internal
    public boolean has(Rule rule) {
        return rules.contains(rule);
    }

    static CoverPeriod load(Node saved) {
        saved.allowOnly(List.of("start", "end", "last_day", "until", "split", "key", "overlaps"));
        Set<Rule> rules = EnumSet.noneOf(Rule.class);
        if (StudyKeys.word(saved, "last_day", "uncovered", "covered").equals("covered")) {
            rules.add(Rule.LAST_DAY_COVERED);
        }
        if (StudyKeys.word(saved, "split", "none", "year").equals("year")) {
            rules.add(Rule.SPLIT_BY_YEAR);
        }
        if (StudyKeys.word(saved, "overlaps", "keep", "trim").equals("trim")) {
            rules.add(Rule.TRIM_OVERLAPS);
        }
        return new CoverPeriod(
                saved.get("start").asText(),
                saved.get("end").asText(),
                saved.find("until").map(StudyKeys::date),
                StudyKeys.names(saved, "key"),
                rules);
    }

    Node save() {
        Node.Builder saved = Node.builder()
                .put("start", start)
                .put("end", end)
                .put("last_day", has(Rule.LAST_DAY_COVERED) ? "covered" : "uncovered");
        until.ifPresent(day -> saved.put("until", day.toString()));
        return saved.put("split", has(Rule.SPLIT_BY_YEAR) ? "year" : "none")
                .put("key", Node.texts(key))
                .put("overlaps", has(Rule.TRIM_OVERLAPS) ? "trim" : "keep")
                .build();
    }
}
