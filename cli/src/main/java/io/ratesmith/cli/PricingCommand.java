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

    void price(StudyFile study, Ratesmith ratesmith, Path folder) {
        LimitedFluctuation standard = credibility.standard();
        Analysis priced = study.price(ratesmith);
        ClassCredibility classes = standard.assess(
                List.copyOf(priced.tariff().models().values()),
                priced.classes().examples(),
                priced.classes().figures().column("exposure"),
                Scoring.DEFAULT);
        Analysis analysis = priced.with("credibility", classes.overview(), classes.figures());
        Map<String, Outputs.Content> contents = AnalysisFiles.contents(analysis);
        Node summary = analysis.summary();
        try (Outputs outputs = Outputs.beside(study.inputs())) {
            contents.forEach((name, content) -> outputs.write(folder.resolve(name), content));
            outputs.commit();
        }
        show(summary, TariffText::of);
        console.note("Wrote " + Words.list(contents.keySet()) + " to " + folder + ".");
    }
}
