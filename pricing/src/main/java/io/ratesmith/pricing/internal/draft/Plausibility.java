package io.ratesmith.pricing.internal.draft;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.survey.Meaning;
import io.ratesmith.pricing.internal.survey.Profile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Holds the totals that a draft leads to against what a portfolio usually shows, since a wrong guess shows there first. */
final class Plausibility {
    private static final double NOTABLE_SHARE_OF_COST = 0.005;
    private static final double MOST_CLAIMANTS = 0.9;
    // Rows with more years of cover than this, on average, are cells of many policies.
    private static final int MOST_YEARS_OF_A_POLICY = 5;
    // A year whose frequency is lower than the others' by this factor, and by more than chance, may lack claims.
    private static final double SUSPECT_DROP = 0.8;
    private static final int DEVIATIONS_BEYOND_CHANCE = 3;

    private Plausibility() {}

    static void check(Draft draft, Experience experience) {
        double years = Vectors.sum(experience.exposures);
        double claims = Vectors.sum(experience.claims);
        double cost = Vectors.sum(experience.costs);
        boolean hasCost = !draft.claims.isEmpty();
        draft.ask(
                "data",
                "Hold these totals against your accounts: " + Numerals.grouped(Numerals.rounded(years, 3))
                        + " years of cover and "
                        + Words.count(Math.round(claims), "claim") + ", or " + Numerals.rounded(claims / years, 3)
                        + " a year."
                        + (hasCost
                                ? " They cost " + Numerals.grouped(Numerals.rounded(cost, 3)) + ", or "
                                        + Numerals.grouped(Numerals.rounded(cost / years, 3)) + " a year."
                                        + lossRatio(draft, experience, cost)
                                        + " The premiums have no expenses, trend or development."
                                : ""));
        if (hasCost && cost < (1 - NOTABLE_SHARE_OF_COST) * draft.costAsRead) {
            draft.ask(
                    "claims",
                    Draft.percent(1 - cost / draft.costAsRead)
                            + " of the cost in the file finds no policy or is left out, and is in no"
                            + " premium. The reconciliation of price gives the reasons, and left_out.csv the rows.");
        }
        int rows = experience.claims.length;
        if (experience.claimants() > MOST_CLAIMANTS * rows && years < MOST_YEARS_OF_A_POLICY * (double) rows) {
            draft.ask(
                    "data",
                    "Nearly every row has a claim. If the file lacks the policies without claims, the premiums are many times too high.");
        }
        draft.policies.time().ifPresent(time -> thinYears(draft, experience, time));
    }

    private static String lossRatio(Draft draft, Experience experience, double cost) {
        return draft.policies
                .where(profile -> profile.isNumber() && profile.suggests(Meaning.PREMIUM))
                .max(Comparator.comparingDouble(Profile::total))
                .filter(unused -> !draft.period.containsKey("split"))
                .map(premium ->
                        " That is " + Draft.percent(cost / new Profile(experience.rows.column(premium.name())).total())
                                + " of the sum of " + premium.quoted() + ".")
                .orElse("");
    }

    private static void thinYears(Draft draft, Experience experience, Profile asRead) {
        Profile time = new Profile(experience.rows.column(asRead.name()));
        Map<Double, Double> years = new TreeMap<>();
        Map<Double, Double> claims = new TreeMap<>();
        for (int row = 0; row < experience.claims.length; row++) {
            if (!Double.isNaN(time.year(row)) && experience.exposures[row] > 0) {
                years.merge(time.year(row), experience.exposures[row], Double::sum);
                claims.merge(time.year(row), experience.claims[row], Double::sum);
            }
        }
        double rate = Vectors.sum(experience.claims) / Vectors.sum(experience.exposures);
        List<String> rates = new ArrayList<>();
        boolean isThin = false;
        for (Map.Entry<Double, Double> year : years.entrySet()) {
            double observed = claims.getOrDefault(year.getKey(), 0.0);
            double expected = rate * year.getValue();
            isThin |= observed
                    < Math.min(SUSPECT_DROP * expected, expected - DEVIATIONS_BEYOND_CHANCE * Math.sqrt(expected));
            rates.add(Numerals.rounded(observed / year.getValue(), 2) + " in " + Numerals.exact(year.getKey()));
        }
        if (isThin) {
            draft.ask(
                    "data",
                    "By " + time.quoted() + ", the claims a year are " + Words.list(rates)
                            + ". If a low year's claims are not all in,"
                            + " the premiums are too low: leave it out with where.");
        }
    }
}
