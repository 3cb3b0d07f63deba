package io.ratesmith.cli;

import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.AnalysisFiles;
import io.ratesmith.io.Content;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.StudyFile;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.report.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that prices a study, writes its files and prints the tariff. */
abstract class PricingCommand extends BaseCommand {
    @Mixin
    StandardOptions credibility = new StandardOptions();

    @Option(
            names = "--principles",
            order = 59,
            description = "Also set all premium principles side by side by class, each loaded to the same total.")
    boolean principles;

    PricingCommand(Console console) {
        super(console);
    }

    // The options of a model are keys of the study here.
    @Override
    boolean isFlag(String setting) {
        return takes(setting);
    }

    void price(StudyFile study, Ratesmith ratesmith, Path folder, String remark) {
        Analysis analysis = study.with(plan -> plan.fullCredibility(credibility.tolerance, credibility.probability))
                .with(plan -> principles ? plan.withPrinciples() : plan)
                .price(ratesmith);
        Notices ofFiles = Notices.of(false);
        Map<String, Content> contents = AnalysisFiles.contents(analysis, ofFiles);
        console.working("writing");
        try (Outputs outputs = Outputs.beside(study.inputs())) {
            // The report's validation takes about as long as writing the premiums.
            AtomicReference<Report> report = new AtomicReference<>();
            List<Runnable> tasks = List.of(
                    () -> report.set(Report.of(analysis, remark)),
                    () -> contents.forEach((name, content) -> outputs.write(folder.resolve(name), content)));
            ratesmith.workers().each(tasks.size(), task -> tasks.get(task).run());
            outputs.write(folder.resolve("report.html"), Objects.requireNonNull(report.get())::writeTo);
            outputs.commit();
        }

        if (json) {
            console.printJson(analysis.summary());
        } else {
            console.print(TariffText.of(analysis));
        }
        console.warn(analysis.diagnostics());
        console.warn(ofFiles.diagnostics());
        // The impact scores the policies again, and may repeat what the study has said.
        analysis.impact()
                .ifPresent(impact -> console.warn(impact.diagnostics().stream()
                        .filter(warning -> !analysis.warnings().contains(warning.message()))
                        .toList()));
        console.note("Wrote " + Words.list(contents.keySet()) + ", report.html to " + folder + ".");
    }
}
