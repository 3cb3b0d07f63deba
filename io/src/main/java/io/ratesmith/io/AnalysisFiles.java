package io.ratesmith.io;

import io.ratesmith.Notices;
import io.ratesmith.internal.Internal;
import io.ratesmith.io.internal.rates.EditableRates;
import io.ratesmith.pricing.Analysis;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the files of a tariff analysis: {@code tariff.json}, {@code rates.csv}, {@code rates.xlsx}, {@code premiums.csv}, {@code classes.csv} and {@code left_out.csv}. */
public final class AnalysisFiles {
    private AnalysisFiles() {}

    /** Writes them into a folder, which is made if need be. */
    public static void write(Analysis analysis, Path folder) {
        try (Outputs outputs = Outputs.beside(List.of())) {
            contents(analysis, Notices.of(false))
                    .forEach((name, content) -> outputs.write(folder.resolve(name), content));
            outputs.commit();
        }
    }

    /** The content of each file, by its name. */
    @Internal
    public static Map<String, Content> contents(Analysis analysis, Notices notices) {
        Map<String, Content> contents = new LinkedHashMap<>();
        contents.put("tariff.json", Json.of(analysis.tariff().save()));
        contents.put("rates.csv", Tables.csv(EditableRates.of(analysis.tariff().rates())));
        contents.put("rates.xlsx", Exports.of(analysis.tariff()).workbook(notices));
        contents.put("premiums.csv", Tables.csv(analysis.policies(), analysis.premiums()));
        contents.put(
                "classes.csv",
                Tables.csv(analysis.classes().levels(), analysis.classes().figures()));
        contents.put("left_out.csv", Tables.csv(analysis.records().leftOut()));
        return contents;
    }
}
