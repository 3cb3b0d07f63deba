package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.internal.InputReader;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        tariff.models()
                .forEach((role, model) -> ladders.add(new Ladder(
                        role,
                        model,
                        model.base(tariff.baseLevels()).value(),
                        IntStream.range(0, model.terms().size())
                                .filter(position ->
                                        !model.terms().get(position).inputs().isEmpty())
                                .mapToObj(position -> new Step(
                                                position,
                                                model.terms().get(position).inputs().stream()
                                                        .mapToInt(slotOf)
                                                        .toArray(),
                                                origin(model, position),
                                                new double[0])
                                        .tabulated(model))
                                .toArray(Step[]::new))));
    }

    // The effect of the level that the study made the term's base.
    private double origin(MeanModel model, int position) {
        Term term = model.terms().get(position);
        String label = tariff.baseLevels().get(term.name());
        return label == null || term.levels().size() < 2
                ? 0
                : term.levels().stream()
                        .filter(level -> level.label().equals(label))
                        .mapToDouble(level -> model.effectAt(position, level.inputs()))
                        .findFirst()
                        .orElse(0);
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
                .map(field -> Column.ofTexts(field.getKey(), List.of(InputReader.cell(field.getValue()))))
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
                double effect = step.effect(ladder.model, inputs);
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
    private record Ladder(Role role, MeanModel model, double base, Step[] steps) {
        double mean(double[] inputs) {
            double predictor = base;
            for (Step step : steps) {
                predictor += step.effect(model, inputs);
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
    private record Step(int position, int[] slots, double origin, double[] table) {
        private static final int WHOLE_NUMBERS = 256;

        Step tabulated(MeanModel model) {
            List<Input> inputs = model.terms().get(position).inputs();
            int size = inputs.get(0) instanceof Input.Levels levels
                    ? levels.labels().size()
                    : WHOLE_NUMBERS;
            return inputs.size() > 1
                    ? this
                    : new Step(
                            position,
                            slots,
                            origin,
                            IntStream.range(0, size)
                                    .mapToDouble(value -> model.effectAt(position, value) - origin)
                                    .toArray());
        }

        double effect(MeanModel model, double[] inputs) {
            double first = inputs[slots[0]];
            if (first >= 0 && first < table.length && first == (int) first) {
                return table[(int) first];
            }
            return model.effectAt(position, Vectors.select(inputs, slots)) - origin;
        }
    }
}
