package io.ratesmith.cli;

import java.util.Locale;
import java.util.function.Predicate;

/** Tells whether a text, such as a command line, has a name as a word of its own, in any case. */
final class Mentions implements Predicate<String> {
    private final String text;

    Mentions(String text) {
        this.text = " " + text.toLowerCase(Locale.ROOT) + " ";
    }

    @Override
    public boolean test(String name) {
        if (name.isBlank()) {
            return false;
        }
        String word = name.strip().toLowerCase(Locale.ROOT);
        for (int at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
            if (!isInWord(at - 1) && !isInWord(at + word.length())) {
                return true;
            }
        }
        return false;
    }

    private boolean isInWord(int position) {
        return Character.isLetterOrDigit(text.charAt(position)) || text.charAt(position) == '_';
    }
}
