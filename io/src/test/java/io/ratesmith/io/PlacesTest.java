package io.ratesmith.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.read.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class PlacesTest {
    @TempDir
    Path folder;

    private static Diagnostic refusal(Executable call) {
        return assertThrows(InputException.class, call).diagnostic();
    }

    @Test
    void anAmbiguousCellHasItsFileColumnAndLine() throws IOException {
        Path file = Files.writeString(folder.resolve("book.csv"), "id;x\n1;1,234\n");
        Diagnostic fault = refusal(() -> Tables.read(file).column("x").numbers());
        assertThat(fault.reason()).isEqualTo(Reason.AMBIGUOUS_DATA);
        assertThat(fault.place().file()).contains(file.toString());
        assertThat(fault.place().column()).contains("x");
        assertThat(fault.place().rows()).containsExactly(2);
    }

    @Test
    void aValueOfAStudyHasItsFileAndLine() throws IOException {
        Path file = Files.writeString(folder.resolve("study.yaml"), "a: 1\nb: many\n");
        Diagnostic fault = refusal(() -> Yaml.read(file).get("b").asNumber());
        assertThat(fault.place().file()).contains(file.toString());
        assertThat(fault.place().rows()).containsExactly(2);
    }

    @Test
    void aStudyPastOneMegabyteIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("study.yaml"), "# padding\n".repeat(110_000));
        assertThat(refusal(() -> Yaml.read(file)).reason()).isEqualTo(Reason.LIMIT);
    }
}
