package io.ratesmith.pricing.internal.survey;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.records.Duplicates;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The columns of a table, and which of them seem to be its key, its year, its dates of cover and its exposure. */
public final class Survey {
    /** The share of a column's rows that may be faulty without changing what the column is taken for. */
    public static final double STRAY_SHARE = 0.05;

    // A policy has a row for each year or change, but rarely more than this many.
    private static final int MOST_ROWS_PER_KEY = 50;
    // With more, a key that does not name the policy is that of a model, an agent or a town.
    private static final int MOST_ROWS_PER_UNNAMED_KEY = 8;
    // Fewer rows may all differ by chance.
    private static final int FEWEST_ROWS_TO_SHOW_A_KEY = 100;
    private static final int MOST_YEARS = 30;
    private static final int FEWEST_FRACTIONS = 10;
    // A leap year's 366 days are sometimes divided by 365.
    private static final double LONGEST_YEAR = 1.01;
    private static final int DAYS_OF_LEAP_YEAR = 366;
    private static final int MONTHS_OF_YEAR = 12;

    private final Table table;
    private final List<Profile> profiles = new ArrayList<>();
    private final Map<Column, InputException> unreadable = new LinkedHashMap<>();
    private final Optional<CoverDates> cover;
    private final int[] duplicates;

    public Survey(Table table) {
        this.table = table;
        for (Column column : table.columns()) {
            try {
                profiles.add(new Profile(column));
            } catch (InputException refusal) {
                unreadable.put(column, refusal);
            }
        }
        this.cover = CoverDates.among(profiles);
        this.duplicates = Duplicates.in(table);
    }

    public Table table() {
        return table;
    }

    /** The columns that can be read, in order. */
    public List<Profile> profiles() {
        return profiles;
    }

    /** Those of them that pass a test, and that a study can name. */
    public Stream<Profile> where(Predicate<Profile> test) {
        return profiles.stream()
                .filter(profile -> !profile.name().isEmpty())
                .filter(profile -> Collections.frequency(table.columnNames(), profile.name()) == 1)
                .filter(test);
    }

    /** The reader's refusal of each of the others. */
    public Map<Column, InputException> unreadable() {
        return unreadable;
    }

    /** The refusal of any column with such a name that cannot be read, or has text among its numbers; and of text among dates. */
    public void requireReadable(Meaning... needed) {
        unreadable.forEach((column, refusal) -> {
            if (!Collections.disjoint(Meaning.of(column.name()), List.of(needed))) {
                throw refusal;
            }
        });
        where(profile -> profile.suggests(needed) && !profile.suggests(Meaning.IDENTIFIER))
                .filter(profile -> profile.column().isMostlyNumbers())
                .forEach(profile -> new Expression.Name(profile.name()).numbers(table));
        for (Profile profile : profiles) {
            int[] stray = profile.strayAmongDates();
            if (stray.length > 0 && !profile.suggests(Meaning.BIRTH, Meaning.LICENCE, Meaning.BUILT, Meaning.LATER)) {
                throw new InputException(
                        Reason.BAD_CELL,
                        table.at(stray, profile.name()),
                        Words.quoted(profile.column().text(stray[0])) + " is not a date",
                        "Write it like the others, or empty the cell");
            }
        }
    }

    /** The rows that repeat an earlier one in every column. */
    public int[] duplicates() {
        return duplicates.clone();
    }

    public Optional<CoverDates> cover() {
        return cover;
    }

    /** Whether a column names rows or policies, rather than describes them. */
    public boolean isIdentifier(Profile profile) {
        if (!profile.holdsLabels()) {
            return false;
        } else if (profile.suggests(Meaning.IDENTIFIER)) {
            return !profile.suggests(Meaning.CATEGORY) && profile.distinct() * MOST_ROWS_PER_KEY >= profile.filled();
        }
        return profile.filled() >= FEWEST_ROWS_TO_SHOW_A_KEY
                && profile.distinct() >= (1 - STRAY_SHARE) * table.rowCount()
                && !profile.suggests(Meaning.AMOUNT, Meaning.PREMIUM)
                && !profile.column().isMostlyNumbers()
                && profile.strayAmongDates().length == 0
                && (!profile.isNumber() || profile.highest() - profile.lowest() < 2.0 * profile.distinct());
    }

    /** The column that tells one policy from another. */
    public Optional<Profile> policyKey() {
        return where(profile -> isIdentifier(profile) && !profile.suggests(Meaning.CLAIM))
                .filter(profile -> profile.suggests(Meaning.POLICY)
                        || profile.distinct() * MOST_ROWS_PER_UNNAMED_KEY >= profile.filled())
                .max(Comparator.comparing((Profile profile) -> profile.suggests(Meaning.POLICY))
                        .thenComparingInt(Profile::distinct)
                        .thenComparing(profile -> profile.suggests(Meaning.IDENTIFIER)));
    }

