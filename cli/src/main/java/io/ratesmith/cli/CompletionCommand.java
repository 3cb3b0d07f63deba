package io.ratesmith.cli;

import io.ratesmith.Ratesmith;
import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(description = "Prints completion for bash and zsh: source <(ratesmith completion)")
final class CompletionCommand extends BaseCommand {
    private final Supplier<CommandLine> allCommands;

    CompletionCommand(Console console, Supplier<CommandLine> allCommands) {
        super(console);
        this.allCommands = allCommands;
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        console.print(AutoComplete.bash("ratesmith", allCommands.get()));
    }
}
