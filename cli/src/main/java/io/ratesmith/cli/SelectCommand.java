package io.ratesmith.cli;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.ModelChoice;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Chooses among a formula's terms by an information criterion.")
final class SelectCommand extends BaseCommand {
    @Parameters(paramLabel = "DATA", description = "The table to fit.")
    Path data = Path.of("");

    @Mixin
    SpecOptions model = new SpecOptions();

    @Option(
            names = "--direction",
            order = 30,
            paramLabel = "NAME",
            description = "stepwise (default), forward or backward.")
    ModelChoice.@Nullable Direction direction;

    @Option(
            names = "--subsets",
            order = 30,
            description = "Fit every subset of the terms instead, and rank them in one table.")
    boolean subsets;

    @Option(
            names = "--criterion",
            order = 31,
            paramLabel = "NAME",
            description = "aic (default), aicc, bic, caic or hqic.")
    FitStatistics.Criterion criterion = FitStatistics.Criterion.AIC;

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    RowOptions rows = new RowOptions();

    SelectCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        if (subsets && direction != null) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "--subsets fits every model, so it has no --direction",
                    "Leave one of them out");
        }
        ModelSpec spec = model.toSpec(rows);
        Table table = read(data, rows);
        console.working("selecting");
        ModelChoice choice = ModelChoice.of(platform.get(), spec, table);
        Node result = subsets ? choice.subsets(criterion).summary() : stepByStep(choice, spec);
        report.write(List.of(data), () -> Report.ofSelection(rows.stated(result), table.source()));
        show(result, TextLayout::of);
    }

    private Node stepByStep(ModelChoice choice, ModelSpec spec) {
        ModelChoice.Selection selection =
                choice.select(direction == null ? ModelChoice.Direction.STEPWISE : direction, criterion);
        List<Diagnostic> warnings =
                choice.diagnostics(direction == ModelChoice.Direction.FORWARD ? selection.formula() : spec.formula());
        return Node.builder()
                .put("formula", selection.formula().toString())
                .put("steps", selection.steps())
                .putAll(Diagnostic.summary(warnings))
                .build();
    }
}
