package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Argument;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;

/**
 * The arguments of one call, as a part reads them: the {@code power=1.5} of {@code tweedie(power=1.5)}. An argument
 * that the part never asks for is reported to the user as a mistake.
 */
public final class Arguments {
    private final Call call;
    private final Set<String> asked = new LinkedHashSet<>();
    private int positionsRead;

    private Arguments(Call call) {
        this.call = call;
    }

    /** Lets {@code reader} read the arguments of a call, then refuses any that it left unread. */
    @Internal
    public static <T> T read(Call call, Function<Arguments, T> reader) {
        Arguments arguments = new Arguments(call);
        Set<String> seen = new HashSet<>();
        for (String name : arguments.names()) {
            if (!seen.add(name)) {
                throw arguments.fault(Words.quoted(name) + " is given twice", "Keep one");
            }
        }
        T result = reader.apply(arguments);
        for (String name : arguments.names()) {
            if (!arguments.asked.contains(name)) {
                String remedy = arguments.asked.isEmpty() ? "Remove it" : Words.choices(name, arguments.asked);
                throw arguments.fault("unknown argument " + Words.quoted(name), remedy);
            }
        }
        if (arguments.hasNext()) {
            String remedy = arguments.asked.isEmpty()
                    ? "Remove it"
                    : "Remove it, or give it one of these names: " + Words.list(arguments.asked);
            throw arguments.fault("unexpected argument " + arguments.next("an argument"), remedy);
        }
        return result;
    }

    /** Whether an argument without a name is still unread. */
    public boolean hasNext() {
        return positionsRead < unnamed().size();
    }

    /** The next argument without a name. The description, such as "a column", goes into the error if there is none. */
    public Expression next(String description) {
        if (!hasNext()) {
            throw fault("an argument is missing", "Give " + description);
        }
        return unnamed().get(positionsRead++);
    }

    /** The names of the named arguments, in order. */
    public List<String> names() {
        return call.arguments().stream()
                .map(Argument::name)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** A named argument as it was written. */
    public Optional<Expression> expression(String name) {
        asked.add(name);
        return call.arguments().stream()
                .filter(argument -> argument.name().equals(name))
                .map(Argument::value)
                .findFirst();
    }

    /** A named number, which must lie in the given range. */
    public OptionalDouble number(String name, Range allowed) {
        Optional<Expression> given = expression(name);
        if (given.isEmpty()) {
            return OptionalDouble.empty();
        }
        double[] values = numbersOf(given.get());
        if (values.length != 1 || !allowed.contains(values[0])) {
            throw fault(name + " is " + given.get(), "Give a number " + allowed);
        }
        return OptionalDouble.of(values[0]);
    }

    /** A named number that must be given. */
    public double requiredNumber(String name, Range allowed) {
        return number(name, allowed)
                .orElseThrow(() -> fault(name + " is missing", "Add " + name + "= with a number " + allowed));
    }

    /** A named word or text, such as {@code bs="cr"} or {@code base=0}. */
    public Optional<String> text(String name) {
        return expression(name).map(this::textOf);
    }

    /** A named {@code true} or {@code false}, in either case. */
    public boolean flag(String name, boolean otherwise) {
        String word = text(name).orElse(Boolean.toString(otherwise));
        if (!word.equalsIgnoreCase("true") && !word.equalsIgnoreCase("false")) {
            throw fault(name + " is " + Words.quoted(word), "Give true or false");
        }
        return word.equalsIgnoreCase("true");
    }

    /** The numbers that an argument spells: one, or several in {@code c(...)}. */
    public double[] numbersOf(Expression argument) {
        try {
            return Evaluator.items(argument).stream()
                    .mapToDouble(Evaluator::constant)
                    .toArray();
        } catch (InputException notNumbers) {
            throw notNumbers.within(place());
        }
    }

    /** The texts that an argument spells: one, or several in {@code c(...)}. */
    public List<String> textsOf(Expression argument) {
        return Evaluator.items(argument).stream().map(this::textOf).toList();
    }

    /** An error that names this call. */
    public InputException fault(String cause, String remedy) {
        return new InputException(Reason.BAD_SETTING, Place.of(place()), cause, remedy);
    }

    private String place() {
        return call.arguments().isEmpty() ? call.function() : call.toString();
    }

    private String textOf(Expression value) {
        if (value instanceof Call) {
            throw fault(value + " is not plain text", "Put it in quotes");
        }
        return value instanceof Expression.Text text ? text.text() : value.label();
    }

    private List<Expression> unnamed() {
        return call.arguments().stream()
                .filter(argument -> argument.name().isEmpty())
                .map(Argument::value)
                .toList();
    }
}
