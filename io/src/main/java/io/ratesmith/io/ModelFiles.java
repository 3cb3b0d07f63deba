package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Tariff;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Saves and loads models and tariffs as JSON. A loaded one predicts the same bits. */
public final class ModelFiles {
    private ModelFiles() {}

    /** Writes a model or a tariff. */
    public static void save(Scorer scorer, Path file) {
        Json.of(scorer.save()).writeTo(file);
    }

    /** Reads a model or a tariff, whichever the file holds. */
    public static Scorer load(Ratesmith ratesmith, Path file) {
        Node saved = Json.read(file);
        return inFile(file, () -> Tariff.isTariff(saved) ? Tariff.load(ratesmith, saved) : ratesmith.load(saved));
    }

    /** Reads a model. */
    public static FittedModel loadModel(Ratesmith ratesmith, Path file) {
        return inFile(file, () -> ratesmith.load(Json.read(file)));
    }

    /** Reads a tariff. */
    public static Tariff loadTariff(Ratesmith ratesmith, Path file) {
        return inFile(file, () -> Tariff.load(ratesmith, Json.read(file)));
    }

    private static <T> T inFile(Path file, Supplier<T> loader) {
        try {
            return loader.get();
        } catch (InputException fault) {
            throw String.valueOf(fault.getMessage()).startsWith(file.toString())
                    ? fault
                    : fault.within(file.toString());
        }
    }
}
