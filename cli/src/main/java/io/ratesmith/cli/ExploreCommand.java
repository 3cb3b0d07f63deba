package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.pricing.Exploration;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "One-way and two-way tables, claim sizes, and a test for overdispersion.")
final class ExploreCommand extends BaseCommand {
    @Parameters(paramLabel = "DATA", description = "The policies.")
    Path data = Path.of("");

    @Option(names = "--exposure", order = 1, required = true, paramLabel = "COL", description = "Each row's exposure.")
    String exposure = "";

    @Option(names = "--claims", order = 2, required = true, paramLabel = "COL", description = "Its number of claims.")
    String claims = "";

    @Option(names = "--amount", order = 3, paramLabel = "COL", description = "Their total amount.")
    @Nullable
    String amount;

    @Option(
            names = "--by",
            order = 4,
            paramLabel = "COL,...",
            description = "The tables; a:b is two-way. By default every usable column.")
    List<String> by = new ArrayList<>();

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    RowOptions rows = new RowOptions();

    ExploreCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Notices notices = Notices.of(rows.strict);
        Table table = rows.filter(read(data, rows), notices);
        Node summary = rows.stated(Exploration.of(table, exposure, claims, Optional.ofNullable(amount), notices)
                .summary(TopLevel.items(by)));
        report.write(List.of(data), () -> Report.ofExploration(summary, table.source()));
        show(summary, TextLayout::of);
    }
}
