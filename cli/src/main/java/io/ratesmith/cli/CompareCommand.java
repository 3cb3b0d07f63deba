package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Comparison;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Sets models or tariffs side by side on the same rows.")
final class CompareCommand extends JudgingCommand {
    @Parameters(index = "0", paramLabel = "DATA", description = "The rows to judge them on.")
    Path data = Path.of("");

    @Parameters(
            index = "1..*",
            arity = "2..*",
            paramLabel = "MODEL",
            description = "Models or tariffs; each is set against the first.")
    List<Path> models = new ArrayList<>();

    @Option(
            names = "--along",
            order = 1,
            paramLabel = "COL,...",
            description = "Their rates and differences along these.")
    List<String> along = new ArrayList<>();

    @Mixin
    ErrorOptions errors = new ErrorOptions();

    CompareCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Notices notices = Notices.of(scoring.rows.strict);
        Map<String, Scorer> scorers = new LinkedHashMap<>();
        models.forEach(file -> scorers.put(file.toString(), ModelFiles.load(platform.get(), file)));
        Table table = rows(data, List.copyOf(scorers.values()), notices);
        console.working("comparing");
        Comparison comparison = Comparison.of(scorers, table, scoring.settings());
        comparison = errors.value == null ? comparison : comparison.value(errors.value);
        OptionalInt randomBlocks = errors.randomBlocks(table);
        if (randomBlocks.isPresent()) {
            comparison = comparison.blocks(randomBlocks.getAsInt(), errors.seed);
        } else if (errors.blocks != null) {
            comparison = comparison.blocks(errors.blocks);
        }
        List<String> variables = TopLevel.items(along);
        Node result = errors.folds == null
                ? comparison.summary(variables)
                : comparison
                        .result(variables, platform.get(), errors.folds, errors.seed)
                        .summary();
        finish(
                result,
                notices,
                Stream.concat(Stream.of(data), models.stream()).toList(),
                whole -> Report.ofComparison(whole, scorers, table.source()));
    }
}
