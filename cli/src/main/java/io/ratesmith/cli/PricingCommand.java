package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.Words;
import io.ratesmith.io.AnalysisFiles;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.StudyFile;
import io.ratesmith.pricing.Analysis;
import java.nio.file.Path;
import java.util.Map;

/** A command that prices a study, writes its files and prints the tariff. */
abstract class PricingCommand extends BaseCommand {
    PricingCommand(Console console) {
        super(console);
    }

    void price(StudyFile study, Ratesmith ratesmith, Path folder) {
        Analysis analysis = study.price(ratesmith);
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
