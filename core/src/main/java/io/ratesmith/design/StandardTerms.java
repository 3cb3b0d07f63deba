package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.table.LevelMatch;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The providers of {@code factor}, {@code band}, {@code group}, {@code fixed} and {@code offset}. Only the service loader needs them. */
final class StandardTerms {
    private StandardTerms() {}

    private abstract static class Kind extends SimpleTermKind {
        Kind(
                String name,
                String description,
                BiFunction<Arguments, Summaries, Term> preparer,
                Function<Node, Term> loader) {
            super(name, description, preparer, loader);
        }

        @Override
        public Term prepare(Arguments arguments, Summaries data) {
            Term term = super.prepare(arguments, data);
            if (term instanceof FactorTerm && term.inputs().get(0) instanceof Input.Levels levels) {
                LevelMatch match = new LevelMatch(levels.labels());
                for (String argument : match.hasTwins() ? arguments.names() : List.<String>of()) {
                    requireQuotes(arguments.expression(argument).orElseThrow(), match, arguments);
                }
            }
            return term;
        }

        // A formula reads base=1.10 as the number 1.1, which would pick the other code.
        private static void requireQuotes(Expression value, LevelMatch match, Arguments arguments) {
            if (value instanceof Expression.Call list) {
                list.arguments().forEach(item -> requireQuotes(item.value(), match, arguments));
            } else if (value instanceof Expression.Constant number && match.isShared(number.value())) {
                throw arguments.fault(
                        "several levels are the number " + number, "Put the level in quotes, as in \"1.10\"");
            }
        }
    }

    /** Provides {@code factor(x, base=)}. */
    @Internal
    public static final class Factor extends Kind {
        public Factor() {
            super(PlainClasses.KIND, "a relativity per level", PlainClasses::prepare, PlainClasses::load);
        }
    }

    /** Provides {@code band(x, 21, 26, base=)}. */
    @Internal
    public static final class Band extends Kind {
        public Band() {
            super(BandClasses.KIND, "a relativity per interval", BandClasses::prepare, BandClasses::load);
        }
    }

    /** Provides {@code group(x, big=c("A", "B"), other="rest", base=)}. */
    @Internal
    public static final class Group extends Kind {
        public Group() {
            super(GroupClasses.KIND, "a relativity per group of levels", GroupClasses::prepare, GroupClasses::load);
        }
    }

    /** Provides {@code offset(x)}. */
    @Internal
    public static final class Offset extends Kind {
        public Offset() {
            super(
                    NumberTerm.OFFSET,
                    "a known part of the linear predictor",
                    (arguments, data) -> new NumberTerm(arguments.next("a value"), 0, true),
                    saved -> NumberTerm.load(saved, true));
        }
    }

    /** Provides {@code fixed(x, F=1, M=1.1)}, where x may be a band or a group. */
    @Internal
    public static final class Fixed extends Kind {
        public Fixed() {
            super(FixedTerm.KIND, "relativities set by the user", FixedTerm::prepare, FixedTerm::load);
        }
    }
}
