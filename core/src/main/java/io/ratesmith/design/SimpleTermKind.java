package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.formula.Arguments;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A {@link TermKind} made of two functions. A provider extends it with a public constructor that takes nothing. */
public abstract class SimpleTermKind implements TermKind {
    private final String name;
    private final String description;
    private final BiFunction<Arguments, Summaries, Term> preparer;
    private final Function<Node, Term> loader;

    /** The functions do the work of {@link #prepare} and {@link #load}. */
    protected SimpleTermKind(
            String name,
            String description,
            BiFunction<Arguments, Summaries, Term> preparer,
            Function<Node, Term> loader) {
        this.name = name;
        this.description = description;
        this.preparer = preparer;
        this.loader = loader;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public Term prepare(Arguments arguments, Summaries data) {
        return preparer.apply(arguments, data);
    }

    @Override
    public Term load(Node saved) {
        return loader.apply(saved);
    }
}
