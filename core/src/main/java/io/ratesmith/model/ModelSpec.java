package io.ratesmith.model;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.spi.Penalty;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What to fit: a formula and named options, which are those of the command line and of a study. Immutable.
 *
 * <pre>{@code ModelSpec.of("claims ~ zone + band(age, 25, 60)").family("poisson").exposure("years")}</pre>
 */
public final class ModelSpec {
    /** The options that every model takes. */
    public static final Set<String> COMMON_OPTIONS = Set.of("model", "where", "strict");

    private static final String FORMULA = "formula";
    private static final List<String> VOLUMES = List.of("exposure", "weights", "trials");

    private final Formula formula;
    private final Map<String, String> options;

    private ModelSpec(Formula formula, Map<String, String> options) {
        this.formula = formula;
        this.options = Collections.unmodifiableMap(options);
    }

    /** A specification with no options. */
    public static ModelSpec of(String formula) {
        return of(Formula.parse(formula));
    }

    /** A specification with no options, of a formula that was stated in Java. */
    public static ModelSpec of(Formula formula) {
        return new ModelSpec(formula, Map.of());
    }

    /** Reads a formula with its options, as {@link #save} writes them and as a study gives them. */
    public static ModelSpec load(Node saved) {
        Node formula = saved.get(FORMULA);
        String text = formula.asText();
        ModelSpec spec;
        try {
            spec = of(text);
        } catch (InputException fault) {
            throw fault.within(formula.place());
        }
        for (Map.Entry<String, Node> field : saved.asFields().entrySet()) {
            spec = field.getKey().equals(FORMULA) ? spec : spec.with(field.getKey(), textOf(field.getValue()));
        }
        return spec;
    }

    private static String textOf(Node value) {
        return switch (value.shape()) {
            case NUMBER -> Numerals.exact(value.asNumber());
            case FLAG -> Boolean.toString(value.asFlag());
            case LIST -> value.asList().stream().map(ModelSpec::textOf).collect(Collectors.joining(","));
            case TEXT, NOTHING, FIELDS -> value.asText();
        };
    }

    /** The formula and the options. */
    public Node save() {
        Node.Builder saved = Node.builder().put(FORMULA, formula.toString());
        options.forEach(saved::put);
        return saved.build();
    }

    /** With a family, such as {@code poisson} or {@code tweedie(power=1.5)}. */
    public ModelSpec family(String family) {
        return with("family", family);
    }

    /** With a family. */
    public ModelSpec family(PartSpec<Distribution> family) {
        return family(family.toString());
    }

    /** With a link other than the family's default. */
    public ModelSpec link(PartSpec<Link> link) {
        return link(link.toString());
    }

    /** With a link other than the family's default. */
    public ModelSpec link(String link) {
        return with("link", link);
    }

    /** With a response that is a total over this column's volume. */
    public ModelSpec exposure(String column) {
        return with("exposure", column);
    }

    /** With a response that is already an average over this column's volume. */
    public ModelSpec weights(String column) {
        return with("weights", column);
    }

    /** With a response that counts successes among this column's trials. */
    public ModelSpec trials(String column) {
        return with("trials", column);
    }

    /** With excess zeros in a count, whose logit has these terms, such as {@code ~ zone} or {@code ~ 1}. */
    public ModelSpec zero(String terms) {
        return with("zero", terms);
    }

    /** With a dispersion whose logarithm has these terms, such as {@code ~ s(age)}. */
    public ModelSpec dispersion(String terms) {
        return with("dispersion", terms);
    }

    /** As a quantile regression at these levels. */
    public ModelSpec tau(double... levels) {
        return with("tau", Arrays.stream(levels).mapToObj(Numerals::exact).collect(Collectors.joining(",")));
    }

    /** With a penalty, such as {@code ridge(lambda=0.01)}. */
    public ModelSpec penalty(String penalty) {
        return with("penalty", penalty);
    }

    /** With a penalty. */
    public ModelSpec penalty(PartSpec<Penalty> penalty) {
        return penalty(penalty.toString());
    }

    /** With a solver other than the default, such as that of a plugin. */
    public ModelSpec solver(String solver) {
        return with("solver", solver);
    }

    /** On the rows that meet a condition. A fitted model records it, but does not apply it to other data. */
    public ModelSpec where(String condition) {
        return with("where", condition);
    }

