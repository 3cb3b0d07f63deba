package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.FileFaults;
import io.ratesmith.io.internal.SimulatedPortfolio;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Writes a simulated portfolio and a commented study for it. */
public final class Demo {
    private static final long SEED = 2025;
    private static final int POLICIES_PER_YEAR = 50_000;

    private Demo() {}

    /**
     * Writes {@code records.csv}, {@code claims.csv} and {@code study.yaml} into a folder, and returns the study's path.
     * Beside them, {@code policies.csv} holds the same records with their exposure in place of their dates.
     *
     * @throws InputException if one of them is there with other content, since that may be the user's work
     */
    public static Path write(Path folder) {
        SimulatedPortfolio portfolio = SimulatedPortfolio.of(SEED, POLICIES_PER_YEAR);
        Path study = folder.resolve("study.yaml");
        try (Outputs outputs = Outputs.beside(List.of())) {
            place(outputs, study, stream -> {
                try (InputStream text = Objects.requireNonNull(Demo.class.getResourceAsStream("demo-study.yaml"))) {
                    text.transferTo(stream);
                }
            });
            place(outputs, folder.resolve("policies.csv"), Tables.csv(portfolio.policies()));
            place(outputs, folder.resolve("records.csv"), Tables.csv(portfolio.records()));
            place(outputs, folder.resolve("claims.csv"), Tables.csv(portfolio.claims()));
            outputs.commit();
        }
        return study;
    }

    private static void place(Outputs outputs, Path file, Content content) {
        if (!Files.exists(file)) {
            outputs.write(file, content);
            return;
        }
        try {
            ByteArrayOutputStream fresh = new ByteArrayOutputStream();
            content.writeTo(fresh);
            if (Files.size(file) != fresh.size() || !Arrays.equals(fresh.toByteArray(), Files.readAllBytes(file))) {
                throw new InputException(
                        Reason.FILE_ACCESS,
                        Place.ofFile(file.toString()),
                        "this file differs from the demo's, and may hold your work",
                        "Price your study, or give the demo another folder with `out`");
            }
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        }
    }
}
