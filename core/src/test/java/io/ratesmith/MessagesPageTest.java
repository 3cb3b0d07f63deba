package io.ratesmith;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MessagesPageTest {
    @Test
    void theManualListsEveryCode() throws IOException {
        Path root = Path.of(Files.isDirectory(Path.of("docs")) ? "." : "..");
        String page = Files.readString(root.resolve("docs/messages.md"));
        List<String> listed = page.substring(page.indexOf("## Codes"))
                .lines()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.split("`", -1)[1])
                .toList();
        assertEquals(Stream.of(Reason.values()).map(Reason::code).toList(), listed);
    }
}
