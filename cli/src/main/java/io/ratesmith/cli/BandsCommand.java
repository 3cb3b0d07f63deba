package io.ratesmith.cli;

import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Banding;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Cuts a fitted curve into bands, and says what deviance they cost.")
final class BandsCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A GAM from fit --save.")
    Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The rows to refit on.")
    Path data = Path.of("");

    @Option(
            names = "--term",
            order = 1,
            required = true,
            paramLabel = "NAME",
            description = "The curve, such as 's(age)'.")
    String term = "";

    @Option(names = "--bands", order = 2, paramLabel = "N", description = "How many (default: 6).")
    int bands = 6;

    @Mixin
    RowOptions rows = new RowOptions();

    BandsCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Notices notices = Notices.of(rows.strict);
        Table table = rows.filter(read(data, rows), notices);
        Banding banding = Banding.of(
                platform.get(), ModelFiles.loadModel(platform.get(), model).as(MeanModel.class), table, term, bands);
        show(withEarlierWarnings(banding.summary(), notices), TextLayout::of);
    }
}
