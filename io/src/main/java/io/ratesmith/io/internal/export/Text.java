package io.ratesmith.io.internal.export;

import io.ratesmith.io.internal.export.Value.Reading;
import java.util.List;
import java.util.stream.Collectors;

/** A text of a policy, without padding: a cell, or what is made of cells. An empty one is missing. */
sealed interface Text {
    /** The text for one policy. */
    String at(Policy policy);

    /** The column whose cell it is; empty if it is computed. */
    default String name() {
        return "";
    }

    /** Whether a function has made it, so that no reader has respelled it, and NA is no word for a missing value. */
    default boolean isComputed() {
        return name().isEmpty();
    }

    /** A cell of the policy's own row. */
    record Raw(String name) implements Text {
        @Override
        public String at(Policy policy) {
            return policy.cell(name);
        }
    }

    /** The cell that a look-up adds: one of some cells, by its position. Any other position gives an empty one. */
    record Listed(String name, Value position, List<String> cells) implements Text {
        @Override
        public String at(Policy policy) {
            double index = position.at(policy);
            return Double.isNaN(index) ? "" : cells.get((int) index);
        }
    }

    /** Only as a part of {@link Joined} may it have padding. */
    record Literal(String text) implements Text {
        static final Text EMPTY = new Literal("");

        @Override
        public String at(Policy policy) {
            return text;
        }
    }

    /** A cell as a text function reads it: empty if it spells a missing value, and 5 for 5.0. */
    record Spelled(Text cell) implements Text {
        @Override
        public String at(Policy policy) {
            String text = policy.text(cell);
            if (Cells.MISSING.contains(text)) {
                return "";
            }
            return Double.isNaN(Cells.number(text, Reading.NUMBER)) ? text : text.replaceFirst("[.]0*$", "");
        }
    }

    /** Some characters, from a start that counts from 1. */
    record Part(Text whole, int start, int length) implements Text {
        @Override
        public String at(Policy policy) {
            int[] letters = policy.text(whole)
                    .codePoints()
                    .skip(start - 1L)
                    .limit(length)
                    .toArray();
            return Cells.trim(new String(letters, 0, letters.length));
        }
    }

    /** With a to z in upper case. Some databases know no other letters. */
    record UpperCase(Text text) implements Text {
        @Override
        public String at(Policy policy) {
            int[] letters = policy.text(text)
                    .codePoints()
                    .map(letter -> letter >= 'a' && letter <= 'z' ? Character.toUpperCase(letter) : letter)
                    .toArray();
            return new String(letters, 0, letters.length);
        }
    }

    /** With one letter in place of another. */
    record Replaced(Text text, String letter, String replacement) implements Text {
        @Override
        public String at(Policy policy) {
            return policy.text(text).replace(letter, replacement);
        }
    }

    /** Two or more texts, one after another. */
    record Joined(List<Text> parts) implements Text {
        @Override
        public String at(Policy policy) {
            return Cells.trim(parts.stream().map(policy::text).collect(Collectors.joining()));
        }
    }

    /** The first where a test holds, and the second where it fails or is unknown. */
    record Either(Test test, Text then, Text otherwise) implements Text {
        @Override
        public String at(Policy policy) {
            return policy.text(test.at(policy) == Test.Truth.TRUE ? then : otherwise);
        }
    }

    /** The digits of a number that is whole or missing. */
    record Digits(Value number) implements Text {
        @Override
        public String at(Policy policy) {
            double whole = number.at(policy);
            return Double.isNaN(whole) ? "" : Long.toString((long) whole);
        }
    }
}