    /** The column that tells one claim from another. */
    public Optional<Profile> claimKey() {
        return where(profile -> profile.holdsLabels() && profile.suggests(Meaning.CLAIM))
                .filter(profile -> !profile.suggests(Meaning.AMOUNT, Meaning.POLICY))
                .filter(profile -> profile.suggests(Meaning.IDENTIFIER, Meaning.COUNT) || isIdentifier(profile))
                .filter(profile -> 2 * profile.distinct() > table.rowCount())
                .findFirst();
    }

    /** The column of the year that a row stands for. */
    public Optional<Profile> year() {
        return where(profile -> profile.holdsYears() && profile.distinct() <= MOST_YEARS)
                .filter(profile -> profile.suggests(Meaning.YEAR))
                .filter(profile -> !profile.suggests(Meaning.BIRTH, Meaning.LICENCE, Meaning.BUILT, Meaning.LATER))
                .min(Comparator.comparingInt(Profile::distinct));
    }

    /** The column that places a row in time: the start of its cover, its year, or a start without an end. */
    public Optional<Profile> time() {
        return cover.map(CoverDates::start)
                .or(this::year)
                .or(() -> where(profile -> profile.isDate() && profile.suggests(Meaning.START))
                        .filter(profile -> !profile.suggests(Meaning.BIRTH, Meaning.LICENCE, Meaning.BUILT))
                        .max(Comparator.comparingDouble(Profile::median)));
    }

    /** The column of the exposure, in any unit. A name that may mean something else counts only without dates of cover. */
    public Optional<Profile> exposure() {
        List<Profile> volumes = where(profile -> profile.isNumber() && profile.median() > 0 && !profile.holdsYears())
                .filter(profile -> !profile.suggests(Meaning.PREMIUM, Meaning.AMOUNT, Meaning.CLAIM, Meaning.LICENCE))
                .filter(profile -> !profile.suggests(Meaning.AGE, Meaning.TENURE, Meaning.EARLIER))
                .toList();
        Optional<Profile> named = volumes.stream()
                .filter(profile -> profile.suggests(Meaning.EXPOSURE))
                .min(Comparator.comparing(Profile::isWhole));
        if (named.isPresent() || cover.isPresent()) {
            return named;
        }
        return Stream.<Predicate<Profile>>of(
                        Survey::isDuration,
                        profile -> profile.suggests(Meaning.POLICY_COUNT)
                                && policyKey().isEmpty(),
                        Survey::holdsPartsOfAYear)
                .flatMap(test -> volumes.stream().filter(test))
                .findFirst();
    }

    // Whole years of duration are how long a customer has stayed, and so are days and months far beyond a year.
    private static boolean isDuration(Profile profile) {
        if (profile.suggests(Meaning.DAYS)) {
            return profile.quantile(1 - STRAY_SHARE) <= DAYS_OF_LEAP_YEAR;
        } else if (profile.suggests(Meaning.MONTHS)) {
            return profile.quantile(1 - STRAY_SHARE) <= MONTHS_OF_YEAR;
        }
        return profile.suggests(Meaning.DURATION)
                && (!profile.isWhole() || profile.highest() == 1 || holdsDays(profile));
    }

    /** Whether a column's whole numbers end at the length of a year. */
    public static boolean holdsDays(Profile profile) {
        return profile.isWhole()
                && profile.highest() >= DAYS_OF_LEAP_YEAR - 2
                && profile.highest() <= DAYS_OF_LEAP_YEAR;
    }

    // Many policies run for a whole year, and none for longer.
    private static boolean holdsPartsOfAYear(Profile profile) {
        return profile.distinct() >= FEWEST_FRACTIONS
                && profile.lowest() >= 0
                && profile.highest() <= LONGEST_YEAR
                && profile.share(value -> value > 2 - LONGEST_YEAR) > STRAY_SHARE;
    }

    /** The rows that have the cells of an earlier row in some columns, without being its duplicates. */
    public int[] repeats(List<Profile> key) {
        Table cells = Table.of(key.stream().map(Profile::levels).toList());
        return Arrays.stream(Duplicates.in(cells))
                .filter(row -> Arrays.binarySearch(duplicates, row) < 0)
                .filter(row -> key.get(0).isFilled(key.get(0).levels().entry(row)))
                .toArray();
    }
}
