package io.ratesmith.pricing.internal.draft;

import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.survey.CellChecks;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.pricing.internal.survey.Survey;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Guesses which columns may rate a policy. It turns dates into ages, and says why each other column stays out. */
final class Variables {
    private static final String KEY = "models";
    private static final int MOST_LEVELS = 2000;
    private static final int FEWEST_ROWS_PER_LEVEL = 3;
    private static final int FEW_LEVELS = 10;
    private static final int FEWEST_RENEWALS = 30;

    private final Draft draft;
    private final Survey survey;
    private final List<String> candidates = new ArrayList<>();
    private final Map<String, List<String>> leftOut = new LinkedHashMap<>();

    /** Judges the columns by their names and cells, and derives any ages. */
    Variables(Draft draft) {
        this.draft = draft;
        this.survey = draft.policies;
        for (Profile column : survey.where(profile -> !draft.isTaken(profile)).toList()) {
            Optional<String> objection = objection(column);
            if (objection.isPresent()) {
                leaveOut(column, objection.get());
            } else if (column.isDate() || (column.holdsYears() && !column.suggests(Meaning.CATEGORY))) {
                age(column)
                        .ifPresentOrElse(
                                candidates::add, () -> leaveOut(column, "a date or a year, which will not come again"));
            } else {
                candidates.add(column.name());
            }
        }
        survey.unreadable()
                .values()
                .forEach(refusal -> draft.ask(KEY, "A column is left out. " + refusal.getMessage()));
    }

    private void leaveOut(Profile column, String reason) {
        leftOut.computeIfAbsent(reason, unused -> new ArrayList<>()).add(column.quoted());
    }

    private Optional<String> objection(Profile column) {
        Map<String, Boolean> reasons = new LinkedHashMap<>();
        reasons.put("an identifier", survey.isIdentifier(column));
        reasons.put(
                "a premium in force, which would copy the old tariff",
                column.suggests(Meaning.PREMIUM) && column.isNumber());
        reasons.put("known only after the cover began", column.suggests(Meaning.LATER));
        reasons.put(
                "claims, or a history that may include this period's",
                column.suggests(Meaning.RESERVE)
                        || (column.suggests(Meaning.AVERAGE) && column.suggests(Meaning.AMOUNT))
                        || (column.suggests(Meaning.CLAIM)
                                && (!column.suggests(Meaning.EARLIER) || column.suggests(Meaning.HISTORY))));
        reasons.put("another measure of exposure", column.suggests(Meaning.EXPOSURE) || followsExposure(column));
        reasons.put("sex, by which the EU and others forbid pricing", column.suggests(Meaning.SEX));
        reasons.put("coordinates, which need a surface such as te()", column.suggests(Meaning.COORDINATE));
        reasons.put("mostly empty", column.missing() > column.filled());
        reasons.put(
                "numbers with text among them, which inspect shows",
                column.column().isMostlyNumbers());
        reasons.put("dates with text among them, which inspect shows", column.strayAmongDates().length > 0);
        reasons.put(
                "too many levels",
                !column.isDate()
                        && TermChoice.isFactor(column)
                        && column.distinct() > FEW_LEVELS
                        && (column.distinct() > MOST_LEVELS
                                || column.distinct() * FEWEST_ROWS_PER_LEVEL > column.filled()));
        reasons.put(
                "the same in every year of a policy, so measured afterwards",
                column.suggests(Meaning.TENURE) && column.isNumber() && standsStill(column));
        return reasons.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    // Such as its logarithm, which has a value for each of the exposure's.
    private boolean followsExposure(Profile column) {
        return column.distinct() > FEW_LEVELS
                && 2 * column.distinct() < column.filled()
                && survey.exposure()
                        .filter(exposure -> exposure.distinct() == column.distinct())
                        .filter(exposure -> Arrays.equals(
                                exposure.levels().codes().ofRow(),
                                column.levels().codes().ofRow()))
                        .isPresent();
    }

    // A tenure that does not grow from year to year was counted when the file was drawn, and so tells who stayed.
    private boolean standsStill(Profile tenure) {
        if (draft.policyKey.isEmpty() || survey.time().isEmpty()) {
            return false;
        }
        Column keys = draft.policyKey.get().levels();
        Profile time = survey.time().get();
        int[] lastRow = new int[keys.entryCount()];
        Arrays.fill(lastRow, -1);
        int renewals = 0;
        int unchanged = 0;
        for (int row = 0; row < keys.size(); row++) {
            int earlier = lastRow[keys.entry(row)];
            if (earlier >= 0 && time.year(row) != time.year(earlier)) {
                renewals++;
                unchanged += tenure.column().number(row) == tenure.column().number(earlier) ? 1 : 0;
            }
            lastRow[keys.entry(row)] = row;
        }
        return renewals >= FEWEST_RENEWALS && unchanged > (1 - Survey.STRAY_SHARE) * renewals;
    }

    private Optional<String> age(Profile since) {
        Optional<String> wanted = ageName(since);
        if (wanted.isEmpty() || survey.time().isEmpty() || survey.time().get().equals(since)) {
            return Optional.empty();
        }
        Profile now = survey.time().get();
        String expression = since.isDate() && now.isDate()
                ? "years_between(" + since.term() + ", " + now.term() + ")"
                : year(now) + " - " + year(since);
        String name = draft.derive(wanted.get(), expression);
        draft.say("derive", name + " is the years from " + since.quoted() + " to " + now.quoted() + ".");
        return Optional.of(name);
    }

    private static String year(Profile time) {
        return time.isDate() ? "year(" + time.term() + ")" : time.term();
    }

    private static Optional<String> ageName(Profile since) {
        if (since.suggests(Meaning.BIRTH)) {
            return Optional.of("age");
        } else if (since.suggests(Meaning.LICENCE)) {
            return Optional.of("licence_years");
        } else if (since.suggests(Meaning.BUILT)) {
            return Optional.of("object_age");
        }
        return since.suggests(Meaning.START) ? Optional.of("tenure") : Optional.empty();
    }

    /** The candidates that the claims show no fault in, as the study's rows have them. */
    List<Profile> usable(Experience experience) {
        List<Profile> usable = new ArrayList<>();
        for (String name : candidates) {
            Profile variable = new Profile(experience.rows.column(name));
            if (variable.distinct() + (variable.missing() > 0 ? 1 : 0) < 2) {
                leaveOut(variable, "the same in every row");
            } else if (Leaks.shows(variable, experience)) {
                leaveOut(variable, "so close to the claims that it seems to follow from them");
            } else {
                usable.add(variable);
            }
        }
        leftOut.forEach((reason, names) -> draft.say(KEY, "Left out " + Words.list(names) + ": " + reason + "."));
        usable.stream()
                .filter(variable -> survey.table().has(variable.name()) || variable.suggests(Meaning.AGE))
                .flatMap(variable -> CellChecks.of(experience.rows, variable).stream())
                .forEach(finding -> draft.ask(KEY, finding.message()));
        return usable;
    }
}
