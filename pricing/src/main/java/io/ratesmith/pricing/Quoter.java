package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.design.Input;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.formula.PolicyEvaluator;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A tariff laid out to price one policy at a time. Whatever is not plain goes through the tariff's own scoring. */
final class Quoter {
    private final Tariff tariff;
    private final List<Ladder> ladders = new ArrayList<>();
    private final List<InputReader> readers = new ArrayList<>();
    private final double baseRate;

    Quoter(Tariff tariff) {
        this.tariff = tariff;
        this.baseRate = tariff.baseRate();
        Map<String, Column.Kind> kinds = new HashMap<>();
        tariff.models()
                .values()
                .forEach(model -> kinds.putAll(model.columnKinds().byName()));
        Map<Input, Integer> slots = new HashMap<>();
        ToIntFunction<Input> slotOf = input -> slots.computeIfAbsent(input, unused -> {
            readers.add(new InputReader(input, kinds));
            return readers.size() - 1;
        });
        tariff.models().forEach((role, model) -> {
            Rebasing rebasing = new Rebasing(model.terms(), tariff.baseLevels());
            List<Step> steps = new ArrayList<>();
            for (int position = 0; position < model.terms().size(); position++) {
                int[] places = model.terms().get(position).inputs().stream()
                        .mapToInt(slotOf)
                        .toArray();
                if (places.length > 0) {
                    steps.add(Step.of(model, rebasing, position, places));
                }
            }
            ladders.add(Ladder.of(role, model, model.base(tariff.baseLevels()).value(), steps));
        });
    }

    Quote quote(Map<String, ?> policy, Scoring scoring) {
        if (tariff.twoStage().isPresent() || scoring.has(Scoring.Setting.STANDARD_ERRORS)) {
            return throughTable(policy, scoring);
        }
        double[] inputs = new double[readers.size()];
        for (int slot = 0; slot < inputs.length; slot++) {
            inputs[slot] = readers.get(slot).plain(policy);
            if (Double.isNaN(inputs[slot])) {
                return throughTable(policy, scoring);
            }
        }
        for (Ladder ladder : ladders) {
            if (ladder.needsWarning(inputs)) {
                return throughTable(policy, scoring);
            }
        }
        double lead = ladders.get(0).mean(inputs);
        double severity = ladders.size() > 1 ? ladders.get(1).mean(inputs) : 1;
        double pure = tariff.factor() * lead * severity;
        double premium =
                pure > 0 ? tariff.premium().charge(pure, () -> YearlyLoss.of(tariff, lead, severity)) : Double.NaN;
        return premium >= pure && Double.isFinite(premium)
                ? new Quote(baseRate, pure, premium, () -> explain(inputs), List.of())
                : throughTable(policy, scoring);
    }

    private Quote throughTable(Map<String, ?> policy, Scoring scoring) {
        Table row = Table.of(policy.entrySet().stream()
                .map(field -> Column.ofTexts(field.getKey(), List.of(PolicyEvaluator.cell(field.getValue()))))
                .toList());
        Table table = policy.isEmpty() ? Table.of(Column.ofNumbers("", 0)) : row;
        ladders.forEach(ladder -> ladder.model.columnKinds().check(table));
        double[] inputs =
                readers.stream().mapToDouble(reader -> reader.read(table)).toArray();
        Predictions premiums = tariff.predict(table, scoring);
        double premium = premiums.column(Tariff.PREMIUM)[0];
        if (!(premium >= 0)) {
            throw new InputException(
                    "the tariff has no premium for this policy (" + String.join(" ", premiums.warnings()) + ")",
                    "Check its values, or price it by hand");
        }
        return new Quote(baseRate, premiums.values()[0], premium, () -> explain(inputs), premiums.warnings());
    }

