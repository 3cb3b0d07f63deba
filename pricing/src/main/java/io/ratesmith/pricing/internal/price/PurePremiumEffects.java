package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Input;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Role;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The relativities of the pure premium, with a table per variable that holds what all the models say of it. Frequency
 * and severity are estimated independently, so their variances add.
 */
final class PurePremiumEffects {

    private final Set<String> rebased;
    private final List<Fitted> waiting = new ArrayList<>();
    private final List<Named> tables = new ArrayList<>();

    /** The lines of one table, under the name of a term. */
    record Named(String name, List<Effect.Line> lines, IntFunction<Map<String, Double>> details, TableLines shape) {}

    /** One term of one model. Only the leading model's volumes are exposure. */
    private record Fitted(MeanModel model, Rebasing rebasing, int position, Effect effect, boolean leads) {
        Term term() {
            return effect.term();
        }

        double shown(double[] inputs) {
            return rebasing.at(position, inputs).stream()
                    .mapToDouble(share -> share.sign() * model.effectAt(share.term(), share.inputs()))
                    .sum();
        }

        double volume(int line) {
            return leads ? effect.lines().get(line).volume() : Double.NaN;
        }

        /** The column that it alone reads, if it is a main effect. */
        Optional<String> variable() {
            if (term().inputs().size() != 1 || Rebasing.isOffset(term())) {
                return Optional.empty();
            }
            Set<String> columns = term().inputs().get(0).expression().columns();
            return columns.size() == 1 ? columns.stream().findFirst() : Optional.empty();
        }
    }

    private PurePremiumEffects(Set<String> rebased) {
        this.rebased = rebased;
    }

    static List<Named> of(Map<Role, MeanModel> models, Map<String, String> baseLevels) {
        PurePremiumEffects product = new PurePremiumEffects(baseLevels.keySet());
        models.forEach((role, model) -> {
            Rebasing rebasing = new Rebasing(model.terms(), baseLevels);
            for (Effect effect : model.effects(baseLevels)) {
                int position = model.terms().indexOf(effect.term());
                product.waiting.add(
                        new Fitted(model, rebasing, position, effect, role == Collections.min(models.keySet())));
            }
        });
        while (!product.waiting.isEmpty()) {
            Fitted next = product.waiting.get(0);
            if (!product.mergeVariableOf(next)) {
                product.pair(next);
            }
        }
        return product.tables;
    }

    private boolean mergeVariableOf(Fitted first) {
        List<Fitted> group = waiting.stream()
                .filter(other ->
                        first.variable().isPresent() && other.variable().equals(first.variable()))
                .toList();
        Optional<CommonLevels> byValue = valuesOfPolynomial(group);
        if (byValue.isEmpty()
                && (!spansModels(group)
                        || group.stream().allMatch(one -> partnerOf(one).isPresent()))) {
            return false;
        }
        Optional<CommonLevels> common = byValue.or(
                () -> CommonLevels.of(group.stream().map(Fitted::term).toList()));
        Map<Fitted, double[]> inputs = new LinkedHashMap<>();
        for (Fitted one : group) {
            common.flatMap(lines -> lines.inputsOf(one.term())).ifPresent(values -> inputs.put(one, values));
        }
        if (byValue.isPresent() ? inputs.size() < group.size() : !spansModels(inputs.keySet())) {
            return false;
        }
        tables.add(merged(common.orElseThrow(), inputs));
        waiting.removeIf(inputs::containsKey);
        return true;
    }

    // The slopes of a year and of its square are huge and all but cancel, so from a reference they are shown as one
    // curve.
    private Optional<CommonLevels> valuesOfPolynomial(List<Fitted> group) {
        if (!group.stream().allMatch(one -> Rebasing.isSlope(one.term()))
                || group.stream().map(one -> one.term().name()).distinct().count() < 2) {
            return Optional.empty();
        }
        ColumnKinds columns = group.get(0).model.columnKinds();
        return group.get(0)
                .variable()
                .filter(rebased::contains)
                .flatMap(column -> Optional.ofNullable(columns.seen().get(column))
                        .filter(ColumnKinds.Seen::hasRange)
                        .map(range -> CommonLevels.across(
                                column, range, columns.byName().get(column) == Column.Kind.DATE)));
    }

    private static boolean spansModels(Collection<Fitted> terms) {
        return terms.stream().map(Fitted::leads).distinct().count() > 1;
    }

