package io.ratesmith.internal.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Phrases for messages. */
public final class Words {
    private static final int LONGEST_QUOTE = 60;
    private static final int LONGEST_LIST = 20;

    private Words() {}

    /** Users' text in quotes: shortened, and with control characters made harmless. */
    public static String quoted(String text) {
        String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return '"' + printable(shown) + '"';
    }

    /** Text that cannot move a terminal's cursor or break a line. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            out.append(Character.isISOControl(text.charAt(i)) ? '\uFFFD' : text.charAt(i));
        }
        return out.toString();
    }

    /** A text as printable lines, broken at spaces so that they are no longer than a width where they can be. */
    public static List<String> wrapped(String text, int width) {
        List<String> lines = new ArrayList<>();
        String rest = printable(text);
        while (rest.length() > width && rest.indexOf(' ', 1) > 0) {
            int end = Math.max(rest.lastIndexOf(' ', width), rest.indexOf(' ', 1));
            lines.add(rest.substring(0, end));
            rest = rest.substring(end + 1);
        }
        lines.add(rest);
        return lines;
    }

    /** "1 row", or "2,074 rows". */
    public static String count(long count, String noun) {
        String plural = noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
        return Numerals.amount((double) count) + " " + (count == 1 ? noun : plural);
    }

    /** "a gam", or "an ordinal". */
    public static String withArticle(String noun) {
        return (noun.matches("[aeio].*") ? "an " : "a ") + noun;
    }

    /** The items with commas between them, cut short when they are many. */
    public static String list(Collection<String> items) {
        String first = items.stream().limit(LONGEST_LIST).map(Words::printable).collect(Collectors.joining(", "));
        return items.size() > LONGEST_LIST ? first + " and " + (items.size() - LONGEST_LIST) + " more" : first;
    }

    /** The remedy for an unknown name: the nearest known one, if any is near, and all of them. */
    public static String choices(String typed, Collection<String> known) {
        if (known.isEmpty()) {
            return "None is available";
        }
        String nearest = Collections.min(known, Comparator.comparingInt(name -> distance(typed, name)));
        boolean near = distance(typed, nearest) <= Math.max(1, Math.min(3, typed.length() / 3));
        return (near ? "Did you mean " + quoted(nearest) + "? " : "") + "Choose from: " + list(known);
    }

    // Levenshtein distance, blind to case; two swapped neighbours count once.
    private static int distance(String first, String second) {
        if (Math.max(first.length(), second.length()) > LONGEST_QUOTE) {
            return Integer.MAX_VALUE;
        }
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
