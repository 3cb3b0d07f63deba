package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.io.StudyFile;
import io.ratesmith.pricing.Exploration;
import io.ratesmith.pricing.Records;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "One-way and two-way tables, claim sizes, and a test for overdispersion.")
final class ExploreCommand extends BaseCommand {
    @Parameters(paramLabel = "DATA", description = "The policies, or a study: a file whose name ends in .yaml or .yml.")
    Path data = Path.of("");

    @Option(
            names = "--exposure",
            order = 1,
            paramLabel = "EXPR",
            description = "Each row's exposure. By default 1, which counts rows.")
    @Nullable
    String exposure;

    @Option(names = "--claims", order = 2, paramLabel = "EXPR", description = "Its number of claims.")
    @Nullable
    String claims;

    @Option(names = "--amount", order = 3, paramLabel = "EXPR", description = "Their total amount.")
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
        if (isStudy()) {
            exploreStudy(notices);
            return;
        }
        Table table = rows.filter(read(data, rows), notices);
        Exploration exploration = Exploration.of(
                table,
                Optional.ofNullable(exposure),
                Optional.ofNullable(claims),
                Optional.ofNullable(amount),
                notices);
        present(exploration, table, List.of(data));
    }

    private boolean isStudy() {
        String name = data.toString().toLowerCase(Locale.ROOT);
        return name.endsWith(".yaml") || name.endsWith(".yml");
    }

    private void exploreStudy(Notices notices) {
        StudyFile study = study(data, rows);
        console.working("reading " + data.getFileName());
        Records records = study.prepare();
        Exploration exploration = Exploration.of(
                records,
                Optional.ofNullable(exposure),
                Optional.ofNullable(claims),
                Optional.ofNullable(amount),
                notices);
        present(exploration, records.policies(), study.inputs());
    }

    private void present(Exploration exploration, Table table, List<Path> inputs) {
        Node summary = rows.stated(exploration.summary(TopLevel.items(by)));
        report.write(inputs, () -> Report.ofExploration(summary, table.source()));
        show(summary, TextLayout::of);
    }
}
