package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The premiums that a new tariff is set against, for each policy.
 *
 * @param column where the totals stand in the policies; empty if they are worked out
 * @param byPeril the parts of the totals, for each peril of the new tariff; none if they are not known
 */
record OldPremiums(double[] totals, String column, Map<String, double[]> byPeril, List<Diagnostic> diagnostics) {
    /** From a column, or an expression. */
    static OldPremiums ofColumn(String current, Table policies) {
        return new OldPremiums(numbers(current, policies), policies.has(current) ? current : "", Map.of(), List.of());
    }

    /** From a column or an expression for each peril. A peril that a policy lacks may have an empty cell. */
    static OldPremiums ofPerils(Map<String, String> current, Tariff tariff, Table policies, Predictions quotes) {
        requirePerils(current.keySet(), tariff.perils().keySet());
        Map<String, double[]> byPeril = new LinkedHashMap<>();
        double[] totals = new double[policies.rowCount()];
        for (RatedPeril peril : tariff.ratedPerils()) {
            double[] given = numbers(Objects.requireNonNull(current.get(peril.name())), policies);
            double[] pure = quotes.column(peril.column());
            double[] own = new double[totals.length];
            Arrays.setAll(own, row -> Double.isNaN(given[row]) && pure[row] == 0 ? 0 : given[row]);
            byPeril.put(peril.name(), own);
            totals = Vectors.plus(totals, 1, own);
        }
        return new OldPremiums(totals, "", byPeril, List.of());
    }

    /** From an old tariff's quotes, by peril too if it has those of the new one. */
    static OldPremiums ofTariff(Tariff old, Predictions quotes, Tariff tariff) {
        boolean isAlike = old.perils().size() > 1
                && old.perils().keySet().equals(tariff.perils().keySet());
        return new OldPremiums(
                quotes.column(Tariff.PREMIUM), "", isAlike ? shares(old, quotes) : Map.of(), quotes.diagnostics());
    }

    /** Each policy's premium, shared among the perils as its pure premium is. One without any cover has no shares. */
    static Map<String, double[]> shares(Tariff tariff, Predictions quotes) {
        double[] premiums = quotes.column(Tariff.PREMIUM);
        double[] pure = quotes.column(Tariff.PURE_PREMIUM);
        Map<String, double[]> shares = new LinkedHashMap<>();
        for (RatedPeril peril : tariff.ratedPerils()) {
            double[] own = quotes.column(peril.column());
            Arrays.setAll(own, row -> pure[row] == 0 ? 0 : premiums[row] * own[row] / pure[row]);
            shares.put(peril.name(), own);
        }
        return shares;
    }

    private static double[] numbers(String current, Table policies) {
        return Expression.ofColumnOrText(current, policies::has)
                .numbers(policies)
                .numbers();
    }

    private static void requirePerils(Set<String> given, Set<String> perils) {
        Place place = Place.of("the current premiums");
        for (String name : given) {
            if (!perils.contains(name)) {
                throw new InputException(
                        Reason.UNKNOWN_NAME,
                        place,
                        "there is no peril " + Words.quoted(name),
                        perils.isEmpty()
                                ? "Name one column, as the tariff has no perils"
                                : Words.choices(name, perils));
            }
        }
        List<String> lacking =
                perils.stream().filter(name -> !given.contains(name)).toList();
        if (!lacking.isEmpty() || given.isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    place,
                    "there is none for " + (lacking.isEmpty() ? "any peril" : Words.list(lacking)),
                    "Name a column for each peril, or 0 for one that is new");
        }
    }
}
