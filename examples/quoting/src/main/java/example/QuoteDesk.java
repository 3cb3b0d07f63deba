package example;

import io.ratesmith.Ratesmith;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Tariff;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Answers requests for motor quotes. All its threads share one tariff, without a lock. */
public final class QuoteDesk implements AutoCloseable {
    private final Tariff tariff;
    private final ExecutorService clerks = Executors.newFixedThreadPool(8);

    QuoteDesk(Path tariffFile) {
        tariff = ModelFiles.loadTariff(Ratesmith.create(new OwnParts()), tariffFile);
    }

    /** Quotes three drivers from the tariff that is named, such as the one that {@code ratesmith demo} writes. */
    public static void main(String[] arguments) {
        try (QuoteDesk desk = new QuoteDesk(Path.of(arguments[0]))) {
            List<CompletableFuture<Quote>> quotes = Stream.of(19, 45, 80)
                    .map(age -> desk.quote(new Request(age, 4, 110, "diesel", "city", "M105", 0)))
                    .toList();
            quotes.forEach(quote -> System.out.println(quote.join()));
        }
    }

    CompletableFuture<Quote> quote(Request request) {
        return CompletableFuture.supplyAsync(() -> tariff.quote(request.byColumn()), clerks);
    }

    @Override
    public void close() {
        clerks.shutdown();
    }

    /** What a customer tells us. The current premium of a new one is 0. */
    record Request(
            int driverAge,
            int vehicleAge,
            double powerKw,
            String fuel,
            String zone,
            String carModel,
            double currentPremium) {
        Map<String, Object> byColumn() {
            return Map.of(
                    "driver_age",
                    driverAge,
                    "vehicle_age",
                    vehicleAge,
                    "power_kw",
                    powerKw,
                    "fuel",
                    fuel,
                    "zone",
                    zone,
                    "car_model",
                    carModel,
                    "current_premium",
                    currentPremium);
        }
    }
}
