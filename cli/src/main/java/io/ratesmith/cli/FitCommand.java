package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Json;
import io.ratesmith.io.Outputs;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.FitChecks;
import io.ratesmith.pricing.ModelChoice;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Fits one model.")
final class FitCommand extends BaseCommand {
    @Parameters(paramLabel = "DATA", description = "The table to fit.")
    Path data = Path.of("");

    @Mixin
    SpecOptions model = new SpecOptions();

    @Option(names = "--save", order = 70, paramLabel = "FILE", description = "Save the model as JSON.")
    @Nullable
    Path save;

    @Option(
            names = "--anova",
            order = 30,
            paramLabel = "KIND",
            description = "Tests of whole terms: sequential or drop.")
    ModelChoice.@Nullable Tests anova;

    @Option(
            names = "--interactions",
            order = 31,
            description = "Rank the interactions of two terms that could be added.")
    boolean interactions;

    @Option(
            names = "--each",
            order = 32,
            paramLabel = "COL",
            description = "Also fit the model for each level of a column, such as the year.")
    @Nullable
    String each;

    @Option(
            names = "--checks",
            order = 33,
            description =
                    "Check the family: the deviance against chi-squared, the rows by count, and quantile residuals.")
    boolean checks;

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    RowOptions rows = new RowOptions();

    FitCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        ModelSpec spec = model.toSpec(rows);
        long started = System.nanoTime();
        Table table = read(data, rows);
        long read = System.nanoTime();
        Ratesmith ratesmith = platform.get();
        long ready = System.nanoTime();
        console.working("fitting");
        FittedModel fitted = ratesmith.fit(spec, table);
        Node summary = fitted.summary();
        Node seconds = Node.builder()
                .put("read", (read - started) / 1e9)
                .put("fit", (System.nanoTime() - ready) / 1e9)
                .build();
        Supplier<ModelChoice> choice = () -> ModelChoice.of(ratesmith, spec, table);
        Map<String, FittedModel> apart = each == null ? Map.of() : choice.get().each(each);
        Node.Builder result = Node.builder().putAll(summary);
        if (anova != null) {
            result.put("anova", choice.get().termTests(anova));
        }
        if (interactions) {
            result.put("interactions", choice.get().interactions());
        }
        if (each != null) {
            result.put(
                    "each",
                    List.copyOf(apart.entrySet()),
                    level -> Node.builder()
                            .put("name", level.getKey())
                            .putAll(level.getValue().summary())
                            .build());
            apart.forEach((name, fit) -> console.warn(fit.diagnostics().stream()
                    .map(warning -> warning.within(name))
                    .toList()));
        }
        Supplier<Table> used = () -> ratesmith.usableRows(spec, table);
        Optional<FitChecksResult> found = checks
                ? Optional.of(FitChecks.of(fitted, used.get()).seed(spec.seed()).result())
                : Optional.empty();
        found.ifPresent(checked -> result.put(FitText.CHECKS, checked.summary()));
        Node whole = result.put("seconds", seconds).build();
        try (Outputs outputs = Outputs.beside(List.of(data))) {
            if (save != null) {
                outputs.write(save, Json.of(fitted.save()));
            }
            report.add(outputs, () -> Report.of(fitted, whole, used.get(), apart));
            outputs.commit();
        }
        show(whole, shown -> FitText.of(shown, fitted, found));
        found.ifPresent(checked -> console.warn(checked.diagnostics()));
    }
}
