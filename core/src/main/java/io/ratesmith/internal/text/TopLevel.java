package io.ratesmith.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts a list of names and expressions at the separators that stand outside brackets and quotes. */
public final class TopLevel {
    private TopLevel() {}

    /** If brackets or quotes do not pair up, they are part of a column's name, and every separator counts. */
    public static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int depth = 0;
        int start = 0;
        char openQuote = 0;
        for (int at = 0; at < text.length() && depth >= 0; at++) {
            char sign = text.charAt(at);
            if (openQuote != 0) {
                openQuote = sign == openQuote && text.charAt(at - 1) != '\\' ? 0 : openQuote;
            } else if (sign == '"' || sign == '`' || (sign == '\'' && depth > 0)) {
                openQuote = sign;
            } else if (sign == '(' || sign == ')') {
                depth += sign == '(' ? 1 : -1;
            } else if (sign == separator && depth == 0) {
                parts.add(text.substring(start, at));
                start = at + 1;
            }
        }
        parts.add(text.substring(start));
        return depth == 0 && openQuote == 0 ? parts : List.of(text.split(Pattern.quote(String.valueOf(separator)), -1));
    }

    /** The items of some comma-separated lists, without empty ones. */
    public static List<String> items(List<String> lists) {
        return lists.stream()
                .flatMap(list -> split(list, ',').stream())
                .filter(item -> !item.isBlank())
                .toList();
    }
}
