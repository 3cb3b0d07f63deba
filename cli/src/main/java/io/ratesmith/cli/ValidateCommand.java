package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Validation;
import io.ratesmith.pricing.results.GradeScores;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.Report;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "How well a model or tariff predicts a table.")
final class ValidateCommand extends JudgingCommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model from fit --save, or a tariff.json.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The rows to judge it on.")
    Path data = Path.of("");

    @Option(
            names = "--by",
            order = 1,
            paramLabel = "COL,...",
            description = "Actual against expected, and any coverage, by these.")
    List<String> by = new ArrayList<>();

    @Mixin
    ErrorOptions errors = new ErrorOptions();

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
        validation = errors.value == null ? validation : validation.value(errors.value);
        OptionalInt randomBlocks = errors.randomBlocks(table);
        if (randomBlocks.isPresent()) {
            validation = validation.blocks(randomBlocks.getAsInt(), errors.seed);
        } else if (errors.blocks != null) {
            validation = validation.blocks(errors.blocks);
        }
        console.working("validating");
        Node result = errors.folds == null
                ? validation.summary()
                : validation.summary(platform.get(), errors.folds, errors.seed);
        finish(result, notices, List.of(model, data), whole -> Report.ofValidation(whole, scorer, table.source()));
    }

    @Override
    String asText(Node result) {
        Optional<GradeScores> grades = result.find("ordinal").map(saved -> Results.load(GradeScores.class, saved));
        if (grades.isEmpty()) {
            return TextLayout.of(result);
        }
        Node.Builder readable = Node.builder();
        result.asFields().forEach((key, value) -> {
            if (key.equals("ordinal")) {
                readable.putAll(value).put("confusion", Node.list(grades.get().confusionTable()));
            } else {
                readable.put(key, value);
            }
        });
        return TextLayout.of(readable.build());
    }
}