    private static Named merged(CommonLevels common, Map<Fitted, double[]> inputs) {
        Optional<Fitted> alike = inputs.keySet().stream()
                .filter(one -> labels(one.effect).equals(common.labels()))
                .findFirst();
        List<Effect.Line> lines = new ArrayList<>();
        for (int line = 0; line < common.labels().size(); line++) {
            Estimate estimate = estimate(inputs, true, line).plus(estimate(inputs, false, line));
            double volume = alike.isPresent() ? alike.get().volume(line) : Double.NaN;
            lines.add(new Effect.Line(common.labels().get(line), volume, estimate));
        }
        return new Named(
                common.name(),
                lines,
                line -> alike.map(one -> one.term().details(line)).orElse(Map.of()),
                TableLines.of(
                        common,
                        inputs.keySet().stream().map(Fitted::term).toList(),
                        value -> inputs.keySet().stream()
                                .mapToDouble(one -> common.at(value[0])
                                        .inputsOf(one.term())
                                        .map(one::shown)
                                        .orElse(Double.NaN))
                                .sum()));
    }

    // The terms of one model are correlated, so their sum is estimated as a whole.
    private static Estimate estimate(Map<Fitted, double[]> inputs, boolean ofLead, int line) {
        List<Rebasing.Share> shares = new ArrayList<>();
        List<Fitted> own =
                inputs.keySet().stream().filter(one -> one.leads == ofLead).toList();
        for (Fitted one : own) {
            double[] input = {Objects.requireNonNull(inputs.get(one))[line]};
            shares.addAll(one.rebasing.at(one.position, input));
        }
        return own.isEmpty() ? new Estimate(0, 0, 0, 0) : own.get(0).model.estimateOf(shares);
    }

    private Optional<Fitted> partnerOf(Fitted one) {
        return waiting.stream()
                .filter(other -> other.leads != one.leads && sameLines(one.effect, other.effect))
                .findFirst();
    }

    // A level on which severity had no data counts as 0 there, so its interval is unknown.
    private void pair(Fitted first) {
        Optional<Fitted> partner = partnerOf(first);
        List<Effect.Line> lines = new ArrayList<>();
        for (int i = 0; i < first.effect.lines().size(); i++) {
            Effect.Line line = first.effect.lines().get(i);
            Estimate estimate = partner.isPresent()
                    ? line.estimate().plus(partner.get().effect.lines().get(i).estimate())
                    : line.estimate();
            lines.add(new Effect.Line(line.level(), first.volume(i), estimate));
        }
        waiting.remove(first);
        partner.ifPresent(waiting::remove);
        tables.add(new Named(
                nameFor(first, lines),
                lines,
                first.term()::details,
                TableLines.of(
                        first.term(),
                        inputs -> first.shown(inputs)
                                + partner.map(other -> other.shown(inputs)).orElse(0.0))));
    }

    // A slope goes under the name of its variable's bands. Only lines that would stand twice need another name.
    private String nameFor(Fitted one, List<Effect.Line> lines) {
        String name = one.term().name();
        Set<String> taken = tables.stream()
                .filter(table -> table.name.equals(name))
                .flatMap(table -> table.lines.stream())
                .map(Effect.Line::level)
                .collect(Collectors.toSet());
        boolean apart = Rebasing.isSlope(one.term())
                ? lines.stream().anyMatch(line -> taken.contains(line.level()))
                : taken.size() > 1;
        return apart && !one.leads ? name + " (severity)" : name;
    }

    private static boolean sameLines(Effect first, Effect second) {
        List<Term> ours = first.term().factors();
        List<Term> theirs = second.term().factors();
        return first.term().name().equals(second.term().name())
                && labels(first).equals(labels(second))
                && ours.size() == theirs.size()
                && IntStream.range(0, ours.size())
                        .allMatch(i -> members(ours.get(i)).equals(members(theirs.get(i))));
    }

    // Two groupings can use the same names for different members.
    private static Map<String, Integer> members(Term factor) {
        Map<String, Integer> levelOfMember = new HashMap<>();
        if (factor.inputs().size() == 1 && factor.inputs().get(0) instanceof Input.Levels levels) {
            for (int member = 0; member < levels.labels().size(); member++) {
                levelOfMember.put(levels.labels().get(member), factor.levelOf(new double[] {member}));
            }
        }
        return levelOfMember;
    }

    private static List<String> labels(Effect effect) {
        return effect.lines().stream().map(Effect.Line::level).toList();
    }
}
