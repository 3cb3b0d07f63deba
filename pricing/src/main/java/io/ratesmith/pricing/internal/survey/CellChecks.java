package io.ratesmith.pricing.internal.survey;

import io.ratesmith.Diagnostic;
import io.ratesmith.Reason;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What looks wrong in the cells of one column. */
public final class CellChecks {
    private static final Pattern NINES = Pattern.compile("-?9{2,}8?|-1|-9");
    // A stand-in for "unknown" lies at least this many times as high as any real value.
    private static final double STAND_IN_GAP = 1.5;
    private static final int OLDEST_AGE = 120;
    private static final List<String> STAND_IN_DATES = List.of("0001-01-01", "1753-01-01", "1899-12-30", "1900-01-01");
    private static final int MOST_LEVELS_COMPARED = 500;
    // Shorter words, such as those of codes, differ by one letter on purpose.
    private static final int SHORTEST_MISSPELT_WORD = 5;
    // A slip of the hand is this many times rarer than the right spelling.
    private static final int RARITY_OF_A_SLIP = 20;
    private static final int PAIRS_SHOWN = 5;

    private final Table table;
    private final Profile profile;
    private final Column levels;
    private final List<Diagnostic> findings = new ArrayList<>();

    private CellChecks(Table table, Profile profile) {
        this.table = table;
        this.profile = profile;
        this.levels = profile.levels();
    }

    public static List<Diagnostic> of(Table table, Profile profile) {
        CellChecks checks = new CellChecks(table, profile);
        if (profile.filled() == 0) {
            checks.add(Reason.MISSING_VALUE, new int[0], "the column is empty", "Check the export");
        } else if (profile.isNumber()) {
            checks.numbers();
        } else if (profile.isDate()) {
            checks.dates();
        } else if (profile.column().kind() == Column.Kind.TEXT) {
            checks.texts();
        }
        return checks.findings;
    }

    private void add(Reason reason, int[] rows, String cause, String remedy) {
        findings.add(Diagnostic.of(reason, table.at(rows, profile.name()), cause, remedy));
    }

    private void addIfAny(Reason reason, int[] rows, String cause, String remedy) {
        if (rows.length > 0) {
            add(reason, rows, cause.replace("%rows", Words.count(rows.length, "row")), remedy);
        }
    }

    private void numbers() {
        Set<Double> standIns = standIns();
        for (double value : standIns) {
            addIfAny(
                    Reason.OUT_OF_RANGE,
                    profile.rowsWhere(number -> number == value),
                    Numerals.exact(value) + " stands in %rows, apart from all other values, and may mean \"unknown\"",
                    "If so, empty these cells");
        }
        if (profile.suggests(Meaning.AGE) && profile.median() < OLDEST_AGE) {
            // Buildings do grow older than people, but then many of them do.
            boolean fewAreOld = profile.share(age -> age > OLDEST_AGE && !standIns.contains(age)) < Survey.STRAY_SHARE;
            addIfAny(
                    Reason.OUT_OF_RANGE,
                    profile.rowsWhere(age -> !standIns.contains(age) && (age < 0 || (fewAreOld && age > OLDEST_AGE))),
                    "the age is below 0 or above " + OLDEST_AGE + " in %rows",
                    "Correct these cells, or empty them");
        }
    }

    private Set<Double> standIns() {
        double[] values = profile.values();
        Set<Double> found = new LinkedHashSet<>();
        if (values.length <= 2 || profile.suggests(Meaning.IDENTIFIER, Meaning.EXPOSURE)) {
            return found;
        }
        double highest = values[values.length - 1];
        if (highest > 0 && isNines(highest) && highest > STAND_IN_GAP * values[values.length - 2]) {
            found.add(highest);
        }
        if (values[0] < 0 && isNines(values[0]) && values[1] >= 0) {
            found.add(values[0]);
        }
        return found;
    }

    private static boolean isNines(double value) {
        return NINES.matcher(Numerals.exact(value)).matches();
    }

    private void dates() {
        addIfAny(
                Reason.OUT_OF_RANGE,
                levels.rowsWhere(level -> STAND_IN_DATES.contains(levels.entryText(level))),
                profile.spell(profile.lowest()) + " stands in %rows, as systems write it for an unknown date",
                "If it is unknown, empty these cells");
    }

