package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Json;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.Tables;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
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

    @Mixin
    RowOptions rows = new RowOptions();

    FitCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        ModelSpec spec = model.toSpec(rows);
        long started = System.nanoTime();
        Table table = Tables.read(data);
        long read = System.nanoTime();
        Ratesmith ratesmith = platform.get();
        long ready = System.nanoTime();
        FittedModel fitted = ratesmith.fit(spec, table);
        Node summary = fitted.summary();
        Node seconds = Node.builder()
                .put("read", (read - started) / 1e9)
                .put("fit", (System.nanoTime() - ready) / 1e9)
                .build();
        try (Outputs outputs = Outputs.beside(List.of(data))) {
            if (save != null) {
                outputs.write(save, Json.of(fitted.save()));
            }
            outputs.commit();
        }
        show(Node.builder().putAll(summary).put("seconds", seconds).build(), TextLayout::of);
    }
}
