package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.write.YamlText;
import io.ratesmith.pricing.FirstStudy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes a commented study that is guessed from a user's own files. */
@Internal
public final class FirstStudyFile {
    private static final List<String> KEYS =
            List.of("data", "read", "duplicates", "period", "derive", "claims", "where", "holdout", "models");
    private static final int COMMENT_WIDTH = 108;

    private FirstStudyFile() {}

    /**
     * Reads the tables, and writes the study. The dialect's settings go into it.
     *
     * @throws InputException if the study's file exists, or the tables show no claims
     */
    public static FirstStudy write(Path study, Path policies, Optional<Path> claims, Dialect dialect) {
        refuseToReplace(study);
        Map<String, Node> keys = new HashMap<>();
        keys.put("data", pathFrom(study, policies));
        Optional<Node> claimsPath = claims.map(file -> pathFrom(study, file));
        FirstStudy guessed =
                FirstStudy.of(Tables.read(policies, dialect), claims.map(file -> Tables.read(file, dialect)));
        keys.putAll(guessed.keys().asFields());
        claimsPath.ifPresent(path -> keys.put(
                "claims",
                Node.builder()
                        .put("data", path)
                        .putAll(guessed.keys().get("claims"))
                        .build()));
        Node.Builder settings = Node.builder();
        new TreeMap<>(dialect.settings().given()).forEach(settings::put);
        if (!dialect.settings().given().isEmpty()) {
            keys.put("read", settings.build());
        }
        byte[] text = text(keys, guessed.guesses()).getBytes(StandardCharsets.UTF_8);
        try (Outputs outputs = Outputs.beside(
                Stream.concat(Stream.of(policies), claims.stream()).toList())) {
            outputs.write(study, stream -> stream.write(text));
            refuseToReplace(study);
            outputs.commit();
        }
        return guessed;
    }

    private static void refuseToReplace(Path study) {
        if (Files.exists(study, LinkOption.NOFOLLOW_LINKS)) {
            throw new InputException(
                    Reason.FILE_ACCESS,
                    Place.ofFile(study.toString()),
                    "this file exists, and may hold your work",
                    "Remove it, or name another with `out`");
        }
    }

    // A file in the study's folder or below is named from there, so that the two can move together.
    private static Node pathFrom(Path study, Path file) {
        if (file.toString().equals("-")) {
            throw new InputException(
                    Reason.BAD_SETTING, "a study cannot name standard input", "Save the table as a file");
        }
        Path folder = Objects.requireNonNull(study.toAbsolutePath().normalize().getParent());
        Path whole = file.toAbsolutePath().normalize();
        return Node.of((whole.startsWith(folder) ? folder.relativize(whole) : whole).toString());
    }

    private static String text(Map<String, Node> keys, List<FirstStudy.Guess> guesses) {
        StringBuilder text = new StringBuilder("""
                # A first study, guessed by ratesmith init. Confirm each CHECK before you use a premium.
                # Run it with: ratesmith price THIS_FILE --out results
                """);
        for (String key : KEYS) {
            Node value = keys.get(key);
            if (value != null) {
                text.append('\n');
                guesses.stream()
                        .filter(guess -> guess.key().equals(key))
                        .map(guess -> Words.wrapped(
                                (guess.mustCheck() ? "CHECK: " : "") + YamlText.legible(guess.text()), COMMENT_WIDTH))
                        .forEach(lines -> text.append("# ")
                                .append(String.join("\n#   ", lines))
                                .append('\n'));
                text.append(YamlText.of(key, value));
            }
        }
        return text.toString();
    }
}
