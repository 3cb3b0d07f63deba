package io.ratesmith.io.internal.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A number that is calculated from a policy, in steps that every format has. NaN stands for a missing number. */
sealed interface Value {

    /** The number for one policy. */
    double at(Policy policy);

    /** A constant. One that is not finite is missing. */
    static Value of(double number) {
        return Double.isFinite(number) ? new Constant(number + 0.0) : Constant.MISSING;
    }

    /** The value where the test holds, and missing elsewhere. */
    static Value onlyIf(Test test, Value value) {
        return either(test, value, Constant.MISSING);
    }

    /** One of two values; missing where the test is unknown. A chain of these stays flat, as databases limit nesting. */
    static Value either(Test test, Value then, Value otherwise) {
        List<Branch> branches = new ArrayList<>(List.of(new Branch(test, then)));
        if (otherwise instanceof Choice rest) {
            branches.addAll(rest.branches());
            return new Choice(branches, rest.otherwise());
        }
        return new Choice(branches, otherwise);
    }

    /** This value, for use in several places. */
    default Value shared() {
        return this instanceof Constant || this instanceof Cell || this instanceof Shared
                ? this
                : new Shared(this, false);
    }

    /** The same for a model's mean that further steps build on. Such values do not contain each other. */
    default Value asStage() {
        return new Shared(this, true);
    }

    record Constant(double number) implements Value {
        static final Value MISSING = new Constant(Double.NaN);
        static final Value ZERO = new Constant(0);
        static final Value ONE = new Constant(1);

        @Override
        public double at(Policy policy) {
            return number;
        }
    }

    /** How a cell gives a number. Any cell that does not fit gives a missing one. */
    enum Reading {
        /** A number of a size below {@link Cells#LARGEST}. */
        NUMBER,
        /** A number as a level: 1.0 is the level 1, but 01 is a code and no number. */
        LEVEL_NUMBER,
        /** A date, as days since 1970. */
        DAY,
        /** A date, as the number that its digits spell: 20170201. */
        DATE_DIGITS;

        boolean isDate() {
            return this == DAY || this == DATE_DIGITS;
        }
    }

    record Cell(Text column, Reading reading) implements Value {
        @Override
        public double at(Policy policy) {
            return Cells.number(policy.text(column), reading);
        }
    }

    /** Missing if any operand is. */
    record Operation(Operator operator, List<Value> operands) implements Value {
        @Override
        public double at(Policy policy) {
            double[] numbers = new double[operands.size()];
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = operands.get(i).at(policy);
                if (Double.isNaN(numbers[i])) {
                    return Double.NaN;
                }
            }
            return operator.apply(numbers);
        }
    }

    record Branch(Test test, Value value) {}

    /** The first branch whose test holds. As in R's ifelse, an unknown test on the way makes the result missing. */
    record Choice(List<Branch> branches, Value otherwise) implements Value {
        @Override
        public double at(Policy policy) {
            for (Branch branch : branches) {
                Test.Truth truth = branch.test().at(policy);
                if (truth != Test.Truth.FALSE) {
                    return truth == Test.Truth.TRUE ? branch.value().at(policy) : Double.NaN;
                }
            }
            return otherwise.at(policy);
        }
    }

    /** A value for each interval that one or more rising breaks make. An interval includes its lower end. */
    record Steps(Value subject, List<Double> breaks, List<Value> values) implements Value {
        @Override
        public double at(Policy policy) {
            double number = subject.at(policy) + 0.0;
            if (Double.isNaN(number)) {
                return number;
            }
            int found = Collections.binarySearch(breaks, number);
            return values.get(found >= 0 ? found + 1 : -found - 1).at(policy);
        }
    }

    /** A value for each listed number. Any other, and a missing one, takes {@code otherwise}. */
    record NumberLookup(Value key, Map<Double, Value> values, Value otherwise) implements Value {
        @Override
        public double at(Policy policy) {
            return values.getOrDefault(key.at(policy) + 0.0, otherwise).at(policy);
        }
    }

    /** A value for each listed text of a cell, which must match in case and accents too. */
    record TextLookup(Text column, Map<String, Value> values, Value otherwise) implements Value {
        @Override
        public double at(Policy policy) {
            return values.getOrDefault(policy.text(column), otherwise).at(policy);
        }
    }

    /** A derived value, which is calculated once where a format can name it. It equals only itself. */
    final class Shared implements Value {
        private final Value definition;
        private final boolean isStage;

        private Shared(Value definition, boolean isStage) {
            this.definition = definition;
            this.isStage = isStage;
        }

        boolean isStage() {
            return isStage;
        }

        Value definition() {
            return definition;
        }

        @Override
        public double at(Policy policy) {
            return policy.derived(this);
        }
    }
}
