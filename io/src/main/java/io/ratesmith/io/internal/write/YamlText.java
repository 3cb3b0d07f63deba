package io.ratesmith.io.internal.write;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes keys as YAML that people can edit, and in which a text never reads back as anything else. */
public final class YamlText {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}_/][\\p{L}\\d_./-]*");
    // Words that some version of YAML reads as a flag or as nothing.
    private static final Pattern RESERVED = Pattern.compile("(?i)true|false|null|yes|no|on|off|y|n");
    // What YAML does not allow in a file, or takes for the end of a line.
    private static final Pattern ILLEGIBLE = Pattern.compile("[\\p{Cc}\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]");
    private static final String INDENT = "  ";
    private static final int WIDTH = 100;

    private YamlText() {}

    /** A key whose value is a text, a number, a flag, or fields of these. */
    public static String of(String key, Node value) {
        return field("", key, value);
    }

    /** A text that may stand in a comment. */
    public static String legible(String text) {
        return ILLEGIBLE.matcher(text).replaceAll(" ");
    }

    private static String field(String indent, String key, Node value) {
        String start = indent + scalar(key) + ":";
        return switch (value.shape()) {
            case FIELDS ->
                start + "\n"
                        + value.asFields().entrySet().stream()
                                .map(inner -> field(indent + INDENT, inner.getKey(), inner.getValue()))
                                .collect(Collectors.joining());
            case TEXT -> start + " " + text(indent + INDENT, value.asText()) + "\n";
            case NUMBER -> start + " " + Numerals.exact(value.asNumber()) + "\n";
            default -> start + " " + value.asFlag() + "\n";
        };
    }

    // YAML folds the lines of a long text back into one, with a space for each break.
    private static String text(String indent, String text) {
        boolean folds = text.length() > WIDTH
                && !ILLEGIBLE.matcher(text).find()
                && !text.contains("  ")
                && text.equals(text.strip());
        return folds ? ">-\n" + indent + String.join("\n" + indent, Words.wrapped(text, WIDTH)) : scalar(text);
    }

    private static String scalar(String text) {
        if (PLAIN.matcher(text).matches() && !RESERVED.matcher(text).matches()) {
            return text;
        }
        String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
        return '"'
                + ILLEGIBLE
                        .matcher(escaped)
                        .replaceAll(found -> String.format(
                                Locale.ROOT, "\\\\u%04X", (int) found.group().charAt(0)))
                + '"';
    }
}