    private void texts() {
        IntPredicate isGap = level -> CellWords.MISSING.contains(levels.entryText(level));
        IntPredicate isError = level -> !isGap.test(level) && CellWords.isError(levels.entryText(level));
        int[] errors = levels.rowsWhere(isError);
        addIfAny(
                Reason.BAD_CELL,
                errors,
                "a spreadsheet's error stands in %rows" + example(errors),
                "Repair its formula");
        IntPredicate isOther = level -> profile.isFilled(level) && !isGap.test(level) && !isError.test(level);
        if (profile.column().isMostlyNumbers() && !profile.suggests(Meaning.IDENTIFIER)) {
            int[] rows = levels.rowsWhere(
                    level -> isOther.test(level) && Double.isNaN(Numerals.parse(levels.entryText(level))));
            addIfAny(
                    Reason.BAD_CELL,
                    rows,
                    "most cells are numbers, but text stands in %rows" + example(rows),
                    "Correct these cells, or empty them. If the column holds levels, write factor(" + profile.term()
                            + ")");
            return;
        }
        int[] gaps = levels.rowsWhere(isGap);
        addIfAny(
                Reason.DOUBTFUL_LEVELS,
                gaps,
                "a word for a missing value stands in %rows" + example(gaps)
                        + ". Among text it counts as a level of its own",
                "If the value is missing, empty these cells");
        int[] undated = profile.strayAmongDates();
        if (undated.length > 0) {
            addIfAny(
                    Reason.BAD_CELL,
                    undated,
                    "most cells are dates, but not in %rows" + example(undated),
                    "Correct these cells, or empty them");
        } else if (profile.distinct() <= MOST_LEVELS_COMPARED && !profile.suggests(Meaning.IDENTIFIER)) {
            spellings();
        }
    }

    private String example(int[] rows) {
        return rows.length == 0 ? "" : ", such as " + Words.quoted(levels.text(rows[0]));
    }

    private void spellings() {
        int[] commonest = profile.commonest();
        List<String> plain = Arrays.stream(commonest)
                .mapToObj(level -> Meaning.plain(levels.entryText(level))
                        .replaceAll("\\s+|(?<=\\p{L})[_.-](?=\\p{L})|\\.$", " ")
                        .strip())
                .toList();
        List<String> joined = plain.stream().map(text -> text.replace(" ", "")).toList();
        Set<Integer> rarer = new HashSet<>();
        List<String> pairs = new ArrayList<>();
        for (int rare = 1; rare < commonest.length; rare++) {
            for (int common = 0; common < rare && !rarer.contains(commonest[rare]); common++) {
                boolean isRare =
                        profile.rowsOf(commonest[rare]) * RARITY_OF_A_SLIP <= profile.rowsOf(commonest[common]);
                if (joined.get(rare).equals(joined.get(common))
                        || (isRare && isSlip(plain.get(rare), plain.get(common)))) {
                    rarer.add(commonest[rare]);
                    pairs.add(Words.quoted(levels.entryText(commonest[rare])) + " beside "
                            + Words.quoted(levels.entryText(commonest[common])));
                }
            }
        }
        addIfAny(
                Reason.DOUBTFUL_LEVELS,
                levels.rowsWhere(rarer::contains),
                "a level is spelled nearly like a commoner one in %rows: "
                        + pairs.stream().limit(PAIRS_SHOWN).collect(Collectors.joining(", ")),
                "If they are the same, spell them alike, or merge them with group()");
    }

    // One letter of a long word is added, lost, changed, or swapped with its neighbour.
    private static boolean isSlip(String typed, String right) {
        int shorter = Math.min(typed.length(), right.length());
        int head = 0;
        while (head < shorter && typed.charAt(head) == right.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (tail < shorter - head
                && typed.charAt(typed.length() - 1 - tail) == right.charAt(right.length() - 1 - tail)) {
            tail++;
        }
        String written = typed.substring(head, typed.length() - tail);
        String meant = right.substring(head, right.length() - tail);
        boolean swapped = written.length() == 2
                && new StringBuilder(written).reverse().toString().equals(meant);
        int wordEnd = (right + " ").indexOf(' ', head);
        String word = right.substring(right.lastIndexOf(' ', head - 1) + 1, wordEnd);
        return (swapped || Math.max(written.length(), meant.length()) == 1)
                && word.length() >= SHORTEST_MISSPELT_WORD
                && (written + meant + word).chars().allMatch(Character::isLetter);
    }
}
