package io.ratesmith.pricing.internal.draft;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the terms of both models from the usable variables. Nothing else in a draft knows of terms. */
final class TermChoice {
    private static final int CLAIMS_PER_TERM = 40;
    private static final int MOST_TERMS = 20;
    // Severity is noisy, so a variable must stand this many deviations above chance to enter.
    private static final int LEAST_SEVERITY_SIGNAL = 3;
    private static final int MOST_NUMBERS_AS_LEVELS = 7;
    private static final int MOST_FIXED_LEVELS = 25;
    // A level with fewer claims is thin. Credibility needs some levels to learn their spread from.
    private static final int FEWEST_CLAIMS_OF_LEVEL = 10;
    private static final int FEWEST_CREDIBLE_LEVELS = 4;
    private static final int SMALL_CURVE = 5;
    private static final int FEWEST_CLAIMS_OF_FULL_CURVE = 2000;
    private static final int FEWEST_VALUES_OF_FULL_CURVE = 20;
    // A positive number whose highest value is this many times its median acts through its logarithm.
    private static final int SKEW = 10;

    private final Experience experience;
    private final List<Profile> chosen = new ArrayList<>();
    private final List<Profile> passedOver = new ArrayList<>();

    TermChoice(List<Profile> variables, Experience experience) {
        this.experience = experience;
        Map<Profile, Double> signals = new HashMap<>();
        variables.forEach(variable -> signals.put(variable, experience.frequencySignal(variable)));
        double most = Math.min(MOST_TERMS, Math.max(1, Vectors.sum(experience.claims) / CLAIMS_PER_TERM));
        List<Profile> strongestFirst = variables.stream()
                .sorted(Comparator.comparingDouble(variable -> -signals.getOrDefault(variable, 0.0)))
                .toList();
        for (Profile variable : strongestFirst) {
            boolean fits = chosen.size() + 1 <= most && chosen.stream().noneMatch(other -> repeats(variable, other));
            (fits ? chosen : passedOver).add(variable);
        }
        chosen.sort(Comparator.comparingInt(variables::indexOf));
    }

    String frequency() {
        return formula(chosen.stream().map(variable -> term(variable, isShrunk(variable))));
    }

    // A few large claims can make any level look costly, so levels are shrunk wherever they can be.
    String severity() {
        return formula(chosen.stream()
                .filter(variable -> experience.severitySignal(variable) >= LEAST_SEVERITY_SIGNAL)
                .map(variable -> term(variable, variable.distinct() >= FEWEST_CREDIBLE_LEVELS)));
    }

    void explain(Draft draft) {
        if (!passedOver.isEmpty()) {
            draft.say(
                    "models",
                    "Left out " + Draft.names(passedOver.stream())
                            + ": a repeat of another variable, or among the weakest for so few claims.");
        }
        draft.ask(
                "models",
                chosen.isEmpty()
                        ? "No rating variable was found, so all policies get one rate."
                        : "The rating variables are " + Draft.names(chosen.stream())
                                + ". Take out any that is not known when a policy is"
                                + " quoted, or that you may not price by.");
    }

    static boolean isFactor(Profile variable) {
        return !variable.isNumber()
                || variable.distinct() <= MOST_NUMBERS_AS_LEVELS
                || (variable.isWhole() && variable.suggests(Meaning.CATEGORY));
    }

    // Of two variables of which one follows from the other, a model can estimate only one, unless it shrinks the finer.
    private boolean repeats(Profile first, Profile second) {
        Profile finer = first.distinct() >= second.distinct() ? first : second;
        Profile coarser = finer.equals(first) ? second : first;
        if (finer.distinct() > coarser.distinct() && (!isFactor(finer) || isShrunk(finer))) {
            return false;
        }
        int[] partner = new int[finer.levels().entryCount()];
        Arrays.fill(partner, -1);
        for (int row = 0; row < finer.levels().size(); row++) {
            int level = finer.levels().entry(row);
            if (partner[level] >= 0 && partner[level] != coarser.levels().entry(row)) {
                return false;
            }
            partner[level] = coarser.levels().entry(row);
        }
        return true;
    }

    private boolean isShrunk(Profile factor) {
        double[] claims = factor.levels().codes().sums(experience.claims);
        boolean hasThinLevel = Arrays.stream(claims).anyMatch(count -> count < FEWEST_CLAIMS_OF_LEVEL);
        return claims.length > MOST_FIXED_LEVELS || (hasThinLevel && claims.length >= FEWEST_CREDIBLE_LEVELS);
    }

    private static String formula(Stream<String> each) {
        String terms = each.collect(Collectors.joining(" + "));
        return terms.isEmpty() ? "1" : terms;
    }

    private String term(Profile variable, boolean shrinksLevels) {
        String name = variable.term();
        if (isFactor(variable)) {
            if (shrinksLevels) {
                return "cred(" + name + ")";
            }
            return variable.column().kind() == Column.Kind.TEXT ? name : "factor(" + name + ")";
        }
        boolean isSkewed = variable.lowest() > 0
                && variable.highest() > SKEW * variable.median()
                && !variable.suggests(Meaning.AGE);
        boolean isSmall = experience.claimants() < FEWEST_CLAIMS_OF_FULL_CURVE
                || variable.distinct() < FEWEST_VALUES_OF_FULL_CURVE;
        return "s(" + (isSkewed ? "log(" + name + ")" : name) + (isSmall ? ", k=" + SMALL_CURVE : "")
                + (variable.missing() > 0 ? ", missing=TRUE" : "") + ")";
    }
}
