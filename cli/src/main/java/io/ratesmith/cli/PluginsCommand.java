package io.ratesmith.cli;

import io.ratesmith.Node;
import picocli.CommandLine.Command;

@Command(description = "Lists every part that was found, and its jar.")
final class PluginsCommand extends BaseCommand {
    PluginsCommand(Console console) {
        super(console);
    }

    @Override
    public void run() {
        Node listing = Node.builder()
                .put(
                        "plugins",
                        platform().parts().list(),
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
