package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.PolicyEvaluator.PolicyNumber;
import io.ratesmith.table.Column;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** How one of the {@link Functions} is computed. A rule on numbers gives both its column and its value for a policy. */
interface Evaluation {
    Arity arity();

    /** The value of a call in each row of a table. */
    Column column(Evaluator rows, Call call);

    /** The value of a call for one policy. */
    PolicyNumber forPolicy(PolicyEvaluator policy, Call call);

    /** The value at some numbers, of a function that is no more than a rule on numbers. */
    default double at(double[] numbers) {
        throw new IllegalStateException("not a rule on numbers");
    }

    /** Arithmetic on one number. */
    static Evaluation ofOne(DoubleUnaryOperator rule) {
        return new OfOne(rule);
    }

    /** Arithmetic on two numbers. */
    static Evaluation ofTwo(DoubleBinaryOperator rule) {
        return new Folded(Arity.TWO, rule);
    }

    /** Rounding of a number to some digits. */
    static Evaluation rounding() {
        return new Folded(Arity.NUMBER_AND_DIGITS, Rounding::toDigits);
    }

    /** The least or the greatest of two or more numbers or dates. */
    static Evaluation ofMany(DoubleBinaryOperator rule) {
        return new Folded(Arity.TWO_OR_MORE, rule);
    }

    /** A test of two numbers, which is unknown if one is missing. */
    static Evaluation comparison(Relation relation) {
        return new Comparison(relation);
    }

    /** A rule on two flags, each 1, 0 or NaN. */
    static Evaluation logic(DoubleBinaryOperator rule) {
        return of(Arity.TWO, (rows, call) -> rows.logic(call, rule), (policy, call) -> policy.logic(call, rule));
    }

    /** A function that needs more of its arguments than their numbers. */
    static Evaluation of(
            Arity arity,
            BiFunction<Evaluator, Call, Column> forColumn,
            BiFunction<PolicyEvaluator, Call, PolicyNumber> forPolicy) {
        return new Custom(arity, forColumn, forPolicy);
    }

    /** The same without a quick way for one policy, which is then computed as a table of one row. */
    static Evaluation byTable(Arity arity, BiFunction<Evaluator, Call, Column> forColumn) {
        return of(arity, forColumn, (policy, call) -> PolicyEvaluator.NEEDS_TABLE);
    }

    /** The arguments that a function takes. */
    enum Arity {
        ONE(1, "one argument", "Give exactly one"),
        TWO(2, "two values", "Give them without names"),
        TWO_OR_MORE(2, "two or more values", "Give them without names"),
        TEST_AND_TWO(3, "three arguments", "Give a test and two values"),
        FROM_AND_TO(2, "two dates", "Give them in the order from, to", "from", "to"),
        NUMBER_AND_DIGITS(2, "a number and its digits", "Write it as round(x, 2)", "x", "digits"),
        TEXT_AND_POSITIONS(3, "a text, a start and a stop", "Write it as substr(postcode, 1, 2)", "x", "start", "stop");

        final int least;
        private final String description;
        private final String remedy;

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        private final List<String> names;

        Arity(int least, String description, String remedy, String... names) {
            this.names = List.of(names);
            this.least = least;
            this.description = description;
            this.remedy = remedy;
        }

        boolean accepts(Call call) {
            if (this != TWO_OR_MORE) {
                return call.arguments().size() == least && hasNamesInOrder(call);
            }
            // R's na.rm=TRUE would otherwise be taken for one more value.
            return call.arguments().size() >= least
                    && call.arguments().stream()
                            .allMatch(argument -> argument.name().isEmpty());
        }

        // Arguments count by position, so years_between(to=a, from=b) would change its sign.
        private boolean hasNamesInOrder(Call call) {
            return IntStream.range(0, names.size())
                    .allMatch(i -> List.of("", names.get(i))
                            .contains(call.arguments().get(i).name()));
        }

        InputException refusal(Call call) {
            return new InputException(
                    Reason.SYNTAX, Place.of(call.toString()), call.function() + " takes " + description, remedy);
        }
    }

    /** A test of two numbers. */
    interface Relation {
        boolean holds(double left, double right);
    }

    record OfOne(DoubleUnaryOperator rule) implements Evaluation {
        @Override
        public Arity arity() {
            return Arity.ONE;
        }

        @Override
        public Column column(Evaluator rows, Call call) {
            return rows.map(call, rule);
        }

        @Override
        public PolicyNumber forPolicy(PolicyEvaluator policy, Call call) {
            return policy.map(call, rule);
        }

        @Override
        public double at(double[] numbers) {
            return rule.applyAsDouble(numbers[0]);
        }
    }

    record Folded(Arity arity, DoubleBinaryOperator rule) implements Evaluation {
        @Override
        public Column column(Evaluator rows, Call call) {
            return arity == Arity.TWO_OR_MORE ? rows.extreme(call, rule) : rows.fold(call, rule);
        }

        @Override
        public PolicyNumber forPolicy(PolicyEvaluator policy, Call call) {
            return policy.fold(call, rule);
        }

        @Override
        public double at(double[] numbers) {
            double result = numbers[0];
            for (int i = 1; i < numbers.length; i++) {
                result = rule.applyAsDouble(result, numbers[i]);
            }
            return result;
        }
    }

    record Comparison(Relation relation) implements Evaluation {
        @Override
        public Arity arity() {
            return Arity.TWO;
        }

        @Override
        public Column column(Evaluator rows, Call call) {
            return rows.compare(call, this::truth);
        }

        @Override
        public PolicyNumber forPolicy(PolicyEvaluator policy, Call call) {
            return policy.compare(call, this::truth);
        }

        @Override
        public double at(double[] numbers) {
            return truth(numbers[0], numbers[1]);
        }

        private double truth(double left, double right) {
            if (Double.isNaN(left) || Double.isNaN(right)) {
                return Double.NaN;
            }
            return relation.holds(left, right) ? 1 : 0;
        }
    }

    record Custom(
            Arity arity,
            BiFunction<Evaluator, Call, Column> ofColumn,
            BiFunction<PolicyEvaluator, Call, PolicyNumber> ofPolicy)
            implements Evaluation {
        @Override
        public Column column(Evaluator rows, Call call) {
            return ofColumn.apply(rows, call);
        }

        @Override
        public PolicyNumber forPolicy(PolicyEvaluator policy, Call call) {
            return ofPolicy.apply(policy, call);
        }
    }
}
