package io.ratesmith.pricing;

import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How a tariff gets from a policy to its premium: the inputs that it reads, a table for each term, and the arithmetic
 * on them. Immutable.
 *
 * <p>{@link #purePremium} and {@link #premium} state that arithmetic once, over any kind of {@link Arithmetic}: columns
 * for {@code predict}, numbers for {@code quote}, and expressions for an export. A further step, such as a minimum
 * premium, goes into those two methods. If it needs a new operation, the compiler asks every user of the plan for it.
 */
@Internal
public final class RatingPlan {
    private final List<Input> inputs;
    private final List<Part> parts;
    private final double factor;
    private final OptionalDouble flatLoading;

    /** The operations of a plan on amounts of the type A. */
    public interface Arithmetic<A> {
        /** The same number for every policy. */
        A constant(double number);

        /** A model's mean for a unit of exposure: the inverse link of its base plus an effect from each table. */
        A mean(Part part);

        /** An amount times another. */
        A times(A amount, A factor);

        /** The premium under a principle whose loading differs between policies. */
        A withRiskLoad(A purePremium);
    }

    /** One of the tariff's models, with a table for each term that reads something. */
    public record Part(Role role, MeanModel model, List<TermTable> tables) {}

    /**
     * What one term adds to the linear predictor of its model.
     *
     * @param position the term's place in its model
     * @param slots the places of its inputs among the plan's
     */
    public record TermTable(MeanModel model, Term term, int position, List<Integer> slots) {
        /** The effect at some values of the term's own inputs. */
        public double effectAt(double... values) {
            return model.effectAt(position, values);
        }
    }

    RatingPlan(Map<Role, MeanModel> models, double factor, Premium premium) {
        this(new ArrayList<>(), new ArrayList<>(), factor, premium);
        models.forEach((role, model) -> parts.add(new Part(role, model, tablesOf(model))));
    }

    private RatingPlan(List<Input> inputs, List<Part> parts, double factor, Premium premium) {
        this.inputs = inputs;
        this.parts = parts;
        this.factor = factor;
        this.flatLoading = premium.flatFactor();
    }

    /** The same plan under another premium rule. */
    @Internal
    public RatingPlan loadedBy(Premium premium) {
        return new RatingPlan(inputs, parts, factor, premium);
    }

    private List<TermTable> tablesOf(MeanModel model) {
        List<Term> terms = model.terms();
        List<TermTable> tables = new ArrayList<>();
        for (int position = 0; position < terms.size(); position++) {
            Term term = terms.get(position);
            List<Integer> slots = new ArrayList<>();
            for (Input input : term.inputs()) {
                slots.add(slotOf(input));
            }
            if (!slots.isEmpty()) {
                tables.add(new TermTable(model, term, position, List.copyOf(slots)));
            }
        }
        return List.copyOf(tables);
    }

    private int slotOf(Input input) {
        if (!inputs.contains(input)) {
            inputs.add(input);
        }
        return inputs.indexOf(input);
    }

    /** What the tables read from a policy. An input that several share is listed once. */
    public List<Input> inputs() {
        return List.copyOf(inputs);
    }

    /** The models, in the order of their roles. */
    public List<Part> parts() {
        return List.copyOf(parts);
    }

    /** The expected loss for a unit of exposure: the tariff's factor times the mean of each model. */
    public <A> A purePremium(Arithmetic<A> arithmetic) {
        A amount = arithmetic.constant(factor);
        for (Part part : parts) {
            amount = arithmetic.times(amount, arithmetic.mean(part));
        }
        return amount;
    }

    /** The premium that follows from a pure premium. */
    public <A> A premium(Arithmetic<A> arithmetic, A purePremium) {
        if (flatLoading.isEmpty()) {
            return arithmetic.withRiskLoad(purePremium);
        }
        return arithmetic.times(purePremium, arithmetic.constant(flatLoading.getAsDouble()));
    }
}
