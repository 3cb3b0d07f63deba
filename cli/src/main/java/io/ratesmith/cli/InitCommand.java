package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.FirstStudyFile;
import io.ratesmith.pricing.FirstStudy;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Writes a first study for your own files, and says what it guessed.")
final class InitCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "DATA", description = "The policies.")
    Path data = Path.of("");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "CLAIMS",
            description = "Their claims, unless the policies carry them.")
    @Nullable
    Path claims;

    @Option(
            names = "--out",
            order = 1,
            paramLabel = "FILE",
            description = "The study to write (default: study.yaml). It must be new.")
    Path out = Path.of("study.yaml");

    @Mixin
    TableOptions table = new TableOptions();

    InitCommand(Console console) {
        super(console);
    }

    // A message about the study names its keys.
    @Override
    boolean isFlag(String setting) {
        return takes(setting);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        console.working("reading " + data.getFileName());
        FirstStudy study = FirstStudyFile.write(out, data, Optional.ofNullable(claims), dialect(table));
        Node result = Node.builder()
                .put("study", out.toString())
                .put("guessed", texts(study, false))
                .put("check", texts(study, true))
                .build();
        show(result, InitCommand::layout);
        console.note("Wrote " + out + ". Next: ratesmith price " + out + " --out results");
    }

    private static Node texts(FirstStudy study, boolean mustCheck) {
        return Node.texts(study.guesses().stream()
                .filter(guess -> guess.mustCheck() == mustCheck)
                .map(FirstStudy.Guess::text)
                .toList());
    }

    private static String layout(Node result) {
        return (TextLayout.bullets("Guessed", result.get("guessed").asTexts())
                        + TextLayout.bullets(
                                "Check these before you use a premium",
                                result.get("check").asTexts()))
                .stripLeading();
    }
}
