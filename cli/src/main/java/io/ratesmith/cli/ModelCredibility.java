package io.ratesmith.cli;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.credibility.ClassCredibility;
import io.ratesmith.credibility.CoefficientCredibility;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.ClassTable;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The methods of {@code credibility} that start from a saved model or tariff. */
final class ModelCredibility {
    private final Path file;
    private final Scorer scorer;
    private final Table table;
    private final Scoring scoring;

    ModelCredibility(Ratesmith ratesmith, Path file, Table table, Scoring scoring) {
        this.file = file;
        this.scorer = ModelFiles.load(ratesmith, file);
        this.table = table;
        this.scoring = scoring;
    }

    ClassCredibility classes(LimitedFluctuation standard, Notices notices) {
        if (scorer instanceof Tariff tariff) {
            Table policies = tariff.withRatedColumns(
                    tariff.asModelled(table, Optional.empty(), Optional.empty(), notices), notices);
            return standard.classesOfSum(
                    ClassTable.products(tariff, policies), ClassTable.covers(tariff, policies), policies, scoring);
        }
        return standard.classes(List.of(((FittedModel) scorer).as(MeanModel.class)), table, scoring);
    }

    CoefficientCredibility coefficients(String group, List<String> vary) {
        if (!(scorer instanceof FittedModel model)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Place.ofFile(file.toString()),
                    "this is a tariff, and a credibility matrix belongs to one GLM",
                    "Fit its frequency or its severity model with ratesmith fit --save, and give that file");
        }
        return CoefficientCredibility.of(model.as(MeanModel.class), table, group, vary, scoring);
    }
}
