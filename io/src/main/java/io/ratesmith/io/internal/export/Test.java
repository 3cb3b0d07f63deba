package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Compared;
import io.ratesmith.formula.Functions;
import io.ratesmith.io.internal.export.Value.Constant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A condition on a policy. As in R and SQL, it is unknown where it depends on a missing number. */
sealed interface Test {
    /** The outcome for one policy. */
    Truth at(Policy policy);

    /** Whether the outcome is always true or false. */
    default boolean isAlwaysKnown() {
        return true;
    }

    default Test negated() {
        return this instanceof Not not ? not.test() : new Not(this);
    }

    /** 1, 0 or missing. */
    default Value asNumber() {
        return Value.either(this, Constant.ONE, Constant.ZERO);
    }

    static Test all(List<Test> tests) {
        return tests.size() == 1 ? tests.get(0) : new Junction(true, tests);
    }

    static Test any(List<Test> tests) {
        if (tests.isEmpty()) {
            return new IsMissing(Constant.ZERO);
        }
        return tests.size() == 1 ? tests.get(0) : new Junction(false, tests);
    }

    /** In this order, "and" takes the least of its parts and "or" the greatest. */
    enum Truth {
        FALSE,
        UNKNOWN,
        TRUE;

        static Truth of(boolean holds) {
            return holds ? TRUE : FALSE;
        }
    }

    /** One of the {@link Functions} that compare two numbers. */
    record Relation(Functions function) {
        static final Relation EQUAL = new Relation(Functions.EQUAL);
        static final Relation UNEQUAL = new Relation(Functions.UNEQUAL);
        static final Relation LESS = new Relation(Functions.LESS);
        static final Relation AT_MOST = new Relation(Functions.AT_MOST);
        static final Relation GREATER = new Relation(Functions.GREATER);
        static final Relation AT_LEAST = new Relation(Functions.AT_LEAST);

        Compared form() {
            return (Compared) function.form();
        }

        Test of(Value left, Value right) {
            return new Comparison(this, left, right);
        }
    }

    record Comparison(Relation relation, Value left, Value right) implements Test {
        @Override
        public Truth at(Policy policy) {
            double first = left.at(policy);
            double second = right.at(policy);
            return Double.isNaN(first) || Double.isNaN(second)
                    ? Truth.UNKNOWN
                    : Truth.of(relation.function().at(first, second) == 1);
        }

        @Override
        public boolean isAlwaysKnown() {
            return false;
        }
    }

    record Not(Test test) implements Test {
        @Override
        public Truth at(Policy policy) {
            Truth truth = test.at(policy);
            return truth == Truth.UNKNOWN ? truth : Truth.of(truth == Truth.FALSE);
        }

        @Override
        public boolean isAlwaysKnown() {
            return test.isAlwaysKnown();
        }
    }

    /** "And" if it needs all of its parts, and else "or". */
    record Junction(boolean needsAll, List<Test> parts) implements Test {
        @Override
        public Truth at(Policy policy) {
            List<Truth> truths = parts.stream().map(part -> part.at(policy)).toList();
            return needsAll ? Collections.min(truths) : Collections.max(truths);
        }

        @Override
        public boolean isAlwaysKnown() {
            return parts.stream().allMatch(Test::isAlwaysKnown);
        }
    }

    record IsMissing(Value value) implements Test {
        @Override
        public Truth at(Policy policy) {
            return Truth.of(Double.isNaN(value.at(policy)));
        }
    }

    /** The cell's text is one of these; or is so in lower case, if {@code anyCase}. */
    record Among(Text column, List<String> texts, boolean anyCase) implements Test {
        @Override
        public Truth at(Policy policy) {
            String text = policy.text(column);
            return Truth.of(texts.contains(anyCase ? text.toLowerCase(Locale.ROOT) : text));
        }
    }

    /** The cell's text has one of the digits 0 to 9. */
    record HasDigit(Text column) implements Test {
        @Override
        public Truth at(Policy policy) {
            return Truth.of(Cells.hasDigit(policy.text(column)));
        }
    }

    record SameText(Text column, Text other) implements Test {
        @Override
        public Truth at(Policy policy) {
            return Truth.of(policy.text(column).equals(policy.text(other)));
        }
    }
}
