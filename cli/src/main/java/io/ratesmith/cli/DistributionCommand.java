package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.pricing.DistributionChoice;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Fits and ranks distributions of amounts or counts, and the tail of large claims.")
final class DistributionCommand extends BaseCommand {
    @Parameters(paramLabel = "DATA", description = "The claims, or for counts the policies.")
    Path data = Path.of("");

    @Option(names = "--column", order = 1, required = true, paramLabel = "EXPR", description = "What to describe.")
    String column = "";

    @Option(names = "--counts", order = 2, description = "It holds numbers of claims, not amounts.")
    boolean counts;

    @Option(
            names = "--exposure",
            order = 3,
            paramLabel = "EXPR",
            description = "For counts: each row's exposure. By default 1.")
    @Nullable
    String exposure;

    @Option(names = "--by", order = 4, paramLabel = "COL,...", description = "Box plots of the amounts by level.")
    List<String> by = new ArrayList<>();

    @Option(
            names = "--threshold",
            order = 5,
            paramLabel = "U",
            description = "Fit a generalised Pareto tail to the amounts above this.")
    @Nullable
    Double threshold;

    @Option(
            names = "--caps",
            order = 6,
            split = ",",
            paramLabel = "C",
            description = "Give the cost above these caps. By default round ones.")
    double[] caps = {};

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    RowOptions rows = new RowOptions();

    DistributionCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        if (exposure != null && !counts) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "--exposure belongs to counts",
                    "Add --counts. For an average cost, divide in the column, as in --column 'paid / claims' --where"
                            + " 'claims > 0'");
        }
        Notices notices = Notices.of(rows.strict);
        Table table = rows.filter(read(data, rows), notices);
        DistributionChoice choice = DistributionChoice.of(table, column, notices)
                .by(TopLevel.items(by).toArray(String[]::new))
                .caps(caps);
        if (threshold != null) {
            choice = choice.threshold(threshold);
        }
        console.working("fitting the distributions");
        DistributionResult result = counts ? choice.counts(exposure == null ? "1" : exposure) : choice.amounts();
        Node summary = rows.stated(result.summary());
        report.write(List.of(data), () -> Report.ofDistribution(summary, table.source()));
        show(summary, worded -> DistributionText.of(result, worded));
    }
}
