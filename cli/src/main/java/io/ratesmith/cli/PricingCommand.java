package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.credibility.ClassCredibility;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.internal.Words;
import io.ratesmith.io.AnalysisFiles;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.StudyFile;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.report.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;

/** A command that prices a study, writes its files and prints the tariff. */
abstract class PricingCommand extends BaseCommand {
    @Mixin
    StandardOptions credibility = new StandardOptions();

    PricingCommand(Console console) {
        super(console);
    }

    void price(StudyFile study, Ratesmith ratesmith, Path folder, String remark) {
        LimitedFluctuation standard = credibility.standard();
        console.working("pricing");
        Analysis priced = study.price(ratesmith);
        ClassCredibility classes = standard.assess(
                List.copyOf(priced.tariff().models().values()),
                priced.classes().examples(),
                priced.classes().figures().column("exposure"),
                Scoring.DEFAULT);
        Analysis analysis = priced.with("credibility", classes.overview(), classes.figures());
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