    private List<Quote.Relativity> explain(double[] inputs) {
        List<Quote.Relativity> relativities = new ArrayList<>();
        for (Ladder ladder : ladders) {
            Link link = ladder.model.link();
            double predictor = ladder.base;
            for (Step step : ladder.steps) {
                Term term = ladder.model.terms().get(step.position);
                double effect = step.effect(inputs);
                relativities.add(new Quote.Relativity(
                        ladder.role,
                        term.name(),
                        label(term, Vectors.select(inputs, step.slots)),
                        link.isMultiplicative()
                                ? Math.exp(effect)
                                : link.mean(predictor + effect) / link.mean(predictor)));
                predictor += effect;
            }
        }
        return List.copyOf(relativities);
    }

    private static String label(Term term, double[] inputs) {
        if (term.isCategorical()) {
            int level = term.levelOf(inputs);
            return level < 0 ? "(unseen)" : term.levels().get(level).label();
        }
        return IntStream.range(0, inputs.length)
                .mapToObj(i -> term.inputs().get(i) instanceof Input.Levels levels
                        ? inputs[i] < 0 ? "(unseen)" : levels.labels().get((int) inputs[i])
                        : Numerals.rounded(inputs[i], 7))
                .collect(Collectors.joining(" : "));
    }

    /** One model's way from its base to a policy's mean. */
    private record Ladder(
            Role role, MeanModel model, double base, Step[] steps, Step[] withThinLevels, boolean doubtful) {
        static Ladder of(Role role, MeanModel model, double base, List<Step> steps) {
            ThinLevels thin = model.thinLevels();
            return new Ladder(
                    role,
                    model,
                    base,
                    steps.toArray(Step[]::new),
                    steps.stream().filter(step -> !step.thinLines.isEmpty()).toArray(Step[]::new),
                    !thin.unplaced(model.diagnostics()).isEmpty());
        }

        boolean needsWarning(double[] inputs) {
            for (Step step : withThinLevels) {
                int line = model.terms().get(step.position).levelOf(Vectors.select(inputs, step.slots));
                if (line >= 0 && step.thinLines.get(line)) {
                    return true;
                }
            }
            return doubtful;
        }

        double mean(double[] inputs) {
            double predictor = base;
            for (Step step : steps) {
                predictor += step.effect(inputs);
            }
            double mean = model.link().mean(predictor);
            return model.distribution().means().isInside(mean) ? mean : Double.NaN;
        }
    }

    /**
     * One term, with the places of its inputs among the tariff's.
     *
     * @param table the effects at 0, 1, 2 and so on, which cover the levels or the usual ages of a term with one input
     */
    private record Step(int position, int[] slots, ToDoubleFunction<double[]> shown, double[] table, BitSet thinLines) {
        private static final int WHOLE_NUMBERS = 256;

        static Step of(MeanModel model, Rebasing rebasing, int position, int[] slots) {
            Term term = model.terms().get(position);
            ToDoubleFunction<double[]> shown = inputs -> rebasing.at(position, inputs).stream()
                    .mapToDouble(share -> share.sign() * model.effectAt(share.term(), share.inputs()))
                    .sum();
            if (rebasing.isShifted(position)) {
                double[] anywhere = term.levels().isEmpty()
                        ? new double[slots.length]
                        : term.levels().get(0).inputs();
                double origin = model.effectAt(position, anywhere) - shown.applyAsDouble(anywhere);
                shown = inputs -> model.effectAt(position, inputs) - origin;
            }
            int size = term.inputs().get(0) instanceof Input.Levels levels
                    ? levels.labels().size()
                    : WHOLE_NUMBERS;
            double[] table = new double[slots.length > 1 ? 0 : size];
            for (int value = 0; value < table.length; value++) {
                table[value] = shown.applyAsDouble(new double[] {value});
            }
            return new Step(position, slots, shown, table, model.thinLevels().linesOf(position));
        }

        double effect(double[] inputs) {
            double first = inputs[slots[0]];
            if (first >= 0 && first < table.length && first == (int) first) {
                return table[(int) first];
            }
            return shown.applyAsDouble(Vectors.select(inputs, slots));
        }
    }
}
