package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import java.util.function.Supplier;
import picocli.CommandLine.Command;

@Command(description = "Lists every part that was found, and its jar.")
final class PluginsCommand extends BaseCommand {
    PluginsCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Node listing = Node.builder()
                .put(
                        "plugins",
                        platform.get().parts().list(),
                        part -> Node.builder()
                                .put("kind", part.kind())
                                .put("name", part.name())
                                .put("description", part.description())
                                .put("jar", part.jar())
                                .build())
                .build();
        show(listing, TextLayout::of);
    }
}
