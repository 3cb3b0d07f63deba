package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.credibility.ClassCredibility;
import io.ratesmith.credibility.CredibilityPremiums;
import io.ratesmith.credibility.Estimator;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.credibility.Panel;
import io.ratesmith.credibility.Prior;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Which rates can be trusted, and what to charge where data is thin.",
        footer = {
            "%nMethods:",
            "  classes MODEL DATA       the credibility of each risk class of a model or tariff",
            "  coefficients MODEL DATA  a GLM's coefficients for each group, by credibility matrices",
            "  standard                 the claims needed for full credibility",
            "  partial DATA             the square-root rule, against a complement",
            "  buhlmann DATA            equal weights",
            "  buhlmann-straub DATA     with weights",
            "  hierarchical DATA        groups within groups",
            "  hachemeister DATA        a trend in time for each group",
            "  bayes DATA               a conjugate prior"
        })
final class CredibilityCommand extends BaseCommand {
    private static final String STANDARD = "--tolerance --probability ";
    private static final String PANEL = "--where --strict --group --ratio ";

    // The flags of each method. Another would be passed over in silence, so it is refused.
    private static final Map<String, String> FLAGS = Map.of(
            "classes", STANDARD + "--where --strict --unseen --complement",
            "coefficients", "--where --strict --unseen --group --vary",
            "standard", STANDARD + "--of --cv",
            "partial", STANDARD + PANEL + "--weights --of --cv --claims --complement",
            "buhlmann", PANEL + "--estimator",
            "buhlmann-straub", PANEL + "--weights --estimator",
            "hierarchical", PANEL + "--weights --estimator",
            "hachemeister", PANEL + "--weights --time --at",
            "bayes", PANEL + "--weights --prior");

    @Parameters(index = "0", paramLabel = "METHOD", description = "One of those below.")
    String method = "";

    @Parameters(index = "1..*", paramLabel = "FILE", description = "The method's files.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--group",
            order = 1,
            split = ",",
            paramLabel = "COL",
            description = "The groups; for a hierarchy, outermost first.")
    List<String> groups = new ArrayList<>();

    @Option(names = "--ratio", order = 2, paramLabel = "COL", description = "Each row's average, such as a frequency.")
    @Nullable
    String ratio;

    @Option(names = "--weights", order = 3, paramLabel = "COL", description = "The volume behind that average.")
    @Nullable
    String weights;

    @Option(
            names = "--estimator",
            order = 4,
            paramLabel = "NAME",
            description = "unbiased, buhlmann-gisler, or iterative (the default of a hierarchy).")
    @Nullable
    String estimator;

    @Option(names = "--time", order = 5, paramLabel = "COL", description = "Each row's time.")
    @Nullable
    String time;

    @Option(
            names = "--at",
            order = 6,
            paramLabel = "T",
            description = "The time to forecast (default: the last plus 1).")
    @Nullable
    Double at;

    @Option(
            names = "--prior",
            order = 7,
            paramLabel = "NAME",
            description = "gamma(shape=,rate=), beta(a=,b=) or normal(mean=,variance=,within=).")
    @Nullable
    String prior;

    @Option(names = "--claims", order = 8, paramLabel = "COL", description = "Each row's number of claims.")
    @Nullable
    String claims;

    @Option(
            names = "--complement",
            order = 9,
            paramLabel = "X",
            description = "What gets the weight 1 - Z: a number, a column, or the word collective.")
    @Nullable
    String complement;

    @Option(
            names = "--of",
            order = 10,
            paramLabel = "NAME",
            description = "The standard: frequency (default), severity or aggregate.")
    Quantity quantity = Quantity.FREQUENCY;

    @Option(
            names = "--cv",
            order = 11,
            paramLabel = "X",
            description = "The coefficient of variation of a claim's size.")
    @Nullable
    Double variation;

    @Option(
            names = "--vary",
            order = 12,
            paramLabel = "TERMS",
            description = "The terms that vary by group beside the intercept (default: all; 1 for none).")
    List<String> vary = new ArrayList<>();

    @Mixin
    StandardOptions credibility = new StandardOptions();

    @Mixin
    ScoringOptions scoring = new ScoringOptions();

    CredibilityCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        checkCall();
        if (method.equals("standard")) {
            show(
                    Node.builder()
                            .put("of", quantity.name().toLowerCase(Locale.ROOT))
                            .put("claims", fullStandard())
                            .build(),
                    TextLayout::of);
            return;
        }
        RowOptions rows = scoring.rows;
        Notices notices = Notices.of(rows.strict);
        Table table = rows.filter(read(files.get(files.size() - 1), rows), notices);
        if (!readsModel()) {
            show(withEarlierWarnings(premiums(table).summary(), notices), TextLayout::of);
            return;
        }
        ModelCredibility model = new ModelCredibility(platform.get(), files.get(0), table, scoring.settings());
        if (method.equals("classes")) {
            show(withEarlierWarnings(classes(model, notices), notices), CredibilityText::classes);
        } else {
            show(withEarlierWarnings(coefficients(model), notices), CredibilityText::coefficients);
        }
    }

    private boolean readsModel() {
        return method.equals("classes") || method.equals("coefficients");
    }

    private void checkCall() {
        String allowed = FLAGS.get(method);
        if (allowed == null) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "there is no credibility method " + Words.quoted(method),
                    Words.choices(method, new TreeSet<>(FLAGS.keySet())));
        }
        List<String> flags =
                new ArrayList<>(List.of((allowed + " --json --threads --plugins --verbose").split(" ", -1)));
        if (!method.equals("standard")) {
            // Every other method reads a table.
            flags.addAll(CommandSpec.forAnnotatedObject(new TableOptions())
                    .optionsMap()
                    .keySet());
        }
        for (OptionSpec given :
                Objects.requireNonNull(command).commandLine().getParseResult().matchedOptions()) {
            if (!flags.contains(given.longestName())) {
                throw new InputException(
                        Reason.BAD_SETTING, method + " takes no " + given.longestName(), "Its flags are " + allowed);
            }
        }
        List<String> wanted = readsModel() ? List.of("MODEL", "DATA") : List.of("DATA");
        if (files.size() != (method.equals("standard") ? 0 : wanted.size())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    method + " was given " + Words.count(files.size(), "file"),
                    "Write ratesmith credibility " + method
                            + (method.equals("standard") ? "" : " " + String.join(" ", wanted)));
        }
        if (groups.size() > 1 && method.equals("coefficients")) {
            throw new InputException(
                    Reason.BAD_SETTING, method + " takes one group column", "Join the columns into one in the data");
        }
        if (groups.size() > 1 && method.startsWith("buhlmann")) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    method + " takes one group column",
                    "Use hierarchical for groups within groups");
        }
    }

    private Node classes(ModelCredibility model, Notices notices) {
        ClassCredibility classes =
                model.classes(new LimitedFluctuation(credibility.tolerance, credibility.probability), notices);
        return complement == null
                ? classes.summary()
                : classes.partial(complement).summary();
    }

    private Node coefficients(ModelCredibility model) {
        String group = required(groups.isEmpty() ? null : groups.get(0), "--group");
        return model.coefficients(group, TopLevel.items(vary)).summary();
    }

    private CredibilityPremiums premiums(Table table) {
        Panel panel = Panel.of(table, required(ratio, "--ratio")).groups(groups.toArray(String[]::new));
        panel = weights == null ? panel : panel.weights(weights);
        panel = scoring.rows.strict ? panel.strict() : panel;
        if (method.equals("buhlmann-straub")) {
            required(weights, "--weights");
        }
        return switch (method) {
            case "partial" ->
                panel.partial(required(claims, "--claims"), fullStandard(), required(complement, "--complement"));
            case "hachemeister" ->
                panel.hachemeister(
                        required(time, "--time"), at == null ? OptionalDouble.empty() : OptionalDouble.of(at));
            case "bayes" -> panel.bayes(Prior.parse(required(prior, "--prior")));
            default ->
                panel.buhlmannStraub(
                        estimator(method.equals("hierarchical") ? Estimator.ITERATIVE : Estimator.UNBIASED));
        };
    }

    private Estimator estimator(Estimator otherwise) {
        List<String> names = Stream.of(Estimator.values())
                .map(known -> known.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        if (estimator != null && !names.contains(estimator)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "there is no estimator " + Words.quoted(estimator),
                    Words.choices(estimator, names));
        }
        return estimator == null
                ? otherwise
                : Estimator.valueOf(estimator.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private double fullStandard() {
        LimitedFluctuation standard = new LimitedFluctuation(credibility.tolerance, credibility.probability);
        if (quantity == Quantity.FREQUENCY && variation != null) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the standard for frequency takes no --cv",
                    "Add --of severity or --of aggregate");
        }
        return switch (quantity) {
            case FREQUENCY -> standard.frequencyStandard();
            case SEVERITY -> standard.severityStandard(required(variation, "--cv"));
            case AGGREGATE -> standard.aggregateStandard(required(variation, "--cv"));
        };
    }

    private <T> T required(@Nullable T value, String flag) {
        if (value == null) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    method + " needs " + flag + " here",
                    "Add it; see ratesmith credibility --help");
        }
        return value;
    }

    enum Quantity {
        FREQUENCY,
        SEVERITY,
        AGGREGATE
    }
}
