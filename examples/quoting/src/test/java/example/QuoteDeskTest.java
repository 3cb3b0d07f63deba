package example;

import io.ratesmith.Ratesmith;
import io.ratesmith.io.Demo;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.StudyFile;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.Example;

class QuoteDeskTest {
    @Example
    boolean quotesFromManyThreadsAreThePremiumsOfTheStudy() throws IOException {
        Path folder = Files.createTempDirectory(Path.of("target"), "study");
        Path study = Demo.write(folder);
        Files.writeString(study, Files.readString(study).replace("family: gamma", "family: heavy-severity"));
        Analysis analysis = StudyFile.read(study).price(Ratesmith.create(new OwnParts()));
        ModelFiles.save(analysis.tariff(), folder.resolve("tariff.json"));

        double[] premiums = analysis.premiums().column(Tariff.PREMIUM);
        try (QuoteDesk desk = new QuoteDesk(folder.resolve("tariff.json"))) {
            List<CompletableFuture<Quote>> quotes = IntStream.range(0, premiums.length)
                    .mapToObj(row -> desk.quote(request(analysis.policies(), row)))
                    .toList();
            return IntStream.range(0, premiums.length)
                    .allMatch(row -> Math.abs(quotes.get(row).join().premium() / premiums[row] - 1) < 1e-12);
        }
    }

    private static QuoteDesk.Request request(Table policies, int row) {
        return new QuoteDesk.Request(
                (int) policies.column("driver_age").number(row),
                (int) policies.column("vehicle_age").number(row),
                policies.column("power_kw").number(row),
                policies.column("fuel").text(row),
                policies.column("zone").text(row),
                policies.column("car_model").text(row),
                policies.column("current_premium").number(row));
    }
}
