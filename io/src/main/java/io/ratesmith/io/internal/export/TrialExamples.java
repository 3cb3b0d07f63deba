package io.ratesmith.io.internal.export;

import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.text.Numerals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Works back from a text that an expression should give to the cells that give it. A tariff keeps no raw cells. */
final class TrialExamples {
    /** A joined text can be cut in many ways, and a few of them are enough. */
    private static final int MOST_PER_TEXT = 4;

    private final Function<String, Optional<TrialColumn>> rawColumn;

    /** @param rawColumn gives the trials of a name, unless a look-up adds it */
    TrialExamples(Function<String, Optional<TrialColumn>> rawColumn) {
        this.rawColumn = rawColumn;
    }

    /** Sets of cells by column, each of which is likely to give the text. */
    List<Map<String, String>> giving(Expression expression, String text) {
        if (expression instanceof Expression.Name name) {
            Optional<TrialColumn> column = rawColumn.apply(name.name());
            if (column.isEmpty()) {
                return List.of(Map.of());
            }
            return column.get().isUsual(text) ? List.of(Map.of(name.name(), text)) : List.of();
        } else if (expression instanceof Expression.Text literal) {
            return literal.text().equals(text) ? List.of(Map.of()) : List.of();
        }
        return expression instanceof Call call
                ? ofCall(call, text).limit(MOST_PER_TEXT).toList()
                : leftToChance(text).toList();
    }

    private Stream<Map<String, String>> ofCall(Call call, String text) {
        List<Expression> alternatives = TextArguments.alternatives(call);
        if (!alternatives.isEmpty()) {
            return alternatives.stream().flatMap(option -> giving(option, text).stream());
        }
        Expression first = call.argument(0);
        return switch (Functions.of(call)) {
            case AS_IS, TRIMWS -> giving(first, text).stream();
            case TOUPPER -> givingAny(first, text.toLowerCase(Locale.ROOT), text);
            case SUBSTR -> {
                int start = (int) ((Expression.Constant) call.argument(1)).value();
                int length = (int) ((Expression.Constant) call.argument(2)).value() - start + 1;
                String padded = "1".repeat(start - 1) + text;
                int letters = text.codePointCount(0, text.length());
                yield letters > length
                        ? Stream.empty()
                        : givingAny(first, letters == length ? padded + "123" : padded, padded);
            }
            case PASTE0 -> joined(call, 0, text);
            default -> leftToChance(text);
        };
    }

    private Stream<Map<String, String>> givingAny(Expression expression, String... texts) {
        List<Map<String, String>> examples = Stream.of(texts)
                .distinct()
                .flatMap(text -> giving(expression, text).stream())
                .toList();
        // The column may be a factor too, whose own levels are tried.
        return examples.isEmpty() ? Stream.of(Map.of()) : examples.stream();
    }

    // A computed number or flag takes its values from the usual cells of its columns.
    private static Stream<Map<String, String>> leftToChance(String text) {
        return Double.isNaN(Numerals.quantity(text)) && Double.isNaN(CellWords.flag(text))
                ? Stream.empty()
                : Stream.of(Map.of());
    }

    private Stream<Map<String, String>> joined(Call call, int part, String text) {
        if (part == call.arguments().size() - 1) {
            return giving(call.argument(part), text).stream();
        }
        List<Map<String, String>> examples = new ArrayList<>();
        for (int cut = 0; cut <= text.length() && examples.size() < MOST_PER_TEXT; cut++) {
            boolean isGap = cut == 0 && !(call.argument(part) instanceof Expression.Text);
            boolean splitsLetter = cut < text.length() && Character.isLowSurrogate(text.charAt(cut));
            List<Map<String, String>> heads =
                    isGap || splitsLetter ? List.of() : giving(call.argument(part), text.substring(0, cut));
            if (!heads.isEmpty()) {
                joined(call, part + 1, text.substring(cut))
                        .filter(tail -> !tail.containsValue(""))
                        .forEach(tail -> {
                            Map<String, String> both = new HashMap<>(heads.get(0));
                            both.putAll(tail);
                            examples.add(both);
                        });
            }
        }
        return examples.stream();
    }
}
