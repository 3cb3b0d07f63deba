package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.Words;
import io.ratesmith.io.AnalysisFiles;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.StudyFile;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.report.Report;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Mixin;

/** A command that prices a study, writes its files and prints the tariff. */
abstract class PricingCommand extends BaseCommand {
    @Mixin
    StandardOptions credibility = new StandardOptions();

    PricingCommand(Console console) {
        super(console);
    }

    void price(StudyFile study, Ratesmith ratesmith, Path folder, String remark) {
        UnaryOperator<Analysis> assess = Platform.hasCredibility()
                ? new ClassAssessment(credibility.tolerance, credibility.probability)
                : UnaryOperator.identity();
        console.working("pricing");
        Analysis analysis = assess.apply(study.price(ratesmith));
        Map<String, Outputs.Content> contents = AnalysisFiles.contents(analysis);
        console.working("writing");
        Node summary = analysis.summary();
        Report report = Report.of(analysis, remark);
        contents.put("report.html", report::writeTo);
        try (Outputs outputs = Outputs.beside(study.inputs())) {
            contents.forEach((name, content) -> outputs.write(folder.resolve(name), content));
            outputs.commit();
        }
        show(summary, TariffText::of);
        summary.find("impact")
                .ifPresent(impact -> console.warn(impact.get("warnings").asTexts()));
        console.note("Wrote " + Words.list(contents.keySet()) + " to " + folder + ".");
    }
}
