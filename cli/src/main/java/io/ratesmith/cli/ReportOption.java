package io.ratesmith.cli;

import io.ratesmith.io.Outputs;
import io.ratesmith.report.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that asks for an HTML report. */
final class ReportOption {
    @Option(names = "--report", order = 71, paramLabel = "FILE.html", description = "Also write a report with charts.")
    @Nullable
    Path file;

    void add(Outputs outputs, Supplier<Report> report) {
        if (file != null) {
            outputs.write(file, report.get()::writeTo);
        }
    }

    /** Writes the report as the command's only file. */
    void write(List<Path> inputs, Supplier<Report> report) {
        try (Outputs outputs = Outputs.beside(inputs)) {
            add(outputs, report);
            outputs.commit();
        }
    }
}
