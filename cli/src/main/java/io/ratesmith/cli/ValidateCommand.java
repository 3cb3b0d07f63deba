package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Validation;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "How well a model or tariff predicts a table.")
final class ValidateCommand extends JudgingCommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model from fit --save, or a tariff.json.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The rows to judge it on.")
    Path data = Path.of("");

    @Option(
            names = "--value",
            order = 1,
            paramLabel = "COL",
            description = "Also weight each row by this, such as its premium.")
    @Nullable
    String value;

    @Option(names = "--by", order = 2, paramLabel = "COL,...", description = "Actual against expected by these.")
    List<String> by = new ArrayList<>();

    @Option(names = "--blocks", order = 3, paramLabel = "COL", description = "The errors in each level of this.")
    @Nullable
    String blocks;

    @Option(
            names = "--folds",
            order = 4,
            paramLabel = "K",
            description = "Refit K times, and predict each row from the other folds.")
    @Nullable
    Integer folds;

    @Option(names = "--seed", order = 5, paramLabel = "N", description = "The seed of the folds (default: 1).")
    long seed = 1;

    ValidateCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Notices notices = Notices.of(scoring.rows.strict);
        Scorer scorer = ModelFiles.load(platform.get(), model);
        Table table = rows(data, scorer, notices);
        Validation validation = Validation.of(scorer, table)
                .scoring(scoring.settings())
                .by(TopLevel.items(by).toArray(String[]::new));
        validation = value == null ? validation : validation.value(value);
        validation = blocks == null ? validation : validation.blocks(blocks);
        console.working("validating");
        Node result = folds == null ? validation.summary() : validation.summary(platform.get(), folds, seed);
        finish(result, notices, List.of(model, data), whole -> Report.ofValidation(whole, scorer, table.source()));
    }
}
