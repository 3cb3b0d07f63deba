package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Level;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Warns of a base rate that no policy comes near, because it stands at 0 of a number such as the calendar year. */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class BaseRateCheck {
    // The base rate is far off once a number's slopes move it by this factor on the way to the average policy.
    private static final double FAR = Math.log(20);
    // A number is of the calendar's kind if its mean lies this many standard deviations from 0.
    private static final double MANY_DEVIATIONS = 20;
    // For such a number a smaller move already misleads, since 0 is no value that it could have.
    private static final double NOTICEABLE = Math.log(1.25);

    private BaseRateCheck() {}

    public static void report(Tariff tariff, PartitionedTable policies, Notices notices) {
        Map<String, Double> moves = new LinkedHashMap<>();
        for (MeanModel model : models(tariff)) {
            Rebasing rebasing = new Rebasing(model.terms(), tariff.baseLevels());
            double base = model.base(tariff.baseLevels()).value();
            Map<String, Double> effects = new LinkedHashMap<>();
            for (int position = 0; position < model.terms().size(); position++) {
                Term term = model.terms().get(position);
                for (String column : slopeColumns(term)) {
                    if (!tariff.baseLevels().containsKey(column)) {
                        effects.merge(column, typicalEffect(model, rebasing, position, policies), Double::sum);
                    }
                }
            }
            effects.forEach((column, effect) -> moves.merge(column, move(model.link(), base, effect), Math::max));
        }
        List<String> references = new ArrayList<>();
        moves.forEach((column, move) -> {
            if (move > NOTICEABLE) {
                Spread spread = Spread.of(new Expression.Name(column), policies);
                if (move > FAR || Math.abs(spread.mean()) > MANY_DEVIATIONS * spread.deviation()) {
                    references.add(column + ": " + spread.typical(isDate(tariff, column)));
                }
            }
        });
        if (!references.isEmpty()) {
            notices.warn(
                    Reason.FAR_BASE_RATE,
                    Place.NOWHERE,
                    "The base rate stands where its slopes are counted from, which is far from the data. The premiums are not affected",
                    "For a rate table that can be read, add to the study rebase: {" + String.join(", ", references)
                            + "}");
        }
    }

    private static List<MeanModel> models(Tariff tariff) {
        return tariff.ratedPerils().stream()
                .flatMap(peril -> peril.judgement().controlled(peril.models()).values().stream())
                .flatMap(model -> Stream.concat(Stream.of(model), Predictors.atRisk(model).stream()))
                .toList();
    }

    private static Set<String> slopeColumns(Term term) {
        Set<String> columns = new LinkedHashSet<>();
        for (Term factor : term.factors()) {
            if (Rebasing.isSlope(factor)) {
                columns.addAll(factor.inputs().get(0).expression().columns());
            }
        }
        return columns;
    }

    // With every slope at its mean, averaged over the lines of an interaction.
    private static double typicalEffect(MeanModel model, Rebasing rebasing, int position, PartitionedTable policies) {
        Term term = model.terms().get(position);
        Map<Integer, Double> means = new HashMap<>();
        int input = 0;
        for (Term factor : term.factors()) {
            if (Rebasing.isSlope(factor)) {
                means.put(
                        input,
                        Spread.of(factor.inputs().get(0).expression(), policies).mean());
            }
            input += factor.inputs().size();
        }
        List<Level> lines = term.levels();
        double sum = 0;
        for (Level line : lines) {
            double[] typical = line.inputs().clone();
            means.forEach((at, mean) -> typical[at] = mean);
            for (Rebasing.Share share : rebasing.at(position, typical)) {
                sum += share.sign() * model.effectAt(share.term(), share.inputs());
            }
        }
        return sum / lines.size();
    }

    // The logarithm of the factor between the two means; infinite where one of them does not exist.
    private static double move(Link link, double base, double effect) {
        double move = link.isMultiplicative() ? effect : Math.log(link.mean(base + effect) / link.mean(base));
        return Double.isNaN(move) ? Double.POSITIVE_INFINITY : Math.abs(move);
    }

    private static boolean isDate(Tariff tariff, String column) {
        return models(tariff).stream()
                .anyMatch(model -> model.columnKinds().byName().get(column) == Column.Kind.DATE);
    }

    private record Spread(double mean, double deviation) {
        static Spread of(Expression number, PartitionedTable policies) {
            double[] sums = policies.parts().sums(table -> sums(number.evaluate(table)));
            double mean = sums[1] / sums[0];
            return new Spread(mean, Math.sqrt(Math.max(0, sums[2] / sums[0] - mean * mean)));
        }

        private static double[] sums(Column column) {
            double[] counts = column.codes().counts();
            double[] sums = new double[3];
            for (int entry = 0; entry < counts.length; entry++) {
                double value = column.entryNumber(entry);
                if (Double.isFinite(value)) {
                    Vectors.addTimes(sums, 0, new double[] {1, value, value * value}, 0, sums.length, counts[entry]);
                }
            }
            return sums;
        }

        // The mean, to the first digit of the deviation.
        String typical(boolean date) {
            if (date) {
                return LocalDate.ofEpochDay(Math.round(mean)).toString();
            }
            int decimals = deviation > 0 ? -(int) Math.round(Math.log10(deviation)) : 0;
            return BigDecimal.valueOf(mean)
                    .setScale(decimals, RoundingMode.HALF_EVEN)
                    .toPlainString();
        }
    }
}