    /** Refusing rows that cannot enter the fit, instead of leaving them out with a warning. */
    public ModelSpec strict() {
        return with("strict", "true");
    }

    /** With any option, by the name of its flag. */
    public ModelSpec with(String option, String value) {
        Map<String, String> changed = new LinkedHashMap<>(options);
        changed.put(option, value);
        return new ModelSpec(formula, changed);
    }

    /** With another formula. */
    public ModelSpec with(Formula other) {
        return new ModelSpec(other, options);
    }

    /** Without an option. */
    public ModelSpec without(String option) {
        Map<String, String> changed = new LinkedHashMap<>(options);
        changed.remove(option);
        return new ModelSpec(formula, changed);
    }

    /** The formula. */
    public Formula formula() {
        return formula;
    }

    /** The formulas of further linear predictors, by option: each value that starts with {@code ~}, under this response. */
    public Map<String, Formula> furtherFormulas() {
        Map<String, Formula> further = new LinkedHashMap<>();
        options.forEach((option, value) -> {
            if (value.strip().startsWith("~")) {
                try {
                    further.put(option, Formula.parse(formula.response() + " " + value.strip()));
                } catch (InputException fault) {
                    throw fault.within(option);
                }
            }
        });
        return further;
    }

    /** The options that are set, in order. */
    public Map<String, String> options() {
        return options;
    }

    /** The value of an option, if it is set. */
    public Optional<String> option(String name) {
        return Optional.ofNullable(options.get(name));
    }

    /** Whether an option is set to true. */
    public boolean flag(String name) {
        String value = options.getOrDefault(name, "false");
        if (!value.equals("true") && !value.equals("false")) {
            throw new InputException(Reason.BAD_SETTING, name + " is " + Words.quoted(value), "Give true or false");
        }
        return value.equals("true");
    }

    /** An option that is a whole number in a range. */
    public int wholeNumber(String name, int otherwise, Range allowed) {
        double value = option(name).map(Numerals::parse).orElse((double) otherwise);
        if (!allowed.contains(value) || value != (int) value) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    name + " is " + Words.quoted(option(name).orElse("")),
                    "Give a whole number " + allowed);
        }
        return (int) value;
    }

    /** An option that is one of some words, of which the first is the default. */
    public String choice(String name, List<String> words) {
        String value = option(name).orElse(words.get(0));
        if (!words.contains(value)) {
            throw new InputException(
                    Reason.BAD_SETTING, name + " is " + Words.quoted(value), Words.choices(value, words));
        }
        return value;
    }

    /** The seed of anything random. */
    public int seed() {
        return wholeNumber("seed", 1, Range.ALL);
    }

    /** What an option such as {@code exposure} reads: a column, or an expression if it is wrapped in {@code I()}. */
    public Optional<Expression> column(String option) {
        return option(option)
                .map(text -> text.startsWith("I(")
                                && text.endsWith(")")
                                && Expression.parse(text) instanceof Expression.Call call
                                && call.function().equals("I")
                                && call.arguments().size() == 1
                        ? call.argument(0)
                        : new Expression.Name(text));
    }

    /**
     * The same specification for a table with some columns. An exposure, weight or number of trials that names none of them
     * is taken as an expression, and is wrapped in {@code I()}, so that it means the same on every later table.
     */
    @Internal
    public ModelSpec resolvedOn(Predicate<String> hasColumn) {
        ModelSpec resolved = this;
        for (String option : VOLUMES) {
            Optional<Expression> given = column(option);
            if (given.isPresent() && given.get() instanceof Expression.Name name) {
                Expression meant = Expression.ofColumnOrText(name.name(), hasColumn);
                if (!meant.equals(name)) {
                    resolved = resolved.with(
                            option, meant instanceof Expression.Name quoted ? quoted.name() : "I(" + meant + ")");
                }
            }
        }
        return resolved;
    }

    /** The columns of exposure, weights and trials that are set, in that order. */
    public List<Expression> volumes() {
        return VOLUMES.stream().flatMap(option -> column(option).stream()).toList();
    }

    /** What measures the size of a row: exposure, else weights, else trials. */
    public Optional<Expression> volume() {
        return volumes().stream().findFirst();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ModelSpec spec && formula.equals(spec.formula) && options.equals(spec.options);
    }

    @Override
    public int hashCode() {
        return Objects.hash(formula, options);
    }

    @Override
    public String toString() {
        return save().toString();
    }
}
