package io.ratesmith.design;

import io.ratesmith.Range;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** A value that a term reads from each row. The kernel finds it, checks it, and hands it to the term as a number. */
public sealed interface Input {
    /** Where the value comes from. */
    Expression expression();

    /**
     * A number.
     *
     * @param fitted scoring says how many rows lie outside this range
     * @param missing present if a missing number is a level; otherwise such a row is left out, and has no result
     */
    record Numeric(Expression expression, Range fitted, Optional<MissingLevel> missing) implements Input {
        /** Only the built-in terms take a missing number as a level. */
        @Internal
        public Numeric {
            Objects.requireNonNull(missing);
        }

        /** A number that no row may lack. */
        public Numeric(Expression expression, Range fitted) {
            this(expression, fitted, Optional.empty());
        }

        /** What becomes of a missing number. */
        @Internal
        @Override
        public Optional<MissingLevel> missing() {
            return missing;
        }

        /** Whether the term has an effect for a missing number, which it receives as NaN. */
        @Internal
        public boolean ratesMissing() {
            return missing.filter(MissingLevel::isSeen).isPresent();
        }

        /** A number that may take any value without remark. */
        public static Numeric of(Expression expression) {
            return new Numeric(expression, Range.ALL);
        }
    }

    /**
     * A level, handed to the term as its position in {@code labels}.
     *
     * @param base the position that an unseen level gets when the user asks for the base level; or {@link #OPEN} if the
     *     term has its own rule for unseen levels, which it then receives as -1
     */
    record Levels(Expression expression, List<String> labels, int base) implements Input {
        /** In place of a base level: the term accepts unseen levels. */
        public static final int OPEN = -1;

        /** Copies the labels. */
        public Levels {
            labels = List.copyOf(labels);
            if (base < OPEN || base >= labels.size()) {
                throw new IllegalArgumentException("base " + base + " is not one of " + labels.size() + " levels");
            }
        }

        /** A line of the rate table for each label, in order: what {@link Term#levels} gives for a plain factor. */
        public List<Level> levels() {
            return IntStream.range(0, labels.size())
                    .mapToObj(level -> new Level(labels.get(level), level))
                    .toList();
        }
    }
}
