package io.ratesmith.pricing;

import io.ratesmith.design.Term;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * How a tariff gets from a policy to its premium: a table for each term, and the arithmetic on them. Immutable.
 *
 * <p>{@link #purePremium}, {@link #riskPremium} and {@link #charged} state that arithmetic once, over any kind of
 * {@link Arithmetic}: columns for {@code predict}, numbers for {@code quote}, and expressions for an export. If a further
 * step needs a new operation, the compiler asks every user of the plan for it.
 */
@Internal
public final class RatingPlan {
    private final List<Section> sections = new ArrayList<>();
    private final OptionalDouble flatLoading;
    private final Optional<Commercial> commercial;

    /** The operations of a plan, on some kind of amount. One that is missing stays missing, unless a method says otherwise. */
    public interface Arithmetic<A> {
        /** A number. */
        A constant(double number);

        /** What one part gives: its link's inverse at its base plus its tables. */
        A mean(Part part);

        /** A product. */
        A times(A amount, A factor);

        /** A sum. */
        A plus(A amount, A more);

        /** A quotient. */
        A dividedBy(A amount, double divisor);

        /** The larger of an amount and a number. */
        A atLeast(A amount, double least);

        /** The largest whole number that is no larger. */
        A floor(A amount);

        /** The amount where a column is 1. Where it is 0 the result is 0, even if the amount is missing. */
        A ifCovered(String column, A amount);

        /** The amount held between two multiples of a column, where that is above 0. The higher may be infinite. */
        A heldNear(A amount, String column, double lowest, double highest);

        /** The risk premium under a principle whose load differs between policies. */
        A withRiskLoad(A purePremium);
    }

    /** One peril, with a part for each linear predictor that the premium needs. */
    public record Section(RatedPeril peril, List<Part> parts) {
        /** The part of one model's first predictor, or of a further one. */
        public Optional<Part> part(Role role, Optional<MeanModel.Further> further) {
            return parts.stream()
                    .filter(part -> part.role == role && part.further.equals(further))
                    .findFirst();
        }
    }

    /**
     * One linear predictor of a model as it prices, with a table for each term that reads the policy.
     *
     * @param further empty for the model's first predictor
     */
    public record Part(
            String peril, Role role, Optional<MeanModel.Further> further, MeanModel model, List<TermTable> tables) {
        /** Such as {@code frequency} or {@code frequency_zero}. */
        public String name() {
            return role.key() + further.map(kind -> "_" + kind.key()).orElse("");
        }

        /** Whether it multiplies the pure premium, as all but a dispersion do. */
        public boolean isFactor() {
            return further.isEmpty() || further.get() != MeanModel.Further.DISPERSION;
        }
    }

    /**
     * What one term adds to the linear predictor of its model.
     *
     * @param position the term's place in its model
     */
    public record TermTable(MeanModel model, Term term, int position) {
        /** The effect at some values of the term's inputs. */
        public double effectAt(double... values) {
            return model.effectAt(position, values);
        }
    }

    RatingPlan(List<RatedPeril> perils, Premium premium, Optional<Commercial> commercial) {
        this.flatLoading = premium.flatFactor();
        this.commercial = commercial;
        for (RatedPeril peril : perils) {
            List<Part> parts = new ArrayList<>();
            peril.priced().forEach((role, model) -> {
                parts.add(new Part(peril.name(), role, Optional.empty(), model, tablesOf(model)));
                model.further()
                        .forEach((kind, its) ->
                                parts.add(new Part(peril.name(), role, Optional.of(kind), its, tablesOf(its))));
            });
            // A flat loading does not read the dispersion, and so needs none of its columns.
            parts.removeIf(part -> !part.isFactor() && flatLoading.isPresent());
            sections.add(new Section(peril, List.copyOf(parts)));
        }
    }

    private static List<TermTable> tablesOf(MeanModel model) {
        List<Term> terms = model.terms();
        return IntStream.range(0, terms.size())
                .filter(position -> !terms.get(position).inputs().isEmpty())
                .mapToObj(position -> new TermTable(model, terms.get(position), position))
                .toList();
    }

    /** Its perils. */
    public List<Section> sections() {
        return Collections.unmodifiableList(sections);
    }

    /** The models of all its perils. */
    public List<Part> parts() {
        return sections.stream().flatMap(section -> section.parts.stream()).toList();
    }

    /** The terms of those, and of any quantile stage. */
    List<Term> terms() {
        List<Term> terms = new ArrayList<>();
        for (Section section : sections) {
            section.parts().forEach(part -> terms.addAll(part.model().terms()));
            section.peril()
                    .twoStage()
                    .ifPresent(stage -> terms.addAll(stage.model().terms()));
        }
        return List.copyOf(terms);
    }

    /** The pure premium of one peril. */
    public <A> A purePremium(Arithmetic<A> arithmetic, Section section) {
        A amount = arithmetic.constant(section.peril.factor());
        for (Part part : section.parts) {
            amount = part.isFactor() ? arithmetic.times(amount, arithmetic.mean(part)) : amount;
        }
        Optional<String> cover = section.peril.cover();
        return cover.isPresent() ? arithmetic.ifCovered(cover.get(), amount) : amount;
    }

    /** The pure premium of all perils. */
    public <A> A purePremium(Arithmetic<A> arithmetic) {
        A amount = purePremium(arithmetic, sections.get(0));
        for (int next = 1; next < sections.size(); next++) {
            amount = arithmetic.plus(amount, purePremium(arithmetic, sections.get(next)));
        }
        return amount;
    }

    /** The premium before expenses. The listener hears each step's name, and the amount after it. */
    public <A> A riskPremium(Arithmetic<A> arithmetic, A purePremium, BiConsumer<String, A> steps) {
        A amount = flatLoading.isEmpty()
                ? arithmetic.withRiskLoad(purePremium)
                : arithmetic.times(purePremium, arithmetic.constant(flatLoading.getAsDouble()));
        steps.accept("loading", amount);
        if (commercial.isPresent() && commercial.get().balance() != 1) {
            amount = arithmetic.times(
                    amount, arithmetic.constant(commercial.get().balance()));
            steps.accept("balance", amount);
        }
        return amount;
    }

    /** The premium that is charged, after any commercial terms. */
    public <A> A charged(Arithmetic<A> arithmetic, A riskPremium, BiConsumer<String, A> steps) {
        return commercial.isPresent() ? commercial.get().charge(arithmetic, riskPremium, steps) : riskPremium;
    }

    /** The premium that is charged for a pure premium. */
    public <A> A premium(Arithmetic<A> arithmetic, A purePremium) {
        BiConsumer<String, A> unheard = (step, amount) -> {};
        return charged(arithmetic, riskPremium(arithmetic, purePremium, unheard), unheard);
    }
}
