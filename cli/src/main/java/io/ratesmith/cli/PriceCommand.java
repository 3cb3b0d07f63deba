package io.ratesmith.cli;

import io.ratesmith.Ratesmith;
import io.ratesmith.io.StudyFile;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Runs a study: from a policy file to a tariff.")
final class PriceCommand extends PricingCommand {
    @Parameters(paramLabel = "STUDY.yaml", description = "The study; ratesmith init writes one to start from.")
    Path file = Path.of("");

    @Option(
            names = "--out",
            order = 1,
            required = true,
            paramLabel = "DIR",
            description = "The folder for the results.")
    Path out = Path.of("");

    @Option(names = "--data", order = 2, paramLabel = "FILE", description = "Policies to use in place of the study's.")
    @Nullable
    Path data;

    @Mixin
    RowOptions rows = new RowOptions();

    PriceCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        StudyFile study = study(file, rows);
        price(data == null ? study : study.withData(data), platform.get(), out, "");
    }
}
