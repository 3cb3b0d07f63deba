package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the command line and Spark's entry point share. Neither is promised API. */
@Internal
public final class CommandLines {
    private static final Pattern SETTING = Pattern.compile("`([a-z][a-z-]*)(?:: ([^`]+))?`");
    private static final Set<String> MESSAGE_KEYS = Set.of("warnings", "message", "remedy", "not_fitted");

    private final Predicate<String> isFlag;

    /** For a program that takes some settings as flags. */
    public CommandLines(Predicate<String> isFlag) {
        this.isFlag = isFlag;
    }

    /** A message in which each such setting, as in {@code `decimal: comma`}, is spelled as its flag. */
    public String withFlags(String message) {
        return SETTING.matcher(message).replaceAll(setting -> {
            String value = setting.group(2) == null ? "" : " " + setting.group(2);
            return Matcher.quoteReplacement(
                    isFlag.test(setting.group(1)) ? "--" + setting.group(1) + value : setting.group());
        });
    }

    /** The same for every message in a result. */
    public Node withFlags(Node result) {
        return withFlags(result, false);
    }

    private Node withFlags(Node node, boolean isMessage) {
        return switch (node.shape()) {
            case TEXT -> isMessage ? Node.of(withFlags(node.asText())) : node;
            case LIST ->
                Node.list(node.asList().stream()
                        .map(item -> withFlags(item, isMessage))
                        .toList());
            case FIELDS -> {
                Node.Builder fields = Node.builder();
                node.asFields().forEach((key, value) -> fields.put(key, withFlags(value, MESSAGE_KEYS.contains(key))));
                yield fields.build();
            }
            case NOTHING, FLAG, NUMBER -> node;
        };
    }

    /** Refuses a program's arguments if its locale could not decode them: a level with a lost letter matches no row. */
    public static void requireLegible(List<String> arguments) {
        for (String argument : arguments) {
            if (argument.indexOf('\uFFFD') >= 0) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        "the argument " + Words.quoted(argument)
                                + " has lost a letter, as it is not in the locale's encoding",
                        "Set the terminal to UTF-8, and run with LC_ALL=C.UTF-8");
            }
        }
    }
}
